package types_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/exchange/types"
)

func pairOf(baseDecimals, quoteDecimals uint32) types.Market {
	return types.Market{
		Id: 1, Ticker: "A-B", Kind: types.MARKET_KIND_SPOT, Status: types.MARKET_STATUS_ACTIVE,
		BaseDenom: "base", QuoteDenom: "quote", BaseDecimals: baseDecimals, QuoteDecimals: quoteDecimals,
	}
}

func TestChooseGridNamesTheNearest(t *testing.T) {
	for _, test := range []struct{ tick, step, want string }{
		{"0.01", "0.00025", "a step of 0.0002 or 0.0003 with this tick, or a tick of 0.008 or 0.012 with this step"},
		{"0.00000001", "1", "a step of 100 with this tick, or a tick of 0.000001 with this step"},
		{"1", "0.0000015", "more than the 6 decimal places that A-B can count; the nearest that can be exact is a step of 0.000001 or 0.000002"},
		{"1e-30", "1", "the nearest that can be exact is a tick of 0.000001"},
		{"-1", "1", "must be above 0"},
		{"1", "1,000", "ambiguous"},
		{"1e19", "1", "must be at most"},
	} {
		m := pairOf(6, 6)
		err := m.ChooseGrid(test.tick, test.step)
		require.ErrorIs(t, err, types.ErrInvalidGrid)
		require.ErrorContains(t, err, test.want)
	}
}

var suggested = regexp.MustCompile(`(?:exact is|exact:|, or) a (tick|step) of ([0-9.]+)(?: or ([0-9.]+))?`)

// A grid is taken exactly when fractions say that it is whole, and each value that a refusal names is taken.
func TestChooseGridAgainstFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	isWhole := func(decimals uint32, factors ...string) bool {
		product := new(big.Rat).SetInt64(1)
		for _, text := range append(factors, fmt.Sprint("1e", decimals)) {
			factor, _ := new(big.Rat).SetString(text)
			product.Mul(product, factor)
		}
		return product.IsInt()
	}
	gap := func() string { return fmt.Sprintf("%de%d", 1+random.IntN(125), random.IntN(20)-14) }
	var taken, refused int
	for range 3000 {
		m, tick, step := pairOf(random.Uint32N(19), random.Uint32N(19)), gap(), gap()
		name := fmt.Sprint(m.BaseDecimals, m.QuoteDecimals, " ", tick, " ", step)
		err := m.ChooseGrid(tick, step)
		if isWhole(m.BaseDecimals, step) && isWhole(m.QuoteDecimals, tick, step) {
			taken++
			require.NoError(t, err, name)
			require.NoError(t, m.Validate(), name)
			price, err := m.ParsePrice(tick)
			require.NoError(t, err, name)
			size, err := m.ParseSize(step, 0)
			require.NoError(t, err, name)
			require.Equal(t, []any{m.TickSubticks, m.StepQuantums}, []any{price, size}, name)
			continue
		}
		refused++
		require.ErrorIs(t, err, types.ErrInvalidGrid, name)
		offers := suggested.FindAllStringSubmatch(err.Error(), -1)
		require.NotEmpty(t, offers, err.Error())
		for _, offer := range offers {
			for _, value := range offer[2:] {
				if terms := map[string]string{"tick": tick, "step": step}; value != "" {
					terms[offer[1]] = value
					require.NoError(t, m.ChooseGrid(terms["tick"], terms["step"]), "%s: %s", name, err)
				}
			}
		}
	}
	require.Greater(t, min(taken, refused), 500)
}
