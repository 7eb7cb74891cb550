package trading

import (
	"math/big"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/internal/testkit/fuzz"
	"github.com/clobchain/clobchain/units"
)

func FuzzSpansAndWholeNumbers(f *testing.F) {
	const limit = 95 * day
	fuzz.Run(f, 2000, []string{"30s", "1h30m", "7d", "94D 23h", "1.5m", "4294967295", "7"}, func(t *testing.T, text string) {
		if seconds, err := parseSeconds("span", text, limit); err == nil {
			require.True(t, seconds >= 1 && seconds <= limit, text)
			again, err := parseSeconds("span", human.Span(seconds), limit)
			require.NoError(t, err)
			require.Equal(t, seconds, again)
		}
		if n, err := parseWhole[uint32]("number", text); err == nil {
			want, ok := new(big.Rat).SetString(strings.TrimSpace(text))
			require.True(t, ok, text)
			require.Equal(t, want.RatString(), strconv.FormatUint(uint64(n), 10))
		}
	})
}

func FuzzRatesAndTimes(f *testing.F) {
	fuzz.Run(f, 2000, []string{"-0.02%", "100%", "1.5x", "-18", "2030-01-31t00:00:00+02:00"}, func(t *testing.T, text string) {
		requireRead := func(n, one int64, suffix string) {
			want, ok := new(big.Rat).SetString(strings.TrimRight(strings.Join(strings.Fields(text), ""), suffix))
			require.True(t, ok, text)
			require.Zero(t, want.Cmp(big.NewRat(n, one)), "%q was read as %d", text, n)
		}
		if rate, err := parseRate("rate", text); err == nil {
			requireRead(int64(rate.Ppm), units.OneMillion/100, "%")
		}
		if discount, err := parseDiscount(text); err == nil {
			requireRead(int64(discount), units.OneMillion/100, "%")
		}
		if multiplier, err := parseMultiplier("multiplier", text); err == nil {
			requireRead(int64(multiplier), units.OneMillion, "xX")
		}
		if start, err := parsePoolStart(text); err == nil && start > 0 {
			again, err := parsePoolStart(time.Unix(start, 0).UTC().Format(time.RFC3339))
			require.NoError(t, err)
			require.Equal(t, start, again)
		}
	})
}
