package ledger

import (
	"cmp"

	"github.com/clobchain/clobchain/x/exchange/types"
)

// RequestLiquidation queues a liquidation for the end of the block.
func (l *Ledger) RequestLiquidation(msg *types.MsgLiquidatePosition) error {
	m, err := l.Market(msg.MarketId)
	if err != nil {
		return err
	}
	a := l.Account(msg.Subaccount)
	if err := cmp.Or(l.checkOpenPosition(a, m), m.CheckFresh()); err != nil {
		return err
	}
	if h := l.HealthOf(a, m, a.Position(m.Id)); !h.IsLiquidatable() {
		return types.ErrNotLiquidatable.Wrapf("%s has %s%s of equity for its position in %s, and needs only %s%[3]s",
			a.Id.Name(), h.Equity, m.QuoteDenom, m.Ticker, h.Maintenance)
	}
	liquidator := l.Account(msg.Beneficiary())
	if err := cmp.Or(CheckRoom(liquidator, m), checkRoomForDenom(liquidator, m.QuoteDenom, types.MaxDenoms)); err != nil {
		return err
	}
	if err := l.checkOffer(liquidator, m, a.Position(m.Id), msg.Order); err != nil {
		return err
	}
	return l.env.Store.Requests.Push(l.ctx, *msg)
}

func (l *Ledger) checkOffer(a *Account, m *Market, position *types.Position, offer *types.LiquidatorOrder) error {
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
	if free := l.FreeCollateral(a, m.QuoteDenom); free.LT(need) {
		return types.ErrInsufficientFunds.Wrapf("the order needs %s%s, and subaccount %d has %s%[2]s of free collateral", need, m.QuoteDenom, a.Id.Number, free.AtLeastZero())
	}
	return nil
}
