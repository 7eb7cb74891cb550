package streams_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/stream"
	"github.com/clobchain/clobchain/testutil/node"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestClient(t *testing.T) {
	s := start(t, node.New(t))
	s.run("lost replies, stateful", func(s scene) { testLostReplies(s, false) })
	s.run("lost replies, short-term", func(s scene) { testLostReplies(s, true) })
	s.run("a transaction that never arrives", testExpiry)
	s.run("typed errors", testTypedErrors)
	s.run("examples", testExamples)
	s.run("a restart with a reply lost", testRestartInDoubt)
}

// placements counts, by client id, the orders that the chain accepted for a trader after a height.
func (d desk) placements(after int64) map[uint64]int {
	counts, last := map[uint64]int{}, d.scene.height()
	for update, err := range d.scene.direct.Subscribe(d.scene.ctx, d.trader.Topic(), after) {
		require.NoError(d.scene.t, err)
		require.False(d.scene.t, update.Gap)
		for _, e := range update.Events {
			if placed, ok := stream.PlacedBy(e.Message()); ok {
				counts[placed.Order.Id.ClientId]++
			}
		}
		if update.Cursor >= last {
			break
		}
	}
	return counts
}

// The orders are IOCs: their ids are free again at once, so the chain would take a second copy.
func testLostReplies(s scene, shortTerm bool) {
	alice, from := s.desk(s.proxied, "alice", "BTC-USD"), s.height()
	numbers, lost := map[string]int{}, map[int]bool{}
	s.proxy.SetRule(func(m node.Message) node.Fate {
		if m.Method != broadcast {
			return node.Fate{Delay: 2 * time.Millisecond}
		}
		if numbers[string(m.Request)] == 0 {
			numbers[string(m.Request)] = len(numbers) + 1
		}
		n := numbers[string(m.Request)]
		if (n == 3 && m.Reply == nil || n == 7 && m.Reply != nil) && !lost[n] {
			lost[n] = true
			return node.Fate{Drop: true, Delay: 400 * time.Millisecond}
		}
		return node.Fate{}
	})
	want := map[uint64]int{}
	for id := uint64(1); id <= 20; id++ {
		report, err := alice.Place(s.ctx, client.Order{Side: client.Buy, Size: "0.1", Price: "19000", TimeInForce: client.IOC, ClientID: id, ShortTerm: shortTerm})
		require.ErrorIs(s.t, err, client.Unfilled(clob.REMOVAL_REASON_IOC_REST), "order %d", id)
		require.Greater(s.t, report.Height, from)
		want[id] = 1
		if id == 12 { // another program uses the key's sequence
			require.NoError(s.t, s.desk(s.direct, "alice", "BTC-USD").CancelAll(s.ctx))
		}
	}
	s.proxy.SetRule(nil)
	require.Len(s.t, lost, 2)
	require.Equal(s.t, want, alice.placements(from))
}

func testExpiry(s scene) {
	alice, from := s.desk(s.proxied, "alice", "BTC-USD"), s.height()
	s.proxy.SetRule(func(m node.Message) node.Fate { return node.Fate{Drop: m.Method == broadcast} })
	brief, cancel := context.WithTimeout(s.ctx, time.Second)
	defer cancel()
	pending, err := alice.trader.Submit(brief, &clob.MsgCancelAll{Sender: alice.trader.Address(), Subaccount: alice.trader.Subaccount})
	require.NoError(s.t, err, "it cannot know that nothing arrived")
	_, err = pending.Wait(brief)
	require.ErrorIs(s.t, err, client.ErrOutcomeUnknown)
	_, err = pending.Wait(s.ctx)
	require.ErrorIs(s.t, err, client.ErrExpired)
	require.GreaterOrEqual(s.t, s.height(), pending.TimeoutHeight)

	s.proxy.SetRule(nil)
	alice.place(client.Order{Side: client.Buy, Size: "0.1", Price: "19000", ClientID: 77})
	require.Equal(s.t, map[uint64]int{77: 1}, alice.placements(from), "the sequence that was never used is taken again")
	require.NoError(s.t, alice.CancelAll(s.ctx))
}

// After a restart the node no longer knows the bytes, and refuses the copy for its sequence.
func testRestartInDoubt(s scene) {
	alice, from := s.desk(s.proxied, "alice", "BTC-USD"), s.height()
	s.proxy.SetRule(func(m node.Message) node.Fate { return node.Fate{Drop: m.Method == broadcast && m.Reply != nil} })
	done := make(chan error, 1)
	go func() {
		_, err := alice.Place(s.ctx, client.Order{Side: client.Buy, Size: "0.1", Price: "19000", TimeInForce: client.IOC, ClientID: 5})
		done <- err
	}()
	s.await("the order", func() bool { return len(alice.placements(from)) > 0 })
	s.Restart()
	s.proxy.SetRule(nil)
	require.ErrorIs(s.t, <-done, client.Unfilled(clob.REMOVAL_REASON_IOC_REST))
	require.NoError(s.t, alice.CancelAll(s.ctx))
	require.Equal(s.t, map[uint64]int{5: 1}, alice.placements(from))
}

