package types

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/clobchain/clobchain/units"
)

const (
	// spareDecimals lets governance make a tick or a step up to a thousand times finer later on.
	spareDecimals = 3
	// roomyGrid is the most subticks or quantums that spare decimals may bring a tick or a step to, so
	// that they leave over 10^12 ticks and steps to trade in.
	roomyGrid = 1_000_000
)

// gap is a tick or a step, in units of 10^-maxDecimals.
type gap struct {
	name  string
	value units.Amount
	// cut is true if the text had more places than value keeps.
	cut bool
}

func parseGap(name, text string) (gap, error) {
	value, exact, err := units.ParseDecimalFloor(text, maxDecimals)
	switch {
	case err != nil:
		return gap{}, ErrInvalidGrid.Wrapf("the %s: %s", name, err)
	case value.IsNegative() || value.IsZero() && exact:
		return gap{}, ErrInvalidGrid.Wrapf("the %s is %s, and must be above 0", name, text)
	case value.GT(MaxQuantums.Amount().Mul(units.Pow10(maxDecimals))):
		return gap{}, ErrInvalidGrid.Wrapf("the %s is %s, and must be at most %d", name, text, MaxQuantums)
	}
	return gap{name, value, !exact}, nil
}

func (g gap) String() string { return g.value.Decimal(maxDecimals) }

func (g gap) places() uint32 {
	_, fraction, _ := strings.Cut(g.String(), ".")
	return uint32(len(fraction))
}

func finest(decimals uint32) units.Amount { return units.Pow10(maxDecimals - int(decimals)) }

func (g gap) in(decimals uint32) units.Amount { return g.value.DivFloor(finest(decimals)) }

func (g gap) isMultipleOf(unit units.Amount) bool {
	return !g.cut && g.value.DivFloor(unit).Mul(unit) == g.value
}

// nearest names the multiples of unit on either side.
func (g gap) nearest(unit units.Amount) string {
	below := g.value.DivFloor(unit).Mul(unit)
	above := below.Add(unit).Decimal(maxDecimals)
	if below.IsZero() {
		return fmt.Sprintf("a %s of %s", g.name, above)
	}
	return fmt.Sprintf("a %s of %s or %s", g.name, below.Decimal(maxDecimals), above)
}

// partner returns the least gap of at most so many decimals whose product with g is whole quote units.
func (g gap) partner(decimals, quoteDecimals uint32) units.Amount {
	unit, whole := finest(decimals).BigInt(), units.Pow10(2*maxDecimals-int(quoteDecimals)).BigInt()
	common := new(big.Int).GCD(nil, nil, whole, new(big.Int).Mul(unit, g.value.BigInt()))
	least, _ := units.FromBigInt(unit.Mul(unit, whole.Quo(whole, common)))
	return least
}

// decimals returns how fine to count in: the gap's own places, and spare ones up to a limit.
func (g gap) decimals(limit uint32) uint32 {
	decimals := g.places()
	for most := min(decimals+spareDecimals, limit); decimals < most && !g.in(decimals+1).GT(units.New(roomyGrid)); {
		decimals++
	}
	return decimals
}

// parseGrid reads a tick and a step that are exact in the market's decimals, or names the nearest that are.
func (m *Market) parseGrid(tickText, stepText string) (tick, step gap, err error) {
	if tick, err = parseGap("tick", tickText); err != nil {
		return tick, step, err
	}
	if step, err = parseGap("step", stepText); err != nil {
		return tick, step, err
	}
	tickFits, stepFits := tick.isMultipleOf(finest(m.PriceDecimals)), step.isMultipleOf(finest(m.SizeDecimals))
	tickUnit, stepUnit := step.partner(m.PriceDecimals, m.QuoteDecimals), tick.partner(m.SizeDecimals, m.QuoteDecimals)
	const tooFine = "a %s of %s has more than the %d decimal places that %s can count; the nearest that can be exact is %s"
	switch {
	case !tickFits && !stepFits:
		err = ErrInvalidGrid.Wrapf(tooFine, "step", stepText, m.SizeDecimals, m.Ticker, step.nearest(finest(m.SizeDecimals)))
	case !stepFits:
		err = ErrInvalidGrid.Wrapf(tooFine, "step", stepText, m.SizeDecimals, m.Ticker, step.nearest(stepUnit))
	case !tickFits:
		err = ErrInvalidGrid.Wrapf(tooFine, "tick", tickText, m.PriceDecimals, m.Ticker, tick.nearest(tickUnit))
	case !step.isMultipleOf(stepUnit):
		err = ErrInvalidGrid.Wrapf("a tick of %s times a step of %s is not a whole number of %s, which has %d decimals; the nearest that are exact: %s with this tick, or %s with this step",
			tick, step, m.QuoteDenom, m.QuoteDecimals, step.nearest(stepUnit), tick.nearest(tickUnit))
	}
	return tick, step, err
}

func (m *Market) setGrid(tick, step gap) error {
	subticks, tickFits := tick.in(m.PriceDecimals).Uint64()
	quantums, stepFits := step.in(m.SizeDecimals).Uint64()
	m.TickSubticks, m.StepQuantums = units.Subticks(subticks), units.Quantums(quantums)
	switch {
	case !tickFits:
		return ErrInvalidGrid.Wrapf("a tick of %s has too many digits: with %d decimal places, prices end at %s", tick, m.PriceDecimals, m.FormatPrice(math.MaxUint64))
	case !stepFits || m.StepQuantums > MaxQuantums:
		return ErrInvalidGrid.Wrapf("a step of %s has too many digits: with %d decimal places, sizes end at %s", step, m.SizeDecimals, m.FormatSize(MaxQuantums))
	case m.Value(m.StepQuantums, m.TickSubticks).GT(MaxValue):
		return ErrInvalidGrid.Wrapf("a step of %s at a price of %s is worth more than the %s that an order may be", step, tick, m.FormatQuote(MaxValue))
	}
	return nil
}

// ChooseGrid gives a new market, which has its denoms' decimals, its own units with a tick and a step
// that are decimal text.
func (m *Market) ChooseGrid(tickText, stepText string) error {
	if most := max(m.BaseDecimals, m.QuoteDecimals); most > maxDecimals {
		return ErrInvalidMarket.Wrapf("a denom of %s has %d decimals, and may have %d", m.Ticker, most, maxDecimals)
	}
	if m.PriceDecimals, m.SizeDecimals = maxDecimals, maxDecimals; m.IsSpot() {
		m.SizeDecimals = m.BaseDecimals
	}
	tick, step, err := m.parseGrid(tickText, stepText)
	if err != nil {
		return err
	}
	m.PriceDecimals, m.SizeDecimals = tick.decimals(m.PriceDecimals), step.decimals(m.SizeDecimals)
	return m.setGrid(tick, step)
}

// ChangeGrid sets another tick and step. The units stay, since orders and positions are counted in them.
func (m *Market) ChangeGrid(tickText, stepText string) error {
	tick, step, err := m.parseGrid(tickText, stepText)
	if err != nil {
		return err
	}
	return m.setGrid(tick, step)
}
