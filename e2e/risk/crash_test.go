package risk_test

import (
	"testing"
	"time"

	"cosmossdk.io/math"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/must"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// The prices of BTC and ETH.
var pricesBefore, pricesAfter = [2]string{"20000", "2000"}, [2]string{"10000", "1000"}

var crashEndings = []struct {
	name     string
	fundEach int
	status   exchange.MarketStatus
}{
	{"absorbed", 6000, exchange.MARKET_STATUS_ACTIVE},
	{"settled", 600, exchange.MARKET_STATUS_DEMOLISHED},
}

// BenchmarkCrash halves the prices under 10,000 leveraged accounts, and lets the chain work that off by itself.
func BenchmarkCrash(b *testing.B) {
	for _, ending := range crashEndings {
		b.Run(ending.name, func(b *testing.B) {
			var worst cost
			var last workOff
			for range b.N {
				b.StopTimer()
				last = crash{10_000, ending.fundEach}.run(b, ending.status, b.StartTimer, b.StopTimer)
				worst = cost{max(worst.wall, last.worst.wall), max(worst.cpu, last.worst.cpu)}
			}
			b.ReportMetric(float64(last.blocks), "blocks")
			b.ReportMetric(float64(last.events["liquidation"]), "liquidated")
			b.ReportMetric(float64(last.events["position_settled"]), "settled")
			b.ReportMetric(float64(worst.wall.Milliseconds()), "worst-block-ms")
			b.ReportMetric(float64(worst.cpu.Milliseconds()), "worst-block-cpu-ms")
		})
	}
}

func TestCrashIsWorkedOff(t *testing.T) {
	for _, ending := range crashEndings {
		t.Run(ending.name, func(t *testing.T) {
			result := crash{1200, ending.fundEach}.run(t, ending.status, func() {}, func() {})
			require.Positive(t, result.events["liquidation"])
			require.Equal(t, ending.status == exchange.MARKET_STATUS_DEMOLISHED, result.events["position_settled"] > 0)
		})
	}
}

type workOff struct {
	blocks int
	worst  cost
	events map[string]int
}

func (c crash) run(t testing.TB, ending exchange.MarketStatus, start, stop func()) workOff {
	t.Helper()
	maker, feeder := tu.NewAccount("maker"), tu.NewAccount(devnet.FeederName)
	a := startTimedApp(t, c.genesis(t, maker, feeder))
	defer func() { require.NoError(t, a.Close()) }()
	markets := devnet.Markets(genesisTime)[:2]
	fall := &oracle.MsgSetPrices{Sender: feeder.String()}
	for i, m := range markets {
		fall.Prices = append(fall.Prices, oracle.SymbolPrice{Symbol: m.Oracle.Base, Price: math.LegacyMustNewDecFromStr(pricesAfter[i])})
	}
	for number := range c.makers() {
		a.block(a.sign(maker, 100_000_000, bids(exchange.SubaccountId{Owner: maker.String(), Number: uint32(number)}, markets)))
	}

	result := workOff{events: map[string]int{}}
	// The chain needs some blocks to take them all up, and its delay, to show that nothing is left.
	patience := 2*c.longs/int(exchange.DefaultParams().HealthChecksPerBlock) + 4
	start()
	for block, txs := 1, [][]byte{a.sign(feeder, tu.DefaultGas, fall)}; block <= result.blocks+patience; block, txs = block+1, nil {
		spent := a.block(txs...)
		result.worst = cost{max(result.worst.wall, spent.wall), max(result.worst.cpu, spent.cpu)}
		list, _, _, err := a.EventsKeeper.Block(a.LastBlockHeight())
		require.NoError(t, err)
		for _, entry := range list.Entries() {
			result.blocks = block
			result.events[entry.Kind]++
		}
	}
	stop()

	require.Zero(t, result.events["item_failed"])
	c.requireWorkedOff(a, markets, ending)
	return result
}

// bids returns bids worth 12,500 USDC each, a tick apart from the price after the fall down.
func bids(id exchange.SubaccountId, markets []exchange.Market) *clob.MsgBatchUpdateOrders {
	batch := &clob.MsgBatchUpdateOrders{Sender: id.Owner, Subaccount: id, AllOrNothing: true}
	for i, m := range markets {
		for level := range bidsPerMaker {
			batch.Orders = append(batch.Orders, clob.Order{
				Id:   clob.OrderId{Subaccount: id, MarketId: m.Id, ClientId: uint64(level + 1), Kind: clob.ORDER_KIND_LONG_TERM},
				Side: exchange.SIDE_BUY, Quantums: 12_500 * m.StepQuantums, GoodTilTime: genesisTime.Add(time.Hour).Unix(),
				Subticks: must.Get(m.ParsePrice(pricesAfter[i])) - units.Subticks(level)*m.TickSubticks,
			})
		}
	}
	return batch
}

func (c crash) requireWorkedOff(a *timedApp, markets []exchange.Market, ending exchange.MarketStatus) {
	ctx := a.ctx()
	for _, invariant := range a.ExchangeKeeper.CheckInvariants(ctx) {
		require.Empty(a.t, invariant.Failure, invariant.Name)
	}
	for i := range c.longs {
		long := a.ExchangeKeeper.Subaccount(ctx, stranger("long", i))
		require.False(a.t, long.HasExposure(), "long %d is still open", i)
	}
	for _, terms := range markets {
		m, err := a.ExchangeKeeper.Market(ctx, terms.Id)
		require.NoError(a.t, err)
		require.Equal(a.t, ending, m.Market.Status, terms.Ticker)
		require.Equal(a.t, "0", m.State.Claims.String(), terms.Ticker)
	}
}
