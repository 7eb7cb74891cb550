package trading

import (
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/testkit/fuzz"
)

func FuzzSpansAndWholeNumbers(f *testing.F) {
	const limit = 95 * day
	fuzz.Run(f, 2000, []string{"30s", "1h30m", "7d", "94D 23h", "1.5m", "4294967295", "7"}, func(t *testing.T, text string) {
		if seconds, err := parseSeconds("span", text, limit); err == nil {
			require.True(t, seconds >= 1 && seconds <= limit, text)
			again, err := parseSeconds("span", formatSeconds(seconds), limit)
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
