package types

import (
	"fmt"
	"math"

	"github.com/clobchain/clobchain/units"
)

// ParsePrice reads a price such as "19990.5". It must be above 0 and on the tick.
func (m *Market) ParsePrice(text string) (units.Subticks, error) {
	n, err := m.parseOnGrid(text, "tick", m.PriceDecimals, uint64(m.TickSubticks), math.MaxUint64)
	return units.Subticks(n), err
}

// ParseSize reads a size such as "0.5". It must be above 0 and on the step, unless it equals position:
// the size that the order may close whole, or 0.
func (m *Market) ParseSize(text string, position units.Quantums) (units.Quantums, error) {
	if a, err := units.ParseDecimal(text, int(m.SizeDecimals)); err == nil && position != 0 && a == position.Amount() {
		return position, nil
	}
	n, err := m.parseOnGrid(text, "step", m.SizeDecimals, uint64(m.StepQuantums), uint64(MaxQuantums))
	return units.Quantums(n), err
}

func (m *Market) parseOnGrid(text, gridName string, decimals uint32, grid, most uint64) (uint64, error) {
	format := func(n uint64) string { return units.NewUint(n).Decimal(int(decimals)) }
	a, exact, err := units.ParseDecimalFloor(text, int(decimals))
	if err != nil {
		return 0, err
	}
	most -= most % grid
	n, fits := a.Uint64()
	below := n - n%grid
	switch {
	case a.IsNegative() || a.IsZero() && exact:
		return 0, fmt.Errorf("%s must be above 0", text)
	case !fits || n > most || n == most && !exact:
		return 0, fmt.Errorf("%s is too large: %s takes at most %s", text, m.Ticker, format(most))
	case below == 0:
		return 0, fmt.Errorf("%s is less than the %s of %s: the least is %s", text, gridName, m.Ticker, format(grid))
	case below != n || !exact:
		return 0, fmt.Errorf("%s is off the %s of %s, which is %s: the nearest are %s and %s",
			text, gridName, m.Ticker, format(grid), format(below), format(below+grid))
	}
	return n, nil
}

// FormatPrice returns a price as decimal text.
func (m *Market) FormatPrice(price units.Subticks) string {
	return price.Amount().Decimal(int(m.PriceDecimals))
}

// FormatNanoticks returns a mark or a mean price as decimal text.
func (m *Market) FormatNanoticks(price units.Amount) string {
	return price.Decimal(int(m.PriceDecimals) + NanotickDecimals)
}

// FormatSize returns a size as decimal text.
func (m *Market) FormatSize(size units.Quantums) string { return m.FormatQuantums(size.Amount()) }

// FormatQuantums is FormatSize for a signed size or a sum of sizes.
func (m *Market) FormatQuantums(size units.Amount) string { return size.Decimal(int(m.SizeDecimals)) }

// FormatQuote returns quote units as decimal text, in whole tokens.
func (m *Market) FormatQuote(value units.Amount) string { return value.Decimal(int(m.QuoteDecimals)) }

// FormatAverage returns the mean price of fills of this value and size, or "" if there are none.
func (m *Market) FormatAverage(value units.Amount, size units.Quantums) string {
	if size == 0 {
		return ""
	}
	return m.FormatNanoticks(m.PriceFloor(value, size.Amount()))
}

// FormatFundingRate returns a funding rate as a percentage, such as "0.0125%".
func FormatFundingRate(rate units.Amount) string { return rate.Decimal(FundingRateDecimals-2) + "%" }
