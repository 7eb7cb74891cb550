package maker

import (
	"time"

	"github.com/clobchain/clobchain/client"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func (m *Maker) follow(topic string, read func(client.Update)) {
	m.tasks.Go(func() {
		for update, err := range m.trader.Client().Subscribe(m.life, topic, 0) {
			m.post(func() {
				if err != nil {
					m.fatal = err
					return
				}
				if m.needed = max(m.needed, update.Cursor); update.Behind {
					m.needed = max(m.needed, update.Cursor+1)
				}
				read(update)
			})
		}
	})
}

func (m *Maker) readPrice(u client.Update) {
	if m.priced = u.Cursor; len(u.Prices) > 0 {
		m.price = u.Prices[0]
	}
}

func (m *Maker) readSubaccount(u client.Update) {
	if m.acted < m.height && !m.stopping {
		m.report(CatchingUp)
	}
	if u.Snapshot {
		m.readSnapshot(u)
	} else if u.Reconnected {
		m.reconciled = time.Time{}
	}
	m.height, m.time, m.heard = u.Cursor, u.Time, time.Now()
	for _, event := range u.Events {
		body := event.Message()
		if fill, isNew := m.orders.Apply(u.Cursor, body); isNew {
			m.inventory.fill(fill)
		}
		switch e := body.(type) {
		case *clob.EventCancelScheduled:
			m.deadline = e.CancelTime
		case *clob.EventScheduledCancelDone:
			m.deadline = 0
		case *clob.EventOrderRemoved:
			if e.Reason == clob.REMOVAL_REASON_PRICE_BAND && e.OrderId.MarketId == m.Market.Id {
				m.reconciled = time.Time{} // the band may be narrower than the maker knows
			}
		}
	}
	// The chain's figures come last, since they include every trade of the block.
	for _, event := range u.Events {
		m.inventory.correct(event.Message())
	}
}

// readSnapshot adopts the orders that lie on the grid. The others are orphans.
func (m *Maker) readSnapshot(u client.Update) {
	m.inventory.Position, m.deadline = client.Holding(m.Market, u.Subaccount), u.Subaccount.CancelTime
	if m.Market.IsSpot() && !u.Gap {
		m.inventory.neutral = m.inventory.Position
	}
	m.orders.Reconcile(u.Cursor, u.Orders)
	for i := range u.Orders {
		o := &u.Orders[i].Order
		if level, onGrid := m.plan.grid.level(o.Subticks); onGrid && o.TimeInForce == m.timeInForce() && !o.ReduceOnly {
			m.orders.Adopt(u.Cursor, &u.Orders[i], level)
		}
	}
	m.reconciled = time.Now()
}
