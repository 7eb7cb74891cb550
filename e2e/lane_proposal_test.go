package e2e_test

import (
	"testing"
	"time"

	"cosmossdk.io/math"
	cmttypes "github.com/cometbft/cometbft/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/x/authz"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const laneBlockBytes = 20_000

func laneSmallBlocks(params *cmttypes.ConsensusParams) {
	params.Block.MaxBytes, params.Evidence.MaxBytes = laneBlockBytes, 0
}

// laneFlood offers orders until the lane refuses one for being full.
func laneFlood(t *testing.T, c *testutil.Chain, flooder testutil.Account) {
	t.Helper()
	for id := range uint64(1000) {
		if err := c.CheckTx(c.SignShortTerm(flooder, laneBid(c, flooder, id))).Err(); err != nil {
			require.ErrorIs(t, err, clob.ErrLaneFull)
			return
		}
	}
	require.FailNow(t, "the lane never filled")
}

func TestAFullBlockFitsItsByteLimitAndHoldsThePrices(t *testing.T) {
	c := testutil.NewChain(t, testutil.WithConsensusParams(laneSmallBlocks))
	alice, bob, feeder := c.Account("alice"), c.Account("bob"), c.Account("feeder")
	laneFlood(t, c, alice)
	for range 100 {
		require.NoError(t, c.CheckTx(c.SignTx(bob, laneSend(bob, alice))).Err())
	}
	prices := c.SignTx(feeder, &oracle.MsgSetPrices{
		Feeder: feeder.String(), Prices: []oracle.SymbolPrice{{Symbol: "BTC", Price: math.LegacyNewDec(20_001)}},
	})

	block := c.ProposeBlock(prices)
	require.NoError(t, block.Err())
	require.Contains(t, laneTxs(block), prices)
	limit := cmttypes.MaxDataBytesNoEvidence(laneBlockBytes, 1)
	size := cmttypes.ComputeProtoSizeForTxs(cmttypes.ToTxs(laneTxs(block)))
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
	c := testutil.NewChain(t, testutil.WithConsensusParams(laneSmallBlocks), testutil.WithConsensusParams(func(p *cmttypes.ConsensusParams) {
		p.Block.MaxGas = 10 * testutil.DefaultGas
	}))
	flooder, maker, sender := c.Account("alice"), c.Account("bob"), c.Account("carol")
	quote := laneBid(c, maker, 1)
	require.NoError(t, c.DeliverShortTerm(maker, quote).Err())

	laneFlood(t, c, flooder)
	for range 50 {
		accepted := c.CheckTx(c.SignTx(flooder, laneSend(flooder, maker)))
		require.NoError(t, accepted.Err())
		require.Zero(t, accepted.GasWanted, "CometBFT would stop reaping at the gas limit")
	}
	cancel, send := c.SignShortTerm(maker, laneCancel(quote)), c.SignTx(sender, laneSend(sender, maker))

	block := c.ProposeBlock(cancel, send)
	require.NoError(t, block.Err())
	require.Subset(t, laneTxs(block), [][]byte{cancel, send})
	require.Empty(t, laneOrders(t, c, maker))
	var gas int64
	for _, result := range block.Txs {
		gas += result.GasWanted
	}
	require.EqualValues(t, 10*testutil.DefaultGas, gas)
}

func TestAfterAnOutageAProposerLeavesNewOrdersOut(t *testing.T) {
	maxAge := func(seconds int64) testutil.Option {
		return testutil.WithGenesis(oracle.ModuleName, func(g *oracle.GenesisState) { g.Params.MaxPriceAgeSeconds = seconds })
	}
	c := testutil.NewChain(t, maxAge(60))
	alice, bob, carol := c.Account("alice"), c.Account("bob"), c.Account("carol")
	quote, order := laneBid(c, alice, 1), laneStatefulBid(c, alice, 1)
	c.SetProposerAhead(60 * time.Second)
	require.Len(t, c.ProposeBlock(c.SignShortTerm(alice, quote), c.SignTx(alice, order)).Txs, 2)

	wrapped := authz.NewMsgExec(bob.Address, []sdk.Msg{laneStatefulBid(c, bob, 1)})
	modify := &clob.MsgModifyOrder{Signer: alice.String(), Change: clob.OrderChange{OrderId: quote.Order.Id, Quantums: 2 * laneStep}}
	held := [][]byte{
		c.SignShortTerm(alice, laneBid(c, alice, 2)), c.SignShortTerm(alice, modify),
		c.SignTx(bob, &wrapped), c.SignTx(bob, laneSend(bob, alice)),
	}
	passed := [][]byte{c.SignShortTerm(alice, laneCancel(quote)), c.SignTx(alice, laneCancel(order)), c.SignTx(carol, laneSend(carol, alice))}
	c.SetProposerAhead(61 * time.Second)
	block := c.ProposeBlock(append(held, passed...)...)
	require.NoError(t, block.Err())
	require.Equal(t, passed, laneTxs(block))
	require.Equal(t, held, c.Pending())

	ageless := testutil.NewChain(t, maxAge(0))
	ageless.SetProposerAhead(8 * time.Hour)
	require.Len(t, ageless.ProposeBlock(ageless.SignShortTerm(alice, laneBid(ageless, alice, 1))).Txs, 1)
}
