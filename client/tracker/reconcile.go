package tracker

import clob "github.com/clobchain/clobchain/x/clob/types"

// Reconcile compares the record with the exchange's live orders after the block at a height, which may be
// behind or ahead of the stream. It notes orphans (there, not here) for TakeOrphans, and drops and counts
// ghosts (here, not there). Orders in flight are neither.
func (t *Tracker) Reconcile(height int64, live []clob.OrderState) (ghosts int) {
	there := make(map[clob.OrderId]bool, len(live))
	for i := range live {
		s := &live[i]
		there[s.Order.Id] = true
		if e := t.live(height, &s.Order, s.Hash); e != nil {
			e.filled, e.counted = max(e.filled, s.FilledQuantums), max(e.counted, height)
			e.lowerTo(s.Open())
		}
	}
	for _, o := range t.Orders() {
		if e := t.byID[o.ID]; !there[o.ID] && e.Status == Resting && e.since <= height {
			t.remove(e)
			ghosts++
		}
	}
	return ghosts
}

// Adopt takes over an order that was live after the block at a height, as a maker does when it starts again.
// It reports false if the order is known or not of this record's kind, or if the level is taken.
func (t *Tracker) Adopt(height int64, s *clob.OrderState, level int64) bool {
	id, slot := s.Order.Id, Slot{s.Order.Side, level}
	if !t.follows(id) || t.byID[id] != nil || t.bySlot[slot] != nil || t.ended.has[s.Hash] {
		return false
	}
	e := &entry{
		Order: Order{ID: id, Hash: s.Hash, Status: Resting, Quote: Quote{slot, s.Order.Subticks, s.Open(), s.Order.GoodTilHeight}},
		since: height, total: s.Order.Quantums, filled: s.FilledQuantums, counted: height,
	}
	t.byID[id], t.byHash[s.Hash], t.bySlot[slot] = e, e, e
	delete(t.orphans, id)
	return true
}
