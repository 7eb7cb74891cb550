package units_test

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/units"
)

func TestParseDecimal(t *testing.T) {
	for text, want := range map[string]int64{
		"0.5": 5000, ".5": 5000, "5.": 50000, " +19990 ": 199900000, "-0.0001": -1, "1.50000000": 15000, "1E-04": 1, "2e3": 20000000, "007": 70000,
	} {
		got, err := units.ParseDecimal(text, 4)
		require.NoError(t, err, text)
		require.Equal(t, units.New(want), got, text)
	}
	for text, want := range map[string]string{
		"1,000": "ambiguous", "0,5": "ambiguous", "0.00001": "more than 4 decimal places", "1e99": "too large",
		"": "not a number", ".": "not a number", "1.2.3": "not a number", "0x10": "not a number", "1_000": "not a number",
		"NaN": "not a number", "1 000": "not a number", "1e9999": "not a number", strings.Repeat("9", 1000): "too long",
	} {
		_, err := units.ParseDecimal(text, 4)
		require.ErrorContains(t, err, want, text)
	}
}

func TestDecimalsAgreeWithRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		a := units.New(random.Int64() >> random.IntN(63)).Mul(units.Pow10(random.IntN(40)))
		if random.IntN(2) == 0 {
			a = a.Neg()
		}
		decimals := random.IntN(34)
		text := a.Decimal(decimals)
		require.Regexp(t, `^-?(0|[1-9][0-9]*)(\.[0-9]*[1-9])?$`, text)
		exact, ok := new(big.Rat).SetString(text)
		require.True(t, ok)
		require.Zero(t, exact.Cmp(new(big.Rat).SetFrac(a.BigInt(), units.Pow10(decimals).BigInt())), text)

		back, err := units.ParseDecimal(text, decimals)
		require.NoError(t, err)
		require.Equal(t, a, back)

		fewer := random.IntN(decimals + 1)
		floor, whole, err := units.ParseDecimalFloor(text, fewer)
		require.NoError(t, err)
		lost := units.Pow10(decimals - fewer)
		require.Equal(t, a.DivFloor(lost), floor, text)
		require.Equal(t, floor.Mul(lost) == a, whole, text)
	}
}

func TestPercent(t *testing.T) {
	for text, want := range map[string]units.Ppm{"1%": 10_000, "0.0001%": 1, "0": 0, "1.50 %": 15_000} {
		got, err := units.ParsePercent(text)
		require.NoError(t, err, text)
		require.Equal(t, want, got)
	}
	for text, want := range map[string]string{"0.01": "ambiguous", "100%": "below 100%", "-1%": "from 0%", "%": "not a number"} {
		_, err := units.ParsePercent(text)
		require.ErrorContains(t, err, want, text)
	}
	require.Equal(t, "-0.02%", units.Ppm(-200).Percent())
}
