package clearing

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// RequestLiquidation queues a liquidation for the end of the block.
func RequestLiquidation(l *state.Ledger, msg *types.MsgLiquidatePosition) error {
	m, err := l.Market(msg.MarketId)
	if err != nil {
		return err
	}
	a := l.Account(msg.Subaccount)
	if err := cmp.Or(checkOpenPosition(l, a, m), m.CheckFresh()); err != nil {
		return err
	}
	if h := backing.Of(l, a, m).Health(); h.IsHealthy() {
		return types.ErrNotLiquidatable.Wrapf("%s has %s%s of equity for its position in %s, and needs only %s%[3]s",
			a.Id.Name(), h.Equity, m.QuoteDenom, m.Ticker, h.Maintenance)
	}
	liquidator := l.Account(msg.Beneficiary())
	if err := cmp.Or(state.CheckRoom(liquidator, m), state.CheckRoomForDenom(liquidator, m.QuoteDenom, types.MaxDenoms)); err != nil {
		return err
	}
	if err := checkOffer(l, liquidator, m, a.Position(m.Id), msg.Order); err != nil {
		return err
	}
	return l.Store().Requests.Push(l.Ctx(), *msg)
}

func checkOffer(l *state.Ledger, a *state.Account, m *state.Market, position *types.Position, offer *types.LiquidatorOrder) error {
	if offer == nil {
		return nil
	}
	value := m.Value(offer.Quantums, offer.Subticks)
	if offer.Quantums == 0 || offer.Quantums > types.MaxQuantums || offer.Subticks == 0 || offer.Subticks%m.TickSubticks != 0 || value.GT(types.MaxValue) {
		return types.ErrInvalidAmount.Wrapf("an order to %s %d quantums at %d subticks: it needs a size above 0, a price on the tick of %d, and a value of at most 2^%d",
			position.ClosingSide().Opposite(), offer.Quantums, offer.Subticks, m.TickSubticks, types.MaxValueBits)
	}
	// Dust would leave both positions off the step, and use up the block's liquidations for next to nothing.
	if offer.Quantums != position.AbsQuantums() && (offer.Quantums%m.StepQuantums != 0 || value.LT(m.MinValue)) {
		return types.ErrInvalidAmount.Wrapf("an order for %d quantums, worth %s%s: unless it takes the whole position, it needs a multiple of %d quantums and a value of %s%[3]s",
			offer.Quantums, value, m.QuoteDenom, m.StepQuantums, m.MinValue)
	}
	need := types.MarginCeil(value, a.Position(m.Id).LeverageIn(&m.Market, &l.Params))
	room := roomOf(l, a, m.QuoteDenom, backing.Marks)
	free := room.OrderPower(a.Available(m.QuoteDenom))
	if backing.IsIsolated(a, m) {
		free = room.Withdrawable(a.Available(m.QuoteDenom))
	}
	if free.LT(need) {
		return types.ErrInsufficientFunds.Wrapf("the order needs %s%s, and subaccount %d has %s%[2]s of free collateral", need, m.QuoteDenom, a.Id.Number, free.AtLeastZero())
	}
	return nil
}

// maxOffers is how many liquidators' orders join the book for one position.
const maxOffers = 8

// requests are a block's MsgLiquidatePosition by backing, so that many for one count once.
type requests struct {
	of map[backing.ID][]*types.MsgLiquidatePosition
	// order has the backings as they were first asked for.
	order []backing.ID
}

func (h *House) blockRequests() *requests {
	if h.requests != nil {
		return h.requests
	}
	l, r := h.ledger, &requests{of: map[backing.ID][]*types.MsgLiquidatePosition{}}
	must.Do(l.Store().Requests.Walk(l.Ctx(), nil, func(_ uint64, msg types.MsgLiquidatePosition) (bool, error) {
		id := backing.Of(l, l.Account(msg.Subaccount), l.KnownMarket(msg.MarketId)).ID
		if r.of[id] == nil {
			r.order = append(r.order, id)
		}
		r.of[id] = append(r.of[id], &msg)
		return false, nil
	}))
	h.requests = r
	return r
}

// pending returns the backings whose requests have had no answer.
func (r *requests) pending() []backing.ID {
	return slices.DeleteFunc(slices.Clone(r.order), func(id backing.ID) bool { return r.of[id] == nil })
}

// answer tells the requests for a backing why they closed nothing. With no reason, the first has had its
// EventLiquidation, and the others were repeats.
func (r *requests) answer(l *state.Ledger, id backing.ID, reason types.SkipReason) {
	for i, msg := range r.of[id] {
		if reason != types.SKIP_REASON_UNSPECIFIED || i > 0 {
			l.Announce(&types.EventLiquidationSkipped{
				Subaccount: id.Subaccount, MarketId: msg.MarketId, Liquidator: msg.Sender, Reason: cmp.Or(reason, types.SKIP_REASON_REPEATED),
			})
		}
	}
	delete(r.of, id)
}

// bestOffers returns the requests whose orders, which are of this side, have the best prices in a market.
func bestOffers(requests []*types.MsgLiquidatePosition, marketID uint32, side types.Side) (offers []*types.MsgLiquidatePosition) {
	for _, msg := range requests {
		if msg.Order != nil && msg.MarketId == marketID {
			offers = append(offers, msg)
		}
	}
	slices.SortStableFunc(offers, func(x, y *types.MsgLiquidatePosition) int {
		if side == types.SIDE_BUY {
			x, y = y, x
		}
		return cmp.Compare(x.Order.Subticks, y.Order.Subticks)
	})
	return offers[:min(len(offers), maxOffers)]
}
