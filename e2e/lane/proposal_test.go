package lane_test

import (
	"testing"
	"time"

	abci "github.com/cometbft/cometbft/abci/types"
	cmttypes "github.com/cometbft/cometbft/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/x/authz"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

const blockBytes = 20_000

func smallBlocks(params *cmttypes.ConsensusParams) {
	params.Block.MaxBytes, params.Evidence.MaxBytes = blockBytes, 0
}

// flood offers orders until the lane refuses one for being full.
func flood(t *testing.T, c *tu.Chain, flooder tu.Trader) {
	t.Helper()
	for id := range uint64(1000) {
		if err := c.CheckTx(flooder.Tx(bid(c, flooder, id))).Err(); err != nil {
			require.ErrorIs(t, err, clob.ErrLaneFull)
			return
		}
	}
	require.FailNow(t, "the lane never filled")
}

func TestAFullBlockFitsItsByteLimitAndHoldsThePrices(t *testing.T) {
	c := tu.NewChain(t, tu.WithConsensusParams(smallBlocks))
	alice, bob := c.Trader("alice"), c.Trader("bob")
	flood(t, c, alice)
	for range 100 {
		require.NoError(t, c.CheckTx(bob.Tx(bankSend(bob, alice))).Err())
	}
	prices := c.PriceTx("BTC", "20001")

	block := c.ProposeBlock(prices)
	require.NoError(t, block.Err())
	require.Contains(t, txsOf(block), prices)
	limit := cmttypes.MaxDataBytesNoEvidence(blockBytes, 1)
	size := cmttypes.ComputeProtoSizeForTxs(cmttypes.ToTxs(txsOf(block)))
	require.LessOrEqual(t, size, limit)
	require.Greater(t, size, limit-500, "the block has room for another")

	// What was left out is still good, sequences included.
	committed, waiting := 0, len(c.Pending())
	require.Positive(t, waiting)
	for range 4 {
		block := c.ProposeBlock()
		require.NoError(t, block.Err())
		committed += len(block.Txs)
	}
	require.Equal(t, waiting, committed)
}

func TestAFloodDelaysNeitherACancelNorAnOrdinaryTransaction(t *testing.T) {
	c := tu.NewChain(t, tu.WithConsensusParams(smallBlocks), tu.WithConsensusParams(func(p *cmttypes.ConsensusParams) {
		p.Block.MaxGas = 10 * tu.DefaultGas
	}))
	flooder, maker, sender := c.Trader("alice"), c.Trader("bob"), c.Trader("carol")
	quote := bid(c, maker, 1)
	require.NoError(t, maker.Do(quote).Err())

	flood(t, c, flooder)
	for range 50 {
		accepted := c.CheckTx(flooder.Tx(bankSend(flooder, maker)))
		require.NoError(t, accepted.Err())
		require.Zero(t, accepted.GasWanted, "CometBFT would stop reaping at the gas limit")
	}
	cancel, send := maker.Tx(tu.Cancel(quote)), sender.Tx(bankSend(sender, maker))

	block := c.ProposeBlock(cancel, send)
	require.NoError(t, block.Err())
	require.Subset(t, txsOf(block), [][]byte{cancel, send})
	require.Empty(t, maker.Orders())
	var gas int64
	for _, result := range block.Txs {
		gas += result.GasWanted
	}
	require.EqualValues(t, 10*tu.DefaultGas, gas)
}

func TestTransactionsThatGossipSwappedAreProposedInSequence(t *testing.T) {
	c := tu.NewChain(t)
	alice, bob := c.Trader("alice"), c.Trader("bob")
	require.NoError(t, alice.Do(bankSend(alice, bob)).Err())
	var sends [][]byte
	for i := range 5 {
		sends = append(sends, alice.Tx(bankSend(alice, bob)))
		require.NoError(t, c.CheckTx(sends[i]).Err())
	}

	// The fourth has passed CheckTx, but is not yet in the mempool.
	proposal, err := c.App().PrepareProposal(&abci.RequestPrepareProposal{
		Txs: [][]byte{sends[1], sends[2], sends[0], sends[4]}, MaxTxBytes: blockBytes, Height: c.Height() + 1, Time: c.Now(),
	})
	require.NoError(t, err)
	require.NoError(t, c.Run(tu.Block{Txs: proposal.Txs}).Err())
	require.Equal(t, sends[:3], proposal.Txs)

	rest := c.ProposeBlock()
	require.NoError(t, rest.Err())
	require.Equal(t, sends[3:], txsOf(rest))
}

func TestAfterAnOutageAProposerLeavesNewOrdersOut(t *testing.T) {
	c := tu.NewChain(t, tu.WithPriceAge(time.Minute))
	alice, bob, carol := c.Trader("alice"), c.Trader("bob"), c.Trader("carol")
	quote, order := bid(c, alice, 1), statefulBid(c, alice)
	c.SetProposerAhead(60 * time.Second)
	require.Len(t, c.ProposeBlock(alice.Tx(quote), alice.Tx(order)).Txs, 2)

	wrapped := authz.NewMsgExec(bob.Address, []sdk.Msg{statefulBid(c, bob)})
	modify := &clob.MsgModifyOrder{Sender: alice.String(), Change: clob.OrderChange{OrderId: quote.Order.Id, Quantums: 2 * quote.Order.Quantums}}
	held := [][]byte{
		alice.Tx(bid(c, alice, 2)), alice.Tx(modify),
		bob.Tx(&wrapped), bob.Tx(bankSend(bob, alice)),
	}
	passed := [][]byte{alice.Tx(tu.Cancel(quote)), alice.Tx(tu.Cancel(order)), carol.Tx(bankSend(carol, alice))}
	c.SetProposerAhead(61 * time.Second)
	block := c.ProposeBlock(append(held, passed...)...)
	require.NoError(t, block.Err())
	require.Equal(t, passed, txsOf(block))
	require.Equal(t, held, c.Pending())

	ageless := tu.NewChain(t)
	ageless.SetProposerAhead(8 * time.Hour)
	require.Len(t, ageless.ProposeBlock(ageless.SignShortTerm(alice.Account, bid(ageless, ageless.Trader("alice"), 1))).Txs, 1)
}
