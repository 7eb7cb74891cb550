package watch

import (
	"cmp"
	"iter"
	"sort"

	"github.com/tidwall/btree"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

// place is a position in the deleveraging queue of its side.
type place struct {
	rank    units.Amount
	id      types.SubaccountId
	account *account
}

// rankOf is lower for a better entry price: the entry in nanoticks for a long, and its negative for a short.
func rankOf(m *types.Market, p *types.Position) units.Amount {
	entry := m.PriceFloor(p.EntryCost.Abs(), p.AbsQuantums().Amount())
	if p.Quantums < 0 {
		return entry.Neg()
	}
	return entry
}

func before(x, y place) bool {
	if x.rank != y.rank {
		return x.rank.LT(y.rank)
	}
	return x.id.Compare(y.id) < 0
}

func newQueue() *btree.BTreeG[place] {
	return btree.NewBTreeGOptions(before, btree.Options{NoLocks: true})
}

// Queue yields the subaccounts that a trade of this side would shrink, the best entry price first and then
// by id, as of the last Sync. They are for reading.
func (w *Watch) Queue(marketID uint32, closing types.Side) iter.Seq[*state.Account] {
	return func(yield func(*state.Account) bool) {
		m := w.markets[marketID]
		queue := m.longs.queue
		if closing == types.SIDE_BUY {
			queue = m.shorts.queue
		}
		queue.Scan(func(p place) bool { return yield(cmp.Or(w.ledger.Loaded(p.id), p.account.Account)) })
	}
}

// Queues are all deleveraging queues as they stood after a block. They never change, so any goroutine may read them.
type Queues map[queueKey]*btree.BTreeG[place]

type queueKey struct {
	marketID uint32
	long     bool
}

func (w *Watch) queues() Queues {
	queues := make(Queues, 2*len(w.markets))
	for id, m := range w.markets {
		queues[queueKey{id, true}], queues[queueKey{id, false}] = m.longs.queue.Copy(), m.shorts.queue.Copy()
	}
	return queues
}

// Place returns an open position's place, from 1, and the number of positions on its side.
func (q Queues) Place(m *types.Market, id types.SubaccountId, p *types.Position) (at, of int) {
	queue, own := q[queueKey{m.Id, p.Quantums > 0}], place{rank: rankOf(m, p), id: id}
	if queue == nil {
		return 0, 0
	}
	return 1 + sort.Search(queue.Len(), func(i int) bool {
		other, _ := queue.GetAt(i)
		return !before(other, own)
	}), queue.Len()
}
