package network_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// roundLimit is how long a sender waits for results before it sends more. What it gave up on may still run.
const roundLimit = 10 * time.Second

var btc = devnet.Markets(time.Time{})[0]

// flow has one trader for each of four nodes, who sends it orders of both lanes whatever happens.
type flow struct {
	t       *testing.T
	cancel  context.CancelFunc
	senders sync.WaitGroup

	mu sync.Mutex
	// committed has the height at which a node reported each order, and counts has their number by node.
	committed map[clob.OrderId]int64
	counts    [4]int
}

func (nodes network) startFlow(t *testing.T, random *rand.Rand) *flow {
	t.Helper()
	var traders []*client.Trader
	for i, name := range append(slices.Clone(devnet.TraderNames), devnet.FeederName) {
		traders = append(traders, nodes[i].trader(nodes[0].Home, name))
	}
	_, err := traders[0].Do(nodes[0].ctx(), &exchange.MsgExternalTransfer{
		Sender: traders[0].Address(), Destination: exchange.SubaccountId{Owner: traders[3].Address()}, Amount: tu.USDC("500000"),
	})
	require.NoError(t, err)

	ctx, cancel := context.WithCancel(t.Context())
	f := &flow{t: t, cancel: cancel, committed: map[clob.OrderId]int64{}}
	t.Cleanup(f.stop)
	for i, trader := range traders {
		s := &sender{Trader: trader, flow: f, index: i, own: nodes[i], next: nodes[(i+1)%len(traders)].api, random: rand.New(rand.NewPCG(random.Uint64(), 0))}
		f.senders.Go(func() {
			for ; ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
				s.round(ctx)
			}
		})
	}
	return f
}

func (f *flow) stop() {
	f.cancel()
	f.senders.Wait()
}

// awaitOrders waits until each of these nodes has reported some more orders.
func (f *flow) awaitOrders(indexes ...int) {
	f.t.Helper()
	counts := func() [4]int {
		f.mu.Lock()
		defer f.mu.Unlock()
		return f.counts
	}
	before := counts()
	await(f.t, "orders", func() error {
		for _, i := range indexes {
			// More than a round has, so that some were sent from now on.
			if n := counts()[i] - before[i]; n < 4 {
				return fmt.Errorf("node %d has reported %d", i, n)
			}
		}
		return nil
	})
}

type sender struct {
	*client.Trader
	flow     *flow
	index    int
	own      member
	next     *client.Client
	random   *rand.Rand
	clientID uint64
}

// round sends a long-term and a short-term order that may trade, and a short-term one that rests until it expires.
func (s *sender) round(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, roundLimit)
	defer cancel()
	head, err := s.own.api.Head(ctx)
	if err != nil {
		return
	}
	sent := map[string]clob.OrderId{}
	stateful := s.order(clob.ORDER_KIND_LONG_TERM, s.random.IntN(7)-3)
	stateful.Order.GoodTilTime = head.Time.Add(time.Hour).Unix()
	if pending, err := s.Submit(ctx, stateful); err == nil {
		sent[pending.Hash] = stateful.Order.Id
	}
	for _, distance := range []int{s.random.IntN(7) - 3, 100} {
		msg := s.order(clob.ORDER_KIND_SHORT_TERM, distance)
		msg.Order.GoodTilHeight = head.Height + 30
		signed, err := s.SignShortTerm(head.Height+clob.DefaultShortTermBlocks, msg)
		if err != nil {
			s.flow.t.Errorf("sign: %v", err)
			return
		}
		if hash, err := s.own.api.Broadcast(ctx, signed); err == nil {
			sent[hash] = msg.Order.Id
		}
		// As a client does that has lost the reply.
		_, _ = s.next.Broadcast(ctx, signed)
	}
	for hash, id := range sent {
		if result, err := s.own.awaitTx(ctx, hash); err == nil {
			s.flow.mu.Lock()
			s.flow.committed[id] = result.Height
			s.flow.counts[s.index]++
			s.flow.mu.Unlock()
		}
	}
}

// order returns a buy or a sell, so many ticks behind the mark.
func (s *sender) order(kind clob.OrderKind, distance int) *clob.MsgPlaceOrder {
	s.clientID++
	side := exchange.SIDE_SELL
	if s.random.IntN(2) == 0 {
		side, distance = exchange.SIDE_BUY, -distance
	}
	return &clob.MsgPlaceOrder{Sender: s.Address(), Order: clob.Order{
		Id:   clob.OrderId{Subaccount: exchange.SubaccountId{Owner: s.Address()}, MarketId: btc.Id, ClientId: s.clientID, Kind: kind},
		Side: side, Quantums: units.Quantums(1+s.random.IntN(20)) * btc.StepQuantums, Subticks: units.Subticks(20_000+distance) * btc.TickSubticks,
	}}
}
