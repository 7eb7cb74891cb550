package clearing

import (
	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/state"
)

// maxScheduledPerBlock is the most markets whose funding or expiry a block handles. The rest wait, in order.
const maxScheduledPerBlock = 500

// RunSchedule is the block step for funding and expiry. It reads only the markets that are due.
func (h *House) RunSchedule() {
	l := h.ledger
	due := collections.NewPrefixUntilPairRange[int64, uint32](l.Now)
	for _, key := range state.FirstKeys(l.Ctx(), l.Store().Schedule, due, maxScheduledPerBlock) {
		m := l.KnownMarket(key.K2())
		switch {
		case m.IsSettling(): // its rest is over
			l.Item(stepSettlement, m.Name, func() { l.EditMarket(m).DueTime = 0 })
		case m.Kind == types.MARKET_KIND_PERPETUAL:
			l.Item("funding", m.Name, func() { fundOrSleep(l, m) })
		default:
			l.Item("expiry", m.Name, func() { approachExpiry(l, m) })
		}
	}
}

// fundOrSleep takes a perpetual with no positions off the schedule, so that idle markets cost a block
// nothing. Its next trade puts it back.
func fundOrSleep(l *state.Ledger, m *state.Market) {
	fundIfDue(l, m)
	if m.State.OpenInterestQuantums.IsZero() {
		l.EditMarket(m).DueTime = 0
	}
}

// approachExpiry runs in each block of a future's last 30 minutes, before the block's own prices come
// in. So the price that it sees is the one that has held since it last ran.
func approachExpiry(l *state.Ledger, m *state.Market) {
	s := l.EditMarket(m)
	if !m.OraclePrice.IsZero() {
		s.Average.Value = m.OraclePrice
	}
	arith.Sample(&s.Average, s.Average.Value, min(l.Now, m.ExpiryTime))
	if l.Now < m.ExpiryTime {
		s.DueTime = l.Now
		return
	}
	price := s.Average.Sum.DivFloor(units.New(types.ExpiryWindowSeconds))
	startSettlement(l, m, price, false)
	expired := m.Market
	expired.Status = types.MARKET_STATUS_EXPIRED
	l.Announce(&types.EventExpiryFuturesMarketUpdate{Market: expired, SettlementPrice: price})
}
