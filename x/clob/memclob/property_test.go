package memclob_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/clobchain/clobchain/internal/testkit/seeded"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/memclob"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var (
	markets = []uint32{1, 2}
	sides   = []exchange.Side{exchange.SIDE_BUY, exchange.SIDE_SELL}
	// The last makes a level's sum pass 64 bits.
	sizes = rapid.SampledFrom([]units.Quantums{1, 2, 3, 5, 8, 20, math.MaxInt64})
	tifs  = rapid.SampledFrom([]clob.TimeInForce{
		clob.TIME_IN_FORCE_GTC, clob.TIME_IN_FORCE_GTC, clob.TIME_IN_FORCE_POST_ONLY, clob.TIME_IN_FORCE_IOC, clob.TIME_IN_FORCE_FOK,
	})
)

func TestMain(m *testing.M) { seeded.Main(m) }

func TestAgainstANaiveBook(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := &pair{real: driver{MemClob: memclob.New()}, height: 1}
		t.Repeat(map[string]func(*rapid.T){
			"place": p.place, "place again": p.place, "edit": p.edit, "undo": p.undo, "block": p.block,
			"": func(t *rapid.T) { p.requireSame(t, p.real.MemClob) },
		})
	})
}

// pair does each step to a MemClob and to the naive book.
type pair struct {
	real     driver
	model    naive
	height   int64
	clientID uint64
	logs     [][]byte
	// lastView must go on showing lastModel, whatever happens after it.
	lastView  *memclob.View
	lastModel naive
}

func (p *pair) newState(t *rapid.T, terms clob.Order) clob.OrderState {
	terms.Quantums, terms.Subticks = sizes.Draw(t, "size"), units.Subticks(rapid.IntRange(98, 102).Draw(t, "price"))
	if !terms.Id.Kind.IsStateful() {
		terms.GoodTilHeight = p.height + rapid.Int64Range(0, 8).Draw(t, "life")
	}
	stage := rapid.SampledFrom([]clob.OrderStage{clob.ORDER_STAGE_QUEUED, clob.ORDER_STAGE_TRIGGERED}).Draw(t, "stage")
	return clob.OrderState{Order: terms, Hash: terms.Hash(0), Status: clob.ORDER_STATUS_ACTIVE, Stage: stage}
}

func (p *pair) place(t *rapid.T) {
	p.clientID++
	state := p.newState(t, clob.Order{
		Id: clob.OrderId{
			Subaccount: exchange.SubaccountId{Owner: "owner", Number: rapid.Uint32Range(0, 4).Draw(t, "subaccount")},
			MarketId:   rapid.SampledFrom(markets).Draw(t, "market"), ClientId: p.clientID,
			Kind: rapid.SampledFrom([]clob.OrderKind{clob.ORDER_KIND_SHORT_TERM, clob.ORDER_KIND_LONG_TERM}).Draw(t, "kind"),
		},
		Side: rapid.SampledFrom(sides).Draw(t, "side"), TimeInForce: tifs.Draw(t, "tif"),
	})
	p.model.add(state)
	p.real.add(&memclob.Order{}, state)
}

// edit cancels an order, lowers it or replaces it.
func (p *pair) edit(t *rapid.T) {
	if len(p.model.orders) == 0 {
		return
	}
	terms := rapid.SampledFrom(p.model.orders).Draw(t, "order").Order
	o, how := p.real.Get(&terms.Id), rapid.SampledFrom([]string{"lower", "replace", "cancel"}).Draw(t, "how")
	if how == "lower" && o.Open() > 1 {
		p.model.find(terms.Id).Order.Quantums--
		p.real.change(o, func() { o.Order.Quantums-- })
		return
	}
	p.model.drop(terms.Id)
	p.real.drop(o, clob.REMOVAL_REASON_USER_CANCELLED)
	if how == "replace" {
		state := p.newState(t, terms)
		p.model.add(state)
		p.real.add(o, state)
	}
}

// undo does some steps and takes them back. Sequences are not given out again.
func (p *pair) undo(t *rapid.T) {
	before := p.model.clone()
	p.real.AllOrNothing(func() bool {
		for _, step := range rapid.SliceOfN(rapid.IntRange(0, 2), 1, 6).Draw(t, "steps") {
			[]func(*rapid.T){p.edit, p.place, p.match}[step](t)
		}
		return false
	})
	before.sequence = p.model.sequence
	p.model = before
}

