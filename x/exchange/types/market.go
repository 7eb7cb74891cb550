package types

import "github.com/clobchain/clobchain/units"

// NanotickDecimals says how fine marks and mean prices are: a nanotick is 10^-9 subticks.
const NanotickDecimals = 9

// Nanoticks returns a price in nanoticks.
func Nanoticks(price units.Subticks) units.Amount {
	return price.Amount().Mul(units.Pow10(NanotickDecimals))
}

// Opposite returns the other side.
func (s Side) Opposite() Side {
	if s == SIDE_BUY {
		return SIDE_SELL
	}
	return SIDE_BUY
}

// Reaches reports whether an order of this side with this limit would trade at the price.
func (s Side) Reaches(limit, price units.Subticks) bool {
	if s == SIDE_BUY {
		return price <= limit
	}
	return price >= limit
}

// IsSpot reports whether the market trades one denom for another.
func (m *Market) IsSpot() bool { return m.Kind == MARKET_KIND_SPOT }

// MaxLeverage is the greatest leverage that leaves initial margin.
func (m *Market) MaxLeverage() uint32 { return uint32(units.OneMillion / max(m.InitialMarginPpm, 1)) }

func (m *Market) exponent() int {
	return int(m.QuoteDecimals) - int(m.SizeDecimals) - int(m.PriceDecimals)
}

// Multiplier and NanoDivisor turn quantums × nanoticks into quote units.
func (m *Market) Multiplier() units.Amount { return units.Pow10(max(m.exponent(), 0)) }

// NanoDivisor goes with Multiplier.
func (m *Market) NanoDivisor() units.Amount {
	return units.Pow10(max(-m.exponent(), 0) + NanotickDecimals)
}

// Value returns what a size is worth at a price, in quote units. It is exact for multiples of the
// step and the tick. Otherwise it rounds down, and both sides of a trade use the same figure.
func (m *Market) Value(size units.Quantums, price units.Subticks) units.Amount {
	product, exponent := size.Amount().Mul(price.Amount()), m.exponent()
	if exponent < 0 {
		return product.DivFloor(units.Pow10(-exponent))
	}
	return product.Mul(units.Pow10(exponent))
}

// ValueFloor returns the signed value of a signed size at a price in nanoticks. It rounds against
// the holder, long or short.
func (m *Market) ValueFloor(quantums int64, nanoticks units.Amount) units.Amount {
	product := units.New(quantums).Mul(nanoticks)
	if m.exponent() > 0 {
		product = product.Mul(m.Multiplier())
	}
	return product.DivFloor(m.NanoDivisor())
}

// PriceFloor returns the price, in nanoticks, at which a positive size has a value.
func (m *Market) PriceFloor(value, quantums units.Amount) units.Amount {
	return value.ShareFloor(m.NanoDivisor(), quantums.Mul(m.Multiplier()))
}

// BaseUnits returns a spot size in units of the base denom.
func (m *Market) BaseUnits(size units.Quantums) units.Amount {
	return size.Amount().Mul(units.Pow10(int(m.BaseDecimals) - int(m.SizeDecimals)))
}

// Mark is a market's oracle price.
type Mark struct {
	// Nanoticks is the price, rounded down. It is 0 if there has never been one.
	Nanoticks units.Amount
	// Floor and Ceil are the exact price rounded each way to a subtick.
	Floor, Ceil units.Subticks
	// Stale is true if the market has an oracle and no fresh price.
	Stale bool
	// OutOfRange is true if it is stale because the price is too high or too low for the market's units.
	OutOfRange bool
}

// ShiftFloor returns nanoticks × (1 + by), rounded down to a multiple of tick. It stays from one tick
// to the greatest price.
func ShiftFloor(nanoticks units.Amount, by int64, tick units.Subticks) units.Subticks {
	return onTick(nanoticks.Mul(units.New(units.OneMillion+by)).DivFloor(shiftDivisor(tick)), tick)
}

// ShiftCeil is ShiftFloor rounding up.
func ShiftCeil(nanoticks units.Amount, by int64, tick units.Subticks) units.Subticks {
	return onTick(nanoticks.Mul(units.New(units.OneMillion+by)).DivCeil(shiftDivisor(tick)), tick)
}

func shiftDivisor(tick units.Subticks) units.Amount {
	return Nanoticks(tick).Mul(units.New(units.OneMillion))
}

func onTick(ticks units.Amount, tick units.Subticks) units.Subticks {
	most := units.Subticks(1<<64-1) / tick
	n, _ := units.Max(units.Min(ticks, most.Amount()), units.New(1)).Uint64()
	return units.Subticks(n) * tick
}
