package testutil

import (
	"slices"

	abci "github.com/cometbft/cometbft/abci/types"
	cmttypes "github.com/cometbft/cometbft/types"
	"github.com/stretchr/testify/require"
)

// Prepare returns the block that a proposer makes of all that is pending, given the last block's precommits.
// It requires that the block fits, as CometBFT does.
func (c *Chain) Prepare(commit abci.ExtendedCommitInfo) Block {
	c.t.Helper()
	room := cmttypes.MaxDataBytesNoEvidence(c.App().GetConsensusParams(c.Ctx()).Block.MaxBytes, max(len(commit.Votes), 1))
	proposal, err := c.App().PrepareProposal(&abci.RequestPrepareProposal{
		Txs: slices.Clone(c.pending), MaxTxBytes: room, LocalLastCommit: commit,
		Height: c.height + 1, Time: c.now, ProposerAddress: validatorKey.Address(),
	})
	require.NoError(c.t, err)
	require.NoError(c.t, cmttypes.ToTxs(proposal.Txs).Validate(room))
	block := Block{Txs: proposal.Txs, LastCommit: abci.CommitInfo{Round: commit.Round}}
	for _, vote := range commit.Votes {
		block.LastCommit.Votes = append(block.LastCommit.Votes, abci.VoteInfo{Validator: vote.Validator, BlockIdFlag: vote.BlockIdFlag})
	}
	return block
}

// Accepts reports whether the replicas would vote for this as the next block.
func (c *Chain) Accepts(block Block) bool {
	c.t.Helper()
	var accepted []bool
	for _, r := range c.replicas() {
		res, err := r.app.ProcessProposal(&abci.RequestProcessProposal{
			Txs: block.Txs, ProposedLastCommit: block.LastCommit,
			Height: c.height + 1, Time: c.now, Hash: c.nextHash(), ProposerAddress: validatorKey.Address(),
		})
		require.NoError(c.t, err, r.name)
		accepted = append(accepted, res.IsAccepted())
		require.Equal(c.t, accepted[0], res.IsAccepted(), "%s votes differently", r.name)
	}
	return accepted[0]
}
