package testutil

import (
	sdk "github.com/cosmos/cosmos-sdk/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
)

// Proposal returns the message by which the validator's account, feeder, submits msgs with the whole
// deposit. Their authority must be app.Authority(). Nothing is sent.
func (c *Chain) Proposal(msgs ...sdk.Msg) *gov.MsgSubmitProposal {
	c.t.Helper()
	params, err := c.App().GovKeeper.Params.Get(c.Ctx())
	require.NoError(c.t, err)
	submit, err := gov.NewMsgSubmitProposal(msgs, params.MinDeposit, c.Account(devnet.FeederName).String(), "", "A proposal", "Made by a test", false)
	require.NoError(c.t, err)
	return submit
}

// Propose commits a block that submits Proposal(msgs), and returns the id. Voting is then open.
func (c *Chain) Propose(msgs ...sdk.Msg) uint64 {
	c.t.Helper()
	var reply gov.MsgSubmitProposalResponse
	require.NoError(c.t, c.Deliver(c.Account(devnet.FeederName), c.Proposal(msgs...)).Response(0, &reply))
	return reply.ProposalId
}

// Vote commits a block in which the only validator votes.
func (c *Chain) Vote(id uint64, option gov.VoteOption) {
	c.t.Helper()
	feeder := c.Account(devnet.FeederName)
	c.MustBlock(c.SignTx(feeder, gov.NewMsgVote(feeder.Address, id, option, "")))
}

// EndVoting moves the clock to the end of a proposal's voting period, and commits the block that tallies
// and runs it, with txs in it. It returns the proposal, with its Status and FailedReason.
func (c *Chain) EndVoting(id uint64, txs ...[]byte) gov.Proposal {
	c.t.Helper()
	if end := c.FindProposal(id).VotingEndTime; end != nil && end.After(c.now) {
		c.SetTime(*end)
	}
	c.MustBlock(txs...)
	return c.FindProposal(id)
}

// FindProposal returns a proposal, which must exist.
func (c *Chain) FindProposal(id uint64) gov.Proposal {
	c.t.Helper()
	proposal, err := c.App().GovKeeper.Proposals.Get(c.Ctx(), id)
	require.NoError(c.t, err)
	return proposal
}

// Accept submits msgs and votes yes, in one block, and returns the id. EndVoting then runs them.
func (c *Chain) Accept(msgs ...sdk.Msg) uint64 {
	c.t.Helper()
	feeder := c.Account(devnet.FeederName)
	id, err := c.App().GovKeeper.ProposalID.Peek(c.Ctx())
	require.NoError(c.t, err)
	c.MustBlock(c.SignTx(feeder, c.Proposal(msgs...), gov.NewMsgVote(feeder.Address, id, gov.OptionYes, "")))
	return id
}

// Pass is Accept and EndVoting: two blocks, devnet.VotingPeriod apart, of which the last ran msgs. If one of
// them failed, the proposal's FailedReason says why.
func (c *Chain) Pass(msgs ...sdk.Msg) gov.Proposal {
	c.t.Helper()
	return c.EndVoting(c.Accept(msgs...))
}

// MustPass is Pass for messages that must succeed.
func (c *Chain) MustPass(msgs ...sdk.Msg) {
	c.t.Helper()
	proposal := c.Pass(msgs...)
	require.Equal(c.t, gov.StatusPassed, proposal.Status, proposal.FailedReason)
}
