package conditional_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"testing"
	"time"

	"cosmossdk.io/log"
	abci "github.com/cometbft/cometbft/abci/types"
	"github.com/cosmos/cosmos-sdk/baseapp"
	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/appdb"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	floodOwners   = 5_000
	stopsPerOwner = 10
)

// BenchmarkStopFlood has the price touch 50,000 stops for one block, on one app on disk. Each stop must
// fire and fill, in the order of arrival. Run it with -benchtime 1x.
func BenchmarkStopFlood(b *testing.B) {
	c := tu.NewChain(b, tu.WithBalance("alice", tu.USDC("100")))
	btc, alice, bob := c.Market("BTC-USD"), c.Trader("alice"), c.Trader("bob")
	c.MustBlock(bob.Tx(bob.Buy(btc, "51", "19900")))
	for range stopsPerOwner {
		alice.Must(alice.Sell(btc, "0.001", "18000", tu.Stop("19500"), tu.AtMarket))
	}
	genesis, want := floodGenesis(b, c, alice)
	prices := [][]byte{c.PriceTx("BTC", "19500"), c.PriceTx("BTC", "20000")}

	var times []time.Duration
	for range b.N {
		b.StopTimer()
		node := startFlood(b, genesis)
		var fired, filled []clob.OrderId
		for i := 0; len(filled) < len(want); i++ {
			require.Less(b, i, 60, "%d stops have fired and %d have filled", len(fired), len(filled))
			b.StartTimer()
			times = append(times, runBlock(b, node, c.Now(), prices[min(i, 2):min(i+1, 2)]))
			b.StopTimer()
			fired, filled = appendStops(b, node, fired, filled)
		}
		require.True(b, slices.Equal(want, fired), "the stops fired in another order")
		require.True(b, slices.Equal(want, filled), "the stops filled in another order")
	}
	slices.Sort(times)
	b.ReportMetric(float64(len(times)/b.N), "blocks")
	b.ReportMetric(float64(times[len(times)/2].Milliseconds()), "median-block-ms")
	b.ReportMetric(float64(times[len(times)-1].Milliseconds()), "worst-block-ms")
}

// floodGenesis returns the chain's state with many copies of a trader and its orders, and the ids of all
// those orders by arrival.
func floodGenesis(b *testing.B, c *tu.Chain, model tu.Trader) (*abci.RequestInitChain, []clob.OrderId) {
	b.Helper()
	exported, err := c.App().Export(app.ExportOptions{})
	require.NoError(b, err)
	var modules app.GenesisState
	require.NoError(b, json.Unmarshal(exported.AppState, &modules))
	cdc, book, ledger, bank := app.GetEncoding().Codec, new(clob.GenesisState), new(exchange.GenesisState), new(banktypes.GenesisState)
	cdc.MustUnmarshalJSON(modules[clob.ModuleName], book)
	cdc.MustUnmarshalJSON(modules[exchange.ModuleName], ledger)
	cdc.MustUnmarshalJSON(modules[banktypes.ModuleName], bank)

	subaccount, stops := model.Subaccount().Subaccount, model.Orders()
	var arrivals []clob.OrderId
	for _, stop := range stops {
		arrivals = append(arrivals, stop.Order.Id)
	}
	var owners []exchange.SubaccountId
	for i := 1; i < floodOwners; i++ {
		address := sha256.Sum256(fmt.Append(nil, i))
		subaccount.Id.Owner = sdk.AccAddress(address[:20]).String()
		owners, ledger.Subaccounts = append(owners, subaccount.Id), append(ledger.Subaccounts, subaccount)
	}
	// Owner by owner within each round, so that every block touches as many subaccounts as it can.
	for _, stop := range stops {
		for _, owner := range owners {
			book.Counters.LastSequence++
			stop.Order.Id.Subaccount, stop.Sequence = owner, book.Counters.LastSequence
			stop.Hash = stop.Order.Hash(stop.TradeNonce)
			book.Orders, arrivals = append(book.Orders, stop), append(arrivals, stop.Order.Id)
		}
	}
	vault := authtypes.NewModuleAddress(exchange.ModuleName).String()
	held := &bank.Balances[slices.IndexFunc(bank.Balances, func(b banktypes.Balance) bool { return b.Address == vault })]
	added := tu.USDC(fmt.Sprint(100 * len(owners)))
	held.Coins, bank.Supply = held.Coins.Add(added), bank.Supply.Add(added)

	modules[clob.ModuleName], modules[exchange.ModuleName] = cdc.MustMarshalJSON(book), cdc.MustMarshalJSON(ledger)
	modules[banktypes.ModuleName] = cdc.MustMarshalJSON(bank)
	state, err := json.Marshal(modules)
	require.NoError(b, err)
	return &abci.RequestInitChain{
		ChainId: tu.ChainID, Time: c.Now(), InitialHeight: exported.Height, ConsensusParams: &exported.ConsensusParams, AppStateBytes: state,
	}, arrivals
}

// startFlood returns an app with a node's store settings that has committed the genesis.
func startFlood(b *testing.B, genesis *abci.RequestInitChain) *app.App {
	b.Helper()
	home, settings := b.TempDir(), nodeconfig.App()
	db, err := appdb.Open(home)
	require.NoError(b, err)
	node, err := app.New(log.NewNopLogger(), db, app.Config{Home: home}, baseapp.SetChainID(tu.ChainID),
		baseapp.SetIAVLCacheSize(int(settings.IAVLCacheSize)), baseapp.SetIAVLDisableFastNode(settings.IAVLDisableFastNode))
	require.NoError(b, err)
	b.Cleanup(func() { require.NoError(b, node.Close()) })
	_, err = node.InitChain(genesis)
	require.NoError(b, err)
	commit(b, node, &abci.RequestFinalizeBlock{Height: genesis.InitialHeight, Time: genesis.Time})
	return node
}

func runBlock(b *testing.B, node *app.App, now time.Time, txs [][]byte) time.Duration {
	b.Helper()
	start := time.Now()
	commit(b, node, &abci.RequestFinalizeBlock{Height: node.LastBlockHeight() + 1, Time: now, Txs: txs})
	return time.Since(start)
}

func commit(b *testing.B, node *app.App, block *abci.RequestFinalizeBlock) {
	b.Helper()
	res, err := node.FinalizeBlock(block)
	require.NoError(b, err)
	for _, tx := range res.TxResults {
		require.Zero(b, tx.Code, tx.Log)
	}
	_, err = node.Commit()
	require.NoError(b, err)
}

// appendStops adds the orders that the last block fired, and its takers.
func appendStops(b *testing.B, node *app.App, fired, filled []clob.OrderId) (_, _ []clob.OrderId) {
	b.Helper()
	list, _, _, err := node.EventsKeeper.Block(node.LastBlockHeight())
	require.NoError(b, err)
	for _, entry := range list.Entries() {
		var event events.Event
		require.NoError(b, event.Unmarshal(entry.Encoded))
		switch event := event.Message().(type) {
		case *clob.EventOrderTriggered:
			fired = append(fired, event.OrderId)
		case *clob.EventFill:
			filled = append(filled, event.Taker.OrderId)
		}
	}
	return fired, filled
}
