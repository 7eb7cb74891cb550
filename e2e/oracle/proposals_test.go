package oracle_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	abci "github.com/cometbft/cometbft/abci/types"
	cmtproto "github.com/cometbft/cometbft/proto/tendermint/types"
	cmttypes "github.com/cometbft/cometbft/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

func TestFalseVotesAreRejectedAndSetNoPriceEvenIfDecided(t *testing.T) {
	n := newNetwork(t)
	n.vote("BTC=100", "BTC=100", "BTC=100", "BTC=100")
	type votes = oracle.BlockPriceVotes
	resign := func(chainID string, back int64, round int32) func(*votes, *txtypes.TxBody) {
		return func(m *votes, _ *txtypes.TxBody) {
			m.Votes[0].Signature = sign(0, chainID, n.Height()-back, round, m.Votes[0].Extension)
		}
	}
	for _, c := range []struct {
		name, want string
		edit       func(*votes, *txtypes.TxBody)
	}{
		{"repeated", "repeated", func(m *votes, _ *txtypes.TxBody) { m.Votes = append(m.Votes, m.Votes[3]) }},
		{"repeated in another's place", "repeated", func(m *votes, _ *txtypes.TxBody) { m.Votes[1] = m.Votes[0] }},
		{"reordered", "out of order", func(m *votes, _ *txtypes.TxBody) { slices.Reverse(m.Votes) }},
		{"power raised", "a power of 10, not 11", func(m *votes, _ *txtypes.TxBody) { m.Votes[3].Power++ }},
		{"price changed", "did not sign", func(m *votes, _ *txtypes.TxBody) { m.Votes[0].Extension = extension("BTC=1") }},
		{"price blanked", "did not sign", func(m *votes, _ *txtypes.TxBody) { m.Votes[0].Extension = nil }},
		{"of an earlier height", "did not sign", resign(tu.ChainID, 1, round)},
		{"of another round", "did not sign", resign(tu.ChainID, 0, round-1)},
		{"of another chain", "did not sign", resign("other", 0, round)},
		{"half left out", "20 out of 40", func(m *votes, _ *txtypes.TxBody) { m.Votes = m.Votes[2:] }},
		{"with a memo", "something else", func(_ *votes, body *txtypes.TxBody) { body.Memo = "x" }},
		{"huge", "more than the votes of 4", func(m *votes, _ *txtypes.TxBody) { m.Votes[0].Extension = make([]byte, 1<<17) }},
	} {
		honest := n.Prepare(n.commit("BTC=101", "BTC=102", "BTC=103", "BTC=104"))
		require.True(t, n.Accepts(n.tamper(honest, func(*votes, *txtypes.TxBody) {})))
		block := n.tamper(honest, c.edit)
		require.False(t, n.Accepts(block), c.name)
		require.ErrorContains(t, n.Run(block).Txs[0].Err(), c.want, c.name)
		require.Equal(t, "100", n.price("BTC"), c.name)
	}

	block := n.Prepare(n.commit("BTC=101", "BTC=102", "BTC=103", "BTC=104"))
	require.False(t, n.Accepts(tu.Block{LastCommit: block.LastCommit}), "a block with no votes")
	block.LastCommit.Votes[0].BlockIdFlag = cmtproto.BlockIDFlagAbsent
	require.False(t, n.Accepts(block), "a vote that is not in the commit")
}