// match leaves orders queued when its turns run out, as a block does at its cap.
func (p *pair) match(t *rapid.T) {
	limit, turns := rapid.SampledFrom([]int{1000, 2, 1}).Draw(t, "limit"), rapid.SampledFrom([]int{1000, 3}).Draw(t, "turns")
	var waiting []uint32
	for _, o := range slices.SortedFunc(slices.Values(p.model.orders), bySequence) {
		if market := o.Order.Id.MarketId; o.IsQueued() && !slices.Contains(waiting, market) {
			waiting = append(waiting, market)
		}
	}
	require.Equal(t, waiting, p.real.QueuedMarkets())
	for _, market := range waiting {
		queue := p.model.queue(market)
		for _, o := range queue[:min(turns, len(queue))] {
			p.model.match(o.Order.Id, limit)
		}
		left := turns
		p.real.Drain(market, func(o *memclob.Order) bool {
			if left--; left >= 0 {
				p.real.Match(o, &p.real, limit)
			}
			return left >= 0
		})
	}
	require.True(t, slices.Equal(p.model.history, p.real.history), "want %q\n got %q", p.model.history, p.real.history)
}

func bySequence(x, y clob.OrderState) int { return cmp.Compare(x.Sequence, y.Sequence) }

// block matches, publishes, compares with a rebuild, and starts the next block by expiring orders.
func (p *pair) block(t *rapid.T) {
	p.match(t)
	p.logs = append(p.logs, p.real.Log())
	if p.lastView != nil {
		requireShows(t, p.lastView, &p.lastModel)
	}
	p.lastView, p.lastModel = p.real.Publish(p.height), p.model.clone()
	requireShows(t, p.lastView, &p.model)

	rebuilt := p.rebuild(t)
	requireShows(t, rebuilt.Publish(p.height), &p.model)
	p.requireSame(t, rebuilt)
	if p.real.undo = nil; rapid.Bool().Draw(t, "restart") {
		p.real.MemClob = rebuilt
	}

	p.height++
	p.model.orders = slices.DeleteFunc(p.model.orders, func(o clob.OrderState) bool {
		return !o.Order.Id.Kind.IsStateful() && o.Order.GoodTilHeight < p.height
	})
	for _, o := range p.real.Expiring(p.height) {
		p.real.drop(o, clob.REMOVAL_REASON_EXPIRED)
	}
}

func (p *pair) rebuild(t *rapid.T) *memclob.MemClob {
	var stateful []*clob.OrderState
	for _, o := range slices.Backward(p.model.orders) {
		if o.Order.Id.Kind.IsStateful() {
			stateful = append(stateful, &o)
		}
	}
	logs := make([]*clob.ShortTermLog, len(p.logs))
	for i, encoded := range p.logs {
		logs[i] = &clob.ShortTermLog{}
		require.NoError(t, logs[i].Unmarshal(encoded))
	}
	return memclob.Rebuild(slices.Values(stateful), slices.Values(logs))
}

func (p *pair) requireSame(t *rapid.T, mem *memclob.MemClob) {
	for _, market := range markets {
		var got []clob.OrderState
		for _, o := range mem.MarketOrders(market, math.MaxInt) {
			got = append(got, o.OrderState)
		}
		requireOrders(t, slices.Concat(p.model.resting(market, exchange.SIDE_BUY), p.model.resting(market, exchange.SIDE_SELL), p.model.queue(market)), got)
	}
}

func requireShows(t *rapid.T, view *memclob.View, model *naive) {
	for _, market := range markets {
		for _, side := range sides {
			require.Equal(t, model.levels(market, side), view.Levels(market, side, clob.MaxBookDepth))
			require.Equal(t, model.bestPrice(market, side), view.BestPrice(market, side))
		}
	}
	var got []clob.OrderState
	for _, o := range view.AllOrders() {
		got = append(got, *o)
	}
	requireOrders(t, slices.SortedFunc(slices.Values(model.orders), func(x, y clob.OrderState) int { return x.Order.Id.Compare(y.Order.Id) }), got)
}

func requireOrders(t *rapid.T, want, got []clob.OrderState) {
	if !slices.Equal(want, got) {
		require.Equal(t, want, got)
	}
}
