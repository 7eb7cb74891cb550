package types

import (
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/testkit/fuzz"
)

func FuzzGrid(f *testing.F) {
	m := Market{PriceDecimals: 6, SizeDecimals: 9, QuoteDecimals: 6}
	fuzz.Run(f, 2000, []string{"0.01/0.001", "1/1e-4", "0.000025/40", "4611686018427387904/0.000000001"}, func(t *testing.T, text string) {
		tickText, stepText, _ := strings.Cut(text, "/")
		if _, _, err := m.parseGrid(tickText, stepText); err != nil {
			require.ErrorIs(t, err, ErrInvalidGrid)
			return
		}
		value := big.NewRat(1_000_000, 1)
		for _, part := range []string{tickText, stepText} {
			n, ok := new(big.Rat).SetString(strings.TrimSpace(part))
			require.True(t, ok && n.Sign() > 0, text)
			value.Mul(value, n)
		}
		require.True(t, value.IsInt(), "a tick times a step of %q is %s quote units", text, value)
	})
}
