package units_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/clobchain/clobchain/units"
)

func drawAmount(t *rapid.T, label string) (units.Amount, *big.Int) {
	n := new(big.Int).SetBytes(rapid.SliceOfN(rapid.Byte(), 0, 32).Draw(t, label))
	n.SetBit(n, 255, 0)
	if rapid.Bool().Draw(t, label+" is negative") {
		n.Neg(n)
	}
	a, ok := units.FromBigInt(n)
	require.True(t, ok)
	return a, n
}

func TestAmountAgreesWithBigInt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, x := drawAmount(t, "a")
		b, y := drawAmount(t, "b")
		agrees := func(want *big.Int, got func() units.Amount) {
			if want.BitLen() > 255 {
				require.PanicsWithValue(t, units.ErrOverflow, func() { got().Abs() })
				return
			}
			require.Equal(t, want.String(), got().String())
		}
		agrees(new(big.Int).Add(x, y), func() units.Amount { return a.Add(b) })
		agrees(new(big.Int).Sub(x, y), func() units.Amount { return a.Sub(b) })
		agrees(new(big.Int).Mul(x, y), func() units.Amount { return a.Mul(b) })
		require.Equal(t, x.Cmp(y), a.Cmp(b))
		if y.Sign() > 0 {
			agrees(new(big.Int).Div(x, y), func() units.Amount { return a.DivFloor(b) })
			ceil := new(big.Int).Div(new(big.Int).Neg(x), y)
			agrees(ceil.Neg(ceil), func() units.Amount { return a.DivCeil(b) })
			require.Equal(t, a, a.ShareFloor(b, b))
		}
	})
}

func TestAmountEncodesLikeMathInt(t *testing.T) {
	check := func(t require.TestingT, a units.Amount) {
		want, err := a.Int().Marshal()
		require.NoError(t, err)
		got := make([]byte, a.Size())
		_, err = a.MarshalTo(got)
		require.NoError(t, err)
		require.Equal(t, string(want), string(got))

		var back units.Amount
		require.NoError(t, back.Unmarshal(got))
		require.Equal(t, a, back)
		text, err := a.Int().MarshalJSON()
		require.NoError(t, err)
		require.NoError(t, back.UnmarshalJSON(text))
		require.Equal(t, a, back)
	}
	for n := range 77 {
		check(t, units.Pow10(n))
		check(t, units.New(1).Sub(units.Pow10(n)))
	}
	rapid.Check(t, func(t *rapid.T) {
		a, _ := drawAmount(t, "a")
		check(t, a)
	})
}

func TestAmountRefusesOtherText(t *testing.T) {
	for _, text := range []string{"-", "1.5", "0x10", "1e3", " 1", new(big.Int).Lsh(big.NewInt(1), 255).String()} {
		require.Error(t, new(units.Amount).Unmarshal([]byte(text)), text)
	}
}
