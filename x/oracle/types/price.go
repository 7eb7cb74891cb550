package types

import (
	"strings"

	"cosmossdk.io/math"
)

const (
	// SymbolUSD is the unit of all prices. It is always exactly 1, and fresh.
	SymbolUSD = "USD"
	// MaxSymbolLength is in bytes.
	MaxSymbolLength = 16
	// MaxSymbols bounds the work of a parameter change, which visits every symbol.
	MaxSymbols = 2048
)

var maxPrice = math.LegacyNewDec(1_000_000_000_000_000_000)

// Validate accepts the types that can supply a price.
func (t OracleType) Validate() error {
	if t != ORACLE_TYPE_FEEDER && t != ORACLE_TYPE_VALIDATOR {
		return ErrInvalidOracleType.Wrapf("got %s, want %s or %s", t, ORACLE_TYPE_FEEDER, ORACLE_TYPE_VALIDATOR)
	}
	return nil
}

// ValidateSymbol accepts 1 to 16 upper-case letters and digits, "USD" included.
func ValidateSymbol(symbol string) error {
	if len(symbol) == 0 || len(symbol) > MaxSymbolLength {
		return ErrInvalidSymbol.Wrapf("%.32q has %d bytes, want 1 to %d", symbol, len(symbol), MaxSymbolLength)
	}
	for _, c := range symbol {
		if (c < 'A' || c > 'Z') && (c < '0' || c > '9') {
			return ErrInvalidSymbol.Wrapf("%q holds %q, want only A-Z and 0-9, as in \"BTC\"", symbol, c)
		}
	}
	return nil
}

// Validate accepts a price that a feeder may report.
func (p SymbolPrice) Validate() error {
	if err := ValidateSymbol(p.Symbol); err != nil {
		return err
	}
	if p.Symbol == SymbolUSD {
		return ErrInvalidSymbol.Wrap("USD is always 1 and cannot be set")
	}
	if p.Price.IsNil() || !p.Price.IsPositive() || p.Price.GT(maxPrice) {
		return ErrInvalidPrice.Wrapf("%s at %s, want above 0 and at most 10^18", p.Symbol, p.Price)
	}
	return nil
}

// FormatPrice returns a price with no trailing zeros.
func FormatPrice(price math.LegacyDec) string {
	return strings.TrimSuffix(strings.TrimRight(price.String(), "0"), ".")
}
