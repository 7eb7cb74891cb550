package ledger

import (
	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
)

// maxScheduledPerBlock is the most markets whose funding or expiry a block handles. The rest wait, in order.
const maxScheduledPerBlock = 500

func (l *Ledger) firstState(m *Market) types.MarketState {
	if m.Kind == types.MARKET_KIND_PERPETUAL {
		return types.MarketState{MarketId: m.Id, Average: types.TimeAverage{Time: l.Now}}
	}
	start := m.ExpiryTime - types.ExpiryWindowSeconds
	return types.MarketState{MarketId: m.Id, Average: types.TimeAverage{Time: start}, DueTime: max(start, 1)}
}

// RunSchedule is the block step for funding and expiry. It reads only the markets that are due.
func (l *Ledger) RunSchedule() {
	due := collections.NewPrefixUntilPairRange[int64, uint32](l.Now)
	for _, key := range firstKeys(l.ctx, l.env.Store.Schedule, due, maxScheduledPerBlock) {
		m := l.KnownMarket(key.K2())
		switch {
		case m.IsSettling(): // its rest is over
			l.Item(stepSettlement, m.name, func() { l.editMarket(m).DueTime = 0 })
		case m.Kind == types.MARKET_KIND_PERPETUAL:
			l.Item("funding", m.name, func() { l.fundOrSleep(m) })
		default:
			l.Item("expiry", m.name, func() { l.approachExpiry(m) })
		}
	}
}

// fundOrSleep takes a perpetual with no positions off the schedule, so that idle markets cost a block
// nothing. Its next trade puts it back.
func (l *Ledger) fundOrSleep(m *Market) {
	if l.fundIfDue(m); m.State.OpenInterestQuantums.IsZero() {
		l.editMarket(m).DueTime = 0
	}
}

// approachExpiry runs in each block of a future's last 30 minutes, before the block's own prices come
// in. So the mark that it sees is the one that has held since it last ran.
func (l *Ledger) approachExpiry(m *Market) {
	state := l.editMarket(m)
	if !m.Mark.Nanoticks.IsZero() {
		state.Average.Value = m.Mark.Nanoticks
	}
	arith.Sample(&state.Average, state.Average.Value, min(l.Now, m.ExpiryTime))
	if l.Now < m.ExpiryTime {
		state.DueTime = l.Now
		return
	}
	price := state.Average.Sum.DivFloor(units.New(types.ExpiryWindowSeconds))
	l.startSettlement(m, price, false)
	expired := m.Market
	expired.Status = types.MARKET_STATUS_EXPIRED
	l.Announce(&types.EventExpiryFuturesMarketUpdate{Market: expired, SettlementPrice: price})
}