func testTypedErrors(s scene) {
	alice, bob := s.desk(s.direct, "alice", "btc-usd"), s.desk(s.direct, "bob", "BTC-USD")
	ask := bob.place(client.Order{Side: client.Sell, Size: "1.00009", Price: "20009.0000001", Round: true})
	require.Equal(s.t, []string{"sell 1@20010"}, bob.quotes())

	for _, c := range []struct {
		order client.Order
		want  error
		text  string
	}{
		{client.Order{Size: "1", Price: "19990.5"}, clob.ErrInvalidPrice, "19990 and 19991"},
		{client.Order{Size: "1"}, clob.ErrInvalidPrice, "AtMarket"},
		{client.Order{Size: "1,000", Price: "19990"}, clob.ErrInvalidSize, "ambiguous"},
		{client.Order{Size: "0.00001", Price: "19990", Round: true}, clob.ErrInvalidSize, "the least is 0.0001"},
		{client.Order{Size: "1", Price: "19990", Stop: "1", Take: "2"}, clob.ErrInvalidTrigger, "one of"},
		{client.Order{Size: "1", Price: "19990", Blocks: 5}, clob.ErrInvalidLifetime, "GoodFor"},
		{client.Order{Size: "1", Price: "19990", ShortTerm: true, Blocks: 400}, clob.ErrInvalidLifetime, "40 blocks"},
		{client.Order{Size: "100000", Price: "19990"}, exchange.ErrInsufficientFunds, ""},
		{client.Order{Size: "100000", Price: "19990", ShortTerm: true}, exchange.ErrInsufficientFunds, ""},
		{client.Order{Size: "1", Price: "20010", TimeInForce: client.PostOnly}, client.Unfilled(clob.REMOVAL_REASON_POST_ONLY_WOULD_CROSS), ""},
	} {
		c.order.Side = client.Buy
		_, err := alice.Place(s.ctx, c.order)
		require.ErrorIs(s.t, err, c.want, "%+v", c.order)
		require.ErrorContains(s.t, err, c.text)
	}

	reports, err := alice.Batch(s.ctx, client.Batch{Orders: []client.Order{
		{Side: client.Buy, Size: "100000", Price: "19990", ShortTerm: true},
		{Side: client.Buy, Size: "1.5", Price: client.AtMarket, ShortTerm: true},
	}})
	require.NoError(s.t, err)
	require.ErrorIs(s.t, reports[0].Err, exchange.ErrInsufficientFunds)
	require.Equal(s.t, "1 at 20010, <nil>", fmt.Sprintf("%s at %s, %v", reports[1].Filled, reports[1].AveragePrice, reports[1].Err))
	require.Equal(s.t, "-1", bob.position())

	_, err = bob.Modify(s.ctx, client.Change{ID: ask.ID, Price: "20020"})
	require.ErrorIs(s.t, err, clob.ErrCannotModify)
	require.ErrorIs(s.t, bob.Cancel(s.ctx, ask.ID), clob.ErrStatefulOrderDoesNotExist)
	_, err = bob.Batch(s.ctx, client.Batch{Cancels: []clob.OrderId{ask.ID}, Orders: []client.Order{{Side: client.Buy, Size: "1", Price: "1", ShortTerm: true}}})
	require.ErrorIs(s.t, err, clob.ErrWrongLane)
	require.ErrorIs(s.t, bob.trader.Withdraw(s.ctx, "2000000usdc"), exchange.ErrInsufficientFunds)
	require.NoError(s.t, bob.trader.ScheduleCancel(s.ctx, time.Hour))
	require.NoError(s.t, bob.trader.ScheduleCancel(s.ctx, 0))
}

func testExamples(s scene) {
	const examples = "github.com/clobchain/clobchain/client/"
	imports, err := exec.CommandContext(s.ctx, "go", "list", "-deps", examples+"...").Output()
	require.NoError(s.t, err)
	require.Contains(s.t, string(imports), "clobchain/x/clob/types")
	require.NotRegexp(s.t, `clobchain/(app|x/\w+/(keeper|ledger|memclob))\b`, string(imports))

	dir := node.BuildAll(s.t, examples+"examples/...")
	example := func(name string) *exec.Cmd {
		return exec.CommandContext(s.ctx, filepath.Join(dir, name), "-node", s.GRPC, "-home", s.Home)
	}
	s.desk(s.direct, "carol", "ETH-USD").place(client.Order{Side: client.Sell, Size: "1", Price: "2015"})
	out, err := example("tour").CombinedOutput()
	require.NoError(s.t, err, string(out))
	require.Equal(s.t, 4, strings.Count(string(out), "\n"), string(out))
	require.Contains(s.t, string(out), "a trading key bought 0.123 at 2015")

	quoter := node.Spawn(s.t, example("quoter"))
	quoter.Await("quoting 19996 / 20004")
	carol := s.desk(s.direct, "carol", "BTC-USD")
	s.await("a fill", func() bool {
		_, err := carol.Place(s.ctx, client.Order{Side: client.Buy, Size: "0.004", Price: "20004", TimeInForce: client.IOC, ShortTerm: true})
		return err == nil
	})
	quoter.Await("filled 0.004 at 20004")
	quoter.Stop(os.Interrupt)
	require.Empty(s.t, s.desk(s.direct, "alice", "BTC-USD").quotes())
}
