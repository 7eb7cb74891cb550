package streams_test

import (
	"encoding/json"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/stream"
	"github.com/clobchain/clobchain/testutil/node"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// makerStatus is a line of "appd maker --output json".
type makerStatus struct {
	State, Position, Bought, Sold string
	Height                        int64
	Fills                         int
	Orders                        []struct {
		ClientID                  uint64 `json:"client_id,string"`
		Hash                      string `json:"order_hash"`
		Side, Price, Size, Status string
	}
}

type makerProgram struct {
	*node.Program
	scene scene
}

// maker runs "appd maker" through the proxy.
func (s scene) maker(args string) makerProgram {
	p := s.Spawn(strings.Fields("maker --output json --grpc-insecure --grpc-addr " + s.proxy.Address + " " + args)...)
	s.t.Cleanup(func() {
		if p.Kill(); s.t.Failed() {
			s.t.Logf("the maker's last output:\n%s", p.Output()[max(len(p.Output())-5000, 0):])
		}
	})
	p.Await(`"quoting"`)
	return makerProgram{p, s}
}

func (p makerProgram) parse(line string) (status makerStatus) {
	require.NoError(p.scene.t, json.Unmarshal([]byte(line), &status), line)
	return status
}

func (p makerProgram) statuses() (all []makerStatus) {
	for line := range strings.Lines(p.Output()) {
		all = append(all, p.parse(line))
	}
	return all
}

func (p makerProgram) last() makerStatus {
	out := strings.TrimSpace(p.Output())
	return p.parse(out[strings.LastIndexByte(out, '\n')+1:])
}

func (d desk) awaitQuotes(want ...string) {
	d.scene.t.Helper()
	slices.Sort(want)
	d.scene.await(strings.Join(want, ", "), func() bool { return slices.Equal(want, slices.Sorted(slices.Values(d.quotes()))) })
}

func TestMaker(t *testing.T) {
	// Slow enough for a quote's 35 blocks to outlast the start of a program.
	n := node.New(t, "--block-time", "200ms")
	shortenVotes(t, n)
	s := start(t, n)
	s.run("a lost link", testReconnect)
	s.run("killed and started again", testKilledMaker)
	s.run("the position limit", testPositionLimit)
	s.run("a new tick and step", testNewTerms)
	s.run("bad input", testMakerInput)
}

func testReconnect(s scene) {
	alice, bob := s.desk(s.direct, "alice", "BTC-USD"), s.desk(s.direct, "bob", "BTC-USD")
	maker := s.maker("BTC-USD --size 1 --max-position 20 --from alice")
	s.await("the grid", func() bool { return len(alice.quotes()) == 10 })
	sell := func() client.Report {
		report := bob.place(client.Order{Side: client.Sell, Size: "1", Price: "19000", TimeInForce: client.FOK, ShortTerm: true})
		require.Equal(s.t, "1", report.Filled)
		return report
	}
	sell()
	sell()
	s.await("two fills", func() bool { return maker.last().Fills == 2 })
	s.proxy.Cut()
	third := sell()
	sell()
	fifth := sell()

	// What was missed now comes slowly, and the third fill twice.
	var read, repeated, early atomic.Int64
	s.proxy.SetRule(func(m node.Message) (fate node.Fate) {
		var update stream.Update
		if m.Method == broadcast && m.Reply == nil && read.Load() < fifth.Height {
			early.Add(1)
		}
		if m.Method != subscribe || m.Reply == nil || !strings.Contains(string(m.Request), "subaccount") || update.Unmarshal(m.Reply) != nil {
			return fate
		}
		if read.Store(update.Cursor); update.Cursor <= fifth.Height {
			fate.Delay = 150 * time.Millisecond
		}
		if fate.Twice = update.Cursor == third.Height; fate.Twice {
			repeated.Add(1)
		}
		return fate
	})
	s.proxy.Restore()
	s.await("the maker to catch up", func() bool { return maker.last().State == "quoting" && maker.last().Height >= fifth.Height })

	require.EqualValues(s.t, 1, repeated.Load())
	require.Zero(s.t, early.Load(), "it sent before it had read the last fill")
	require.Equal(s.t, "5 5 5", maker.last().Position+" "+maker.last().Bought+" "+alice.position())
	require.Equal(s.t, 5, maker.last().Fills)
	for _, status := range maker.statuses() {
		if status.Height >= third.Height && status.Height < fifth.Height {
			require.Equal(s.t, "catching-up", status.State, "block %d", status.Height)
		}
	}
	s.await("the grid", func() bool { return len(alice.quotes()) == 10 })
	maker.Stop(os.Interrupt)
	require.Empty(s.t, alice.quotes())
	require.Equal(s.t, "stopped", maker.last().State)
	require.Zero(s.t, alice.deadline(), "a clean stop lifts the scheduled cancel")
}

func (d desk) deadline() int64 {
	res, err := d.scene.direct.Exchange.Subaccount(d.scene.ctx, &exchange.QuerySubaccountRequest{Owner: d.trader.Address()})
	require.NoError(d.scene.t, err)
	return res.Subaccount.CancelTime
}

func testKilledMaker(s scene) {
	carol := s.desk(s.direct, "carol", "ETH-USD")
	s.proxy.SetRule(func(node.Message) node.Fate { return node.Fate{Delay: 5 * time.Millisecond} })
	first := s.maker("ETH-USD --size 1 --levels 3 --from carol")
	carol.awaitQuotes("buy 1@1999", "buy 1@1998", "buy 1@1997", "sell 1@2001", "sell 1@2002", "sell 1@2003")
	first.Kill()
	require.NotZero(s.t, carol.deadline(), "its safety net stays")

	// As if it had died between sending an order and noting it: one in a level that has one, and one off the grid.
	// Its own get their full life again, so that none expires before the next maker is up.
	stray := client.Order{Side: client.Buy, Size: "1", TimeInForce: client.PostOnly, ShortTerm: true, Blocks: 39}
	batch := client.Batch{Orders: []client.Order{stray, stray}}
	batch.Orders[0].Price, batch.Orders[1].Price = "1999", "1998.5"
	for _, o := range carol.orders().Orders {
		batch.Changes = append(batch.Changes, client.Change{ID: o.Order.Id, Blocks: 39})
	}
	reports, err := carol.Batch(s.ctx, batch)
	require.NoError(s.t, err)

	second := s.maker("ETH-USD --size 1 --levels 2 --from carol")
	carol.awaitQuotes("buy 1@1999", "buy 1@1998", "sell 1@2001", "sell 1@2002")
	require.Empty(s.t, carol.newOrders(reports), "it adopted what it wanted")
	second.Stop(os.Interrupt)
	require.Empty(s.t, carol.quotes())
}

// newOrders returns the client ids of the live orders that no report names.
func (d desk) newOrders(known []client.Report) (ids []string) {
	for _, o := range d.orders().Orders {
		if !slices.ContainsFunc(known, func(r client.Report) bool { return r.ID == o.Order.Id }) {
			ids = append(ids, strconv.FormatUint(o.Order.Id.ClientId, 10))
		}
	}
	return ids
}

func testPositionLimit(s scene) {
	carol, bob := s.desk(s.direct, "carol", "ETH-USDC"), s.desk(s.direct, "bob", "ETH-USDC")
	maker := s.maker("eth-usdc --size 1 --levels 2 --spacing 5 --price 1900 --max-position 2.5 --from carol")
	take := client.Order{Side: client.Buy, Size: "10", Price: "2000", TimeInForce: client.IOC, ShortTerm: true}
	carol.awaitQuotes("buy 1@1895", "buy 1@1890", "sell 1@1905", "sell 1@1910")
	require.Equal(s.t, "2", bob.place(take).Filled)
	carol.awaitQuotes("buy 1@1895", "buy 1@1890", "sell 0.5@1905")
	require.Equal(s.t, "0.5", bob.place(take).Filled)
	s.waitBlocks(4)
	carol.awaitQuotes("buy 1@1895", "buy 1@1890")
	maker.Stop(os.Interrupt)
	require.Equal(s.t, "997.5 997.5", maker.last().Position+" "+carol.position())
}

func testMakerInput(s scene) {
	stranger := s.Address("bob")
	for args, want := range map[string]string{
		"BTC-USD --from alice":                              "size is missing",
		"BTCUSD --size 1 --from alice":                      "BTC-USD",
		"BTC-USD --size 1 --spread 0.1 --from alice":        "ambiguous",
		"BTC-USD --size 1 --levels 500 --from alice":        "1 to 100",
		"BTC-USD --size 1 --from alice --owner " + stranger: "may not trade",
	} {
		res := s.Run(strings.Fields("maker " + args)...)
		require.Equal(s.t, 1, res.ExitCode, args)
		require.Contains(s.t, res.Stderr, want, args)
	}
}
