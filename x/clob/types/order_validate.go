package types

import (
	"cmp"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Validate checks all that can be said of a trader's order without its market, its subaccount or the time.
func (o *Order) Validate() error {
	switch {
	case o.Id.Kind < ORDER_KIND_SHORT_TERM || o.Id.Kind > ORDER_KIND_TWAP || o.Id.Leg != 0:
		return ErrInvalidOrder.Wrapf("kind %s with leg %d: a trader places short-term, long-term, conditional and TWAP orders, with leg 0", o.Id.Kind, o.Id.Leg)
	case o.Side != exchange.SIDE_BUY && o.Side != exchange.SIDE_SELL:
		return ErrInvalidOrder.Wrapf("side %s is neither buy nor sell", o.Side)
	case o.Quantums == 0:
		return ErrInvalidSize.Wrap("the size must be above 0")
	case o.Subticks == 0 && o.Twap == nil:
		return ErrInvalidPrice.Wrap("the price must be above 0; a market order gives its worst price")
	case o.TimeInForce < TIME_IN_FORCE_UNSPECIFIED || o.TimeInForce > TIME_IN_FORCE_POST_ONLY:
		return ErrInvalidOrder.Wrapf("time in force %s is not GTC, IOC, FOK or post-only", o.TimeInForce)
	case o.MarketOrder && (o.TimeInForce == TIME_IN_FORCE_GTC || o.TimeInForce == TIME_IN_FORCE_POST_ONLY):
		return ErrInvalidOrder.Wrapf("a market order never rests, so it cannot be %s; use IOC or FOK", o.TimeInForce)
	case (o.Id.Kind == ORDER_KIND_CONDITIONAL) != (o.Condition != nil):
		return ErrInvalidOrder.Wrap("a conditional order needs a condition, and no other kind has one")
	case (o.Id.Kind == ORDER_KIND_TWAP) != (o.Twap != nil):
		return ErrInvalidOrder.Wrap("a TWAP order needs TWAP parameters, and no other kind has them")
	case o.Id.Kind.IsStateful() && o.GoodTilHeight != 0 || !o.Id.Kind.IsStateful() && o.GoodTilTime != 0:
		return ErrInvalidLifetime.Wrap("a short-term order is good until a height, and any other until a time")
	case o.FeeRecipient != "":
		if err := exchange.ValidateAddress(o.FeeRecipient); err != nil {
			return ErrInvalidOrder.Wrapf("fee recipient: %s", err.Error())
		}
	}
	return cmp.Or(o.validateCondition(), o.validateTwap(), o.validateBrackets())
}

// ValidateFor checks a valid order against its market. An order that closes a whole position is
// excused from the step and the minimum value.
func (o *Order) ValidateFor(m *exchange.Market, closesPosition bool) error {
	if m.IsSpot() {
		switch {
		case o.ReduceOnly || o.HasBracket() || o.Leverage != 0:
			return ErrInvalidOrder.Wrapf("%s is a spot market, with no positions: it takes no reduce-only, bracket or leverage", m.Ticker)
		case m.Oracle == nil && (o.Condition != nil || o.Subticks == 0):
			return ErrInvalidOrder.Wrapf("%s has no oracle, so it takes no conditional order, and only a TWAP with a limit price", m.Ticker)
		}
	}
	if o.Quantums%m.StepQuantums != 0 && !closesPosition {
		return ErrInvalidSize.Wrapf("%d quantums is not a multiple of the step of %s, %d", o.Quantums, m.Ticker, m.StepQuantums)
	}
	if err := o.validatePrices(m); err != nil || o.Subticks == 0 {
		return err
	}
	return o.ValidateValue(m, o.Subticks, closesPosition)
}

func (o *Order) validatePrices(m *exchange.Market) error {
	if err := validateTick(m, "price", o.Subticks); err != nil {
		return err
	}
	if o.Condition != nil && !o.IsTrailing() { // a trailing trigger follows the oracle, which has no tick
		if err := validateTick(m, "trigger", o.Condition.TriggerSubticks); err != nil {
			return err
		}
	}
	for _, b := range [...]*Bracket{o.StopLoss, o.TakeProfit} {
		if b == nil {
			continue
		}
		if err := cmp.Or(validateTick(m, "bracket's trigger", b.TriggerSubticks), validateTick(m, "bracket's worst price", b.WorstSubticks),
			validateMaxValue(m, o.Quantums, max(b.TriggerSubticks, b.WorstSubticks))); err != nil {
			return err
		}
	}
	return nil
}

func validateTick(m *exchange.Market, what string, price units.Subticks) error {
	if price%m.TickSubticks != 0 {
		return ErrInvalidPrice.Wrapf("the %s, %d subticks, is not a multiple of the tick of %s, %d", what, price, m.Ticker, m.TickSubticks)
	}
	return nil
}

// ValidateValue checks what the order, and each leg of a TWAP, is worth at a price.
func (o *Order) ValidateValue(m *exchange.Market, price units.Subticks, closesPosition bool) error {
	if err := validateMaxValue(m, o.Quantums, price); err != nil {
		return err
	}
	size, what := o.Quantums, "the order"
	if o.Twap != nil {
		size, what = size/units.Quantums(o.Twap.Legs()), "each leg"
		if size < m.StepQuantums {
			return ErrInvalidTwap.Wrapf("%d quantums in %d legs is less than a step of %d each", o.Quantums, o.Twap.Legs(), m.StepQuantums)
		}
	} else if closesPosition {
		return nil
	}
	if value := m.Value(size, price); value.LT(m.MinValue) {
		return ErrValueTooSmall.Wrapf("%s is worth %s%s, and %s needs at least %s%[3]s", what, value, m.QuoteDenom, m.Ticker, m.MinValue)
	}
	return nil
}

func validateMaxValue(m *exchange.Market, size units.Quantums, price units.Subticks) error {
	if size > exchange.MaxQuantums || m.Value(size, price).GT(exchange.MaxValue) {
		return ErrValueTooLarge.Wrapf("%d quantums at %d subticks: an order has at most 2^62 quantums and is worth at most 2^%d units",
			size, price, exchange.MaxValueBits)
	}
	return nil
}

// ValidateLifetime checks the order's expiry for the block of this height and time.
func (o *Order) ValidateLifetime(height, now int64) error {
	if !o.Id.Kind.IsStateful() {
		return ValidateHeight("good_til_height", o.GoodTilHeight, height)
	}
	earliest := now + 1
	if o.Twap != nil {
		earliest = now + max(o.Twap.DurationSeconds-o.Twap.IntervalSeconds, 1)
	}
	if latest := now + MaxStatefulSeconds; o.GoodTilTime < earliest || o.GoodTilTime > latest {
		return ErrInvalidLifetime.Wrapf("good_til_time is %d, and must be from %d to %d: ahead of the block's time and of a TWAP's last leg, by at most 95 days",
			o.GoodTilTime, earliest, latest)
	}
	return nil
}

// ValidateHeight checks a short-term height for the block that is to run it.
func ValidateHeight(what string, until, height int64) error {
	if latest := height - 1 + ShortTermBlocks; until < height || until > latest {
		return ErrInvalidLifetime.Wrapf("%s is %d, and must be from %d to %d: 1 to %d blocks past the last one", what, until, height, latest, ShortTermBlocks)
	}
	return nil
}
