package streams_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"sync"
	"testing"
	"time"

	"cosmossdk.io/math"
	grpctypes "github.com/cosmos/cosmos-sdk/types/grpc"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/metadata"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/testutil/node"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

var soak = flag.Duration("soak", 8*time.Second, "how long the maker runs against takers; its link is cut and the node restarted once a minute")

// chainView is the maker's subaccount after a block, as queries gave it.
type chainView struct {
	orders   []string
	position units.Amount
}

func TestMakerAgainstTakers(t *testing.T) {
	s := start(t, node.New(t, "--block-time", "200ms"))
	alice, feeder := s.desk(s.direct, "alice", "BTC-USD"), s.desk(s.direct, "feeder", "BTC-USD").trader
	maker := s.maker("BTC-USD --size 0.1 --max-position 0.8 --from alice")
	faults := rand.New(rand.NewPCG(7, 0))
	s.proxy.SetRule(func(m node.Message) node.Fate {
		return node.Fate{
			Delay: time.Duration(faults.IntN(20)) * time.Millisecond, Drop: faults.IntN(40) == 0,
			Twice: m.Method == subscribe && m.Reply != nil && faults.IntN(20) == 0,
		}
	})

	// The node goes away under these, so they take any error. What they achieved is checked at the end.
	ctx, stop := context.WithCancel(s.ctx)
	var others sync.WaitGroup
	defer others.Wait()
	defer stop()
	repeat := func(seed uint64, pause time.Duration, work func(*rand.Rand)) {
		others.Go(func() {
			for random := rand.New(rand.NewPCG(7, seed)); ctx.Err() == nil; time.Sleep(pause) {
				work(random)
			}
		})
	}
	for i, name := range []string{"bob", "carol"} {
		taker := s.desk(s.direct, name, "BTC-USD")
		repeat(uint64(1+i), 100*time.Millisecond, func(random *rand.Rand) {
			order := client.Order{Side: client.Buy, Size: fmt.Sprintf("0.%02d", 1+random.IntN(25)), Price: client.AtMarket, ShortTerm: true}
			if random.IntN(2) == 0 {
				order.Side = client.Sell
			}
			_, _ = taker.Place(ctx, order)
		})
	}
	repeat(3, 700*time.Millisecond, func(random *rand.Rand) {
		price := oracle.SymbolPrice{Symbol: "BTC", Price: math.LegacyNewDec(19_975 + random.Int64N(50))}
		_, _ = feeder.Do(ctx, &oracle.MsgSetPrices{Sender: feeder.Address(), Prices: []oracle.SymbolPrice{price}})
	})
	views := map[int64]chainView{}
	repeat(4, 60*time.Millisecond, func(*rand.Rand) { alice.record(ctx, views) })

	rounds := max(int(*soak/time.Minute), 1)
	for range rounds {
		quarter := *soak / time.Duration(4*rounds)
		time.Sleep(quarter)
		s.proxy.Cut()
		time.Sleep(min(quarter/2, 10*time.Second))
		s.proxy.Restore()
		time.Sleep(3 * quarter / 2)
		s.Restart()
		restarted := s.height()
		s.await("quotes after the restart", func() bool { return maker.last().State == "quoting" && maker.last().Height > restarted+5 })
		time.Sleep(quarter)
	}
	stop()
	others.Wait()
	s.proxy.SetRule(nil)
	maker.Stop(os.Interrupt)

	compared := 0
	for _, status := range maker.statuses() {
		view, seen := views[status.Height]
		if !seen || status.State != "quoting" {
			continue
		}
		var orders []string
		for _, o := range status.Orders {
			if o.Status != "pending-place" {
				orders = append(orders, fmt.Sprint(o.Hash, o.Side, o.Size, "@", o.Price))
			}
		}
		require.ElementsMatch(t, view.orders, orders, "block %d", status.Height)
		require.Equal(t, alice.Market.FormatQuantums(view.position), status.Position, "block %d", status.Height)
		compared++
	}
	for height, view := range views {
		require.False(t, view.position.Abs().GT(units.New(8_000_000_000)), "block %d: the position is past its limit", height)
	}
	last := maker.last()
	t.Logf("%d blocks, %d cuts and restarts, %d fills; orders and position compared after %d blocks", last.Height, rounds, last.Fills, compared)
	require.Greater(t, compared, 3)
	require.Greater(t, last.Fills, 3)
	require.Empty(t, alice.quotes())
	require.Equal(t, alice.position(), last.Position)
	net := math.LegacyMustNewDecFromStr(last.Bought).Sub(math.LegacyMustNewDecFromStr(last.Sold))
	require.Equal(t, math.LegacyMustNewDecFromStr(last.Position).String(), net.String(), "each fill counts once")
	s.MustRun("query", "exchange", "invariants")
}

// record keeps the orders and the position after the latest block.
func (d desk) record(ctx context.Context, views map[int64]chainView) {
	api := d.scene.direct
	live, err := api.Clob.Orders(ctx, &clob.QueryOrdersRequest{Owner: d.trader.Address()})
	if err != nil {
		return
	}
	if _, seen := views[live.Height]; seen {
		return
	}
	at := metadata.AppendToOutgoingContext(ctx, grpctypes.GRPCBlockHeightHeader, fmt.Sprint(live.Height))
	account, err := api.Exchange.Subaccount(at, &exchange.QuerySubaccountRequest{Owner: d.trader.Address()})
	if err != nil {
		return
	}
	view := chainView{position: client.Holding(d.Market, &account.Subaccount)}
	for _, o := range live.Orders {
		view.orders = append(view.orders, fmt.Sprint(o.Hash.String(), sideName(o.Order.Side), d.Market.FormatSize(o.Open()), "@", d.Market.FormatPrice(o.Order.Subticks)))
	}
	views[live.Height] = view
}
