package arith_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
)

// dice draws values of every magnitude that the exchange accepts.
type dice struct{ *rand.Rand }

// forSeeds runs a property on many seeded inputs, and names the seed that breaks it.
func forSeeds(t *testing.T, property func(d dice)) {
	t.Helper()
	var seed uint64
	defer func() {
		if t.Failed() {
			t.Logf("seed %d", seed)
		}
	}()
	for seed = range uint64(1000) {
		property(dice{rand.New(rand.NewPCG(seed, 0))})
	}
}

// upTo returns a number from 1 to 2^bits, with each length as likely.
func (d dice) upTo(bits uint) uint64 { return 1 + d.Uint64N(1<<(1+d.UintN(bits))) }

func (d dice) market() *types.Market {
	return &types.Market{QuoteDecimals: d.Uint32N(19), SizeDecimals: d.Uint32N(13), PriceDecimals: d.Uint32N(9), MaintenanceMarginPpm: units.Ppm(d.upTo(19))}
}

func (d dice) position(m *types.Market) *types.Position {
	p, size := &types.Position{}, units.Quantums(d.upTo(62))
	value := m.Value(size, units.Subticks(d.upTo(62)))
	arith.Open(p, types.SIDE_BUY+types.Side(d.IntN(2)), size, value, types.MarginCeil(value, uint32(d.upTo(7))))
	return p
}

// exact returns the product of some amounts, divided by another.
func exact(divisor units.Amount, factors ...units.Amount) *big.Rat {
	product := big.NewInt(1)
	for _, factor := range factors {
		product.Mul(product, factor.BigInt())
	}
	return new(big.Rat).SetFrac(product, divisor.BigInt())
}

// requireBelow shows that got is at most want, and less than so many units from it.
func requireBelow(t *testing.T, want *big.Rat, got units.Amount, within int64) {
	t.Helper()
	gap := new(big.Rat).Sub(want, new(big.Rat).SetInt(got.BigInt()))
	require.True(t, gap.Sign() >= 0 && gap.Cmp(big.NewRat(within, 1)) < 0, "got %s, want %s", got, want.FloatString(3))
}

func TestClosingInPartsPaysTheWholeAndNeverRunsAhead(t *testing.T) {
	forSeeds(t, func(d dice) {
		m := d.market()
		p := d.position(m)
		owed, sign := p.Margin.Sub(p.EntryCost), units.New(p.Quantums/int64(p.AbsQuantums()))
		for p.Quantums != 0 {
			size := min(units.Quantums(d.upTo(62)), p.AbsQuantums())
			value := m.Value(size, units.Subticks(d.upTo(62)))
			share := exact(p.AbsQuantums().Amount(), p.Margin.Sub(p.EntryCost), size.Amount())
			payout := arith.Close(p, size, value).Sub(value.Mul(sign))
			requireBelow(t, share, payout, 2)
			owed = owed.Sub(payout)
		}
		require.Equal(t, []string{"0", "0", "0"}, []string{owed.String(), p.Margin.String(), p.EntryCost.String()})
	})
}

func TestValuationRoundsAgainstTheHolder(t *testing.T) {
	forSeeds(t, func(d dice) {
		m := d.market()
		p, mark := d.position(m), units.NewUint(d.upTo(62)).Mul(units.NewUint(d.upTo(30)))
		v := arith.ValueAt(p, m, mark, p.FundingIndex)
		scale := units.Pow10(int(m.SizeDecimals+m.PriceDecimals) + types.NanotickDecimals)
		requireBelow(t, exact(scale, units.New(p.Quantums), mark, units.Pow10(int(m.QuoteDecimals))), v.Profit.Add(p.EntryCost), 1)
	})
}

func TestLiquidationPricePartsHealthyFromUnhealthy(t *testing.T) {
	checked := 0
	forSeeds(t, func(d dice) {
		m := d.market()
		p := d.position(m)
		price := arith.PriceAtMargin(p, m, p.Margin, m.MaintenanceMarginPpm)
		// Far enough from the price to outweigh rounding: four quote units of value, and two nanoticks.
		nudge := m.PriceFloor(units.New(4), p.AbsQuantums().Amount()).Add(units.New(2))
		if !price.GT(nudge) {
			return
		}
		healthy := func(mark units.Amount) bool {
			v := arith.ValueAt(p, m, mark, p.FundingIndex)
			return !p.Margin.Add(v.Profit).LT(v.MaintenanceMargin(m))
		}
		require.Equal(t, p.Quantums > 0, healthy(price.Add(nudge)))
		require.Equal(t, p.Quantums < 0, healthy(price.Sub(nudge)))
		checked++
	})
	require.Greater(t, checked, 500)
}

func TestFeesOfManyFillsAreThoseOfOne(t *testing.T) {
	forSeeds(t, func(d dice) {
		rate, million := units.Ppm(d.upTo(16)), units.New(units.OneMillion)
		var total, paid units.Amount
		var credit uint32
		for range 10 {
			value := units.NewUint(d.upTo(62))
			var fee units.Amount
			fee, credit = types.Fee(value, rate, credit)
			total, paid = total.Add(value), paid.Add(fee)
			require.False(t, fee.IsNegative())
			requireBelow(t, exact(million, total, units.New(-int64(rate))), paid.Neg(), 1)

			rebate, _ := types.Fee(value, -rate, credit)
			requireBelow(t, exact(million, value, units.New(int64(rate))), rebate.Neg(), 1)
		}
	})
}

func TestFundingMakesAndLosesNothing(t *testing.T) {
	forSeeds(t, func(d dice) {
		m, index := d.market(), units.NewUint(d.upTo(62)).Sub(units.NewUint(d.upTo(62)))
		sizes := []int64{int64(d.upTo(60)), int64(d.upTo(60)), -int64(d.upTo(60))}
		var paidOut, kept units.Amount
		for _, size := range append(sizes, -sizes[0]-sizes[1]-sizes[2]) {
			received, remainder := arith.FundingFloor(&types.Position{Quantums: size}, m, index)
			requireBelow(t, exact(m.NanoDivisor(), units.New(-size), index, m.Multiplier()), received, 1)
			paidOut, kept = paidOut.Add(received), kept.Add(remainder)
		}
		require.Equal(t, paidOut.Neg().Mul(m.NanoDivisor()), kept)
	})
}

func TestFundingRateIsTheCappedMeanOfEachSecond(t *testing.T) {
	params, capped := types.DefaultParams(), 0
	forSeeds(t, func(d dice) {
		var average types.TimeAverage
		var premium, sum units.Amount
		for second := range int64(3600) {
			if d.IntN(1200) == 0 {
				premium = arith.Premium(units.New(970_000+d.Int64N(60_000)), units.New(1_000_000))
				arith.Sample(&average, premium, second)
			}
			sum = sum.Add(premium)
		}
		want := exact(units.New(3600*24), sum.Add(units.Pow10(14).Mul(units.New(3600))))
		if limit := big.NewRat(625e12, 1); new(big.Rat).Abs(want).Cmp(limit) > 0 {
			want, capped = limit.Mul(limit, big.NewRat(int64(want.Sign()), 1)), capped+1
		}
		requireBelow(t, want, arith.FundingRate(&params, average, 3600), 1)
	})
	require.Positive(t, capped)
}
