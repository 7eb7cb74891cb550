package testutil

import (
	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	clobtypes "github.com/clobchain/clobchain/x/clob/types"
)

// compareResults checks all that CometBFT requires nodes to agree on.
func (c *Chain) compareResults(responses []*abci.ResponseFinalizeBlock) {
	c.t.Helper()
	want := responses[0]
	for i, r := range c.replicas()[1:] {
		got := responses[i+1]
		require.Len(c.t, got.TxResults, len(want.TxResults), "%s, height %d", r.name, c.height)
		for j, tx := range got.TxResults {
			require.Equal(c.t, hashedPart(want.TxResults[j]), hashedPart(tx),
				"%s, height %d, transaction %d: %s", r.name, c.height, j, tx.Log)
		}
		require.Equal(c.t, want.ValidatorUpdates, got.ValidatorUpdates, "%s, height %d", r.name, c.height)
		require.Equal(c.t, want.AppHash, got.AppHash, "%s has another app hash at height %d", r.name, c.height)
	}
}

func hashedPart(tx *abci.ExecTxResult) abci.ExecTxResult {
	return abci.ExecTxResult{Code: tx.Code, Data: tx.Data, GasWanted: tx.GasWanted, GasUsed: tx.GasUsed}
}

// checkState runs after each block. It holds the invariants of the committed
// state, and the comparisons of what the replicas keep in memory.
func (c *Chain) checkState() {
	c.t.Helper()
	c.checkSupply()
	for _, result := range c.App().ExchangeKeeper.CheckInvariants(c.Ctx()) {
		require.Empty(c.t, result.Failure, "the invariant %q fails at height %d", result.Name, c.height)
	}
	c.compareBooks()
}

// compareBooks shows that the replicas would match the same orders in the same
// order, and have the same event list.
func (c *Chain) compareBooks() {
	c.t.Helper()
	memory := func(r *replica) (books [][]clobtypes.OrderState, events []byte) {
		for id := range c.App().ExchangeKeeper.Marks(c.Ctx()) {
			books = append(books, r.app.ClobKeeper.MatchingOrder(r.app.CheckContext(), id))
		}
		events, _, found, err := r.app.EventsKeeper.Block(c.height)
		require.NoError(c.t, err)
		require.True(c.t, found, "%s has no event list for height %d", r.name, c.height)
		return books, events
	}
	wantBooks, wantEvents := memory(c.replicas()[0])
	for _, r := range c.replicas()[1:] {
		books, events := memory(r)
		require.Equal(c.t, wantBooks, books, "%s has another book at height %d", r.name, c.height)
		require.Equal(c.t, wantEvents, events, "%s has another event list at height %d", r.name, c.height)
	}
}

// checkSupply shows that each denom's balances add up to its supply.
func (c *Chain) checkSupply() {
	c.t.Helper()
	ctx, bank := c.Ctx(), c.App().BankKeeper
	var held, supply sdk.Coins
	bank.IterateAllBalances(ctx, func(_ sdk.AccAddress, coin sdk.Coin) bool {
		held = held.Add(coin)
		return false
	})
	bank.IterateTotalSupply(ctx, func(coin sdk.Coin) bool {
		supply = supply.Add(coin)
		return false
	})
	require.Equal(c.t, supply.String(), held.String(), "balances differ from the supply at height %d", c.height)
}