func TestVotesThatAreLeftOutAreNamed(t *testing.T) {
	n := newNetwork(t)
	leftOut := func(result tu.BlockResult) (validators []string) {
		for _, event := range result.Txs[0].Events {
			if typed, err := sdk.ParseTypedEvent(event); err == nil {
				if named, ok := typed.(*oracle.EventPriceVotesLeftOut); ok {
					validators = append(validators, named.Validators...)
				}
			}
		}
		return validators
	}
	first := []string{sdk.ConsAddress(key(0).PubKey().Address()).String()}
	require.Empty(t, leftOut(n.vote(absent, "BTC=100", "BTC=100", "BTC=100")))

	block := n.Prepare(n.commit("BTC=101", "BTC=102", "BTC=103", "BTC=104"))
	require.Equal(t, first, leftOut(n.decide(n.tamper(block, func(m *oracle.BlockPriceVotes, _ *txtypes.TxBody) { m.Votes = m.Votes[1:] }))))
	require.Equal(t, "103", n.price("BTC"))

	huge := strings.Repeat("x", oracle.MaxVoteBytes+1)
	for vote, accepted := range map[string]bool{huge: false, huge[1:]: true} {
		res, err := n.App().VerifyVoteExtension(&abci.RequestVerifyVoteExtension{Height: n.Height() + 1, VoteExtension: []byte(vote)})
		require.NoError(t, err)
		require.Equal(t, accepted, res.IsAccepted())
	}
	require.Equal(t, first, leftOut(n.vote(huge, "BTC=105", "BTC=105", "BTC=105")), "one that came too late to be verified")
	require.Equal(t, "105", n.price("BTC"))
}

func TestOnlyTheFirstPlaceOfAProposalCarriesVotes(t *testing.T) {
	n := newNetwork(t)
	block, alice := n.Prepare(n.commit("BTC=1", "BTC=1", "BTC=1", "BTC=1")), n.Trader("alice")
	require.ErrorContains(t, n.CheckTx(block.Txs[0]).Err(), "no message handler")

	block.Txs = [][]byte{alice.Tx(alice.Buy(n.Market("BTC-USD"), "1", "19000")), block.Txs[0]}
	result := n.Run(block)
	require.NoError(t, result.Txs[0].Err())
	require.Error(t, result.Txs[1].Err())
	require.Equal(t, "none", n.price("BTC"))
}

func TestFullBlockWithPricesFitsAndIsAccepted(t *testing.T) {
	const maxBytes = 140_000
	n := newNetwork(t, tu.WithConsensusParams(func(p *cmttypes.ConsensusParams) { p.Block.MaxBytes, p.Evidence.MaxBytes = maxBytes, 1000 }))
	var vote string
	for i := range oracle.MaxVoteSymbols {
		vote += fmt.Sprintf("S%015d=1000000000000000000 ", i)
	}
	btc := n.Market("BTC-USD")
	for i, size := 0, 0; size < maxBytes*7/10; i++ {
		trader := n.Trader(devnet.TraderNames[i%3])
		batch := trader.Batch(trader.Buy(btc, "0.001", "19000", tu.ShortTerm))
		for range 30 {
			batch.Orders = append(batch.Orders, trader.Buy(btc, "0.001", "19000", tu.ShortTerm).Order)
		}
		tx := trader.Tx(batch)
		require.NoError(t, n.CheckTx(tx).Err())
		size += len(tx)
	}
	waiting := len(n.Pending())

	block := n.Prepare(n.commit(vote, vote, vote, vote))
	require.Greater(t, cmttypes.ComputeProtoSizeForTxs(cmttypes.ToTxs(block.Txs)), cmttypes.MaxDataBytesNoEvidence(maxBytes, 4)-int64(len(block.Txs[1]))-10, "another would have fitted")
	require.Less(t, len(block.Txs)-1, waiting)
	n.decide(block)
	require.Equal(t, "1000000000000000000", n.price("S000000000000255"))
}

func TestVotesNeverStopAChainWithSmallBlocks(t *testing.T) {
	n := newNetwork(t, tu.WithConsensusParams(func(p *cmttypes.ConsensusParams) { p.Block.MaxBytes, p.Evidence.MaxBytes = 20_000, 1000 }))
	n.vote("BTC=100", "BTC=100", "BTC=100", "BTC=100")
	require.Equal(t, "100", n.price("BTC"))
	large := strings.Repeat("x", oracle.MaxVoteBytes)
	require.Empty(t, n.vote(large, large, large, large).Txs)
}
