package types_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

func TestDiscountedFeeRoundsOnTheRunningTotal(t *testing.T) {
	var total units.Amount
	var credit uint32
	for range 1000 {
		var fee units.Amount
		fee, credit = types.DiscountedFee(units.New(1000), 100, 75_000, credit)
		total = total.Add(fee)
	}
	require.Equal(t, units.New(93), total, "92.5 ppm of 1,000,000, rounded up once")

	rebate, _ := types.DiscountedFee(units.New(1_000_000), -200, 500_000, 0)
	require.Equal(t, units.New(-200), rebate)
}

func TestRebateIsCutToWhatTheTakerLeaves(t *testing.T) {
	require.Equal(t, units.New(-3), types.CoveredFee(units.New(-4), units.New(5), 400_000))
	require.Equal(t, units.New(-2), types.CoveredFee(units.New(-2), units.New(5), 400_000))
	require.Equal(t, units.New(0), types.CoveredFee(units.New(-2), units.New(0), 0))
	require.Equal(t, units.New(7), types.CoveredFee(units.New(7), units.New(0), 0))
}

// For any rates that a market may have and any discount, fill after fill: the whole rebate is covered, and
// no fee takes more than the fill released of its hold.
func TestDiscountsLeaveRebatesAndHoldsCovered(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	upTo := func(most units.Ppm) units.Ppm { // often at either end
		return min(max(units.Ppm(random.Int32N(int32(most*3/2+1)))-most/4, 0), most)
	}
	for range 2000 {
		m := types.Market{TakerFeePpm: upTo(100_000 >> random.IntN(12)), RelayerSharePpm: upTo(units.OneMillion)}
		m.MakerFeePpm = -upTo(units.Ppm(int64(m.TakerFeePpm) * int64(units.OneMillion-m.RelayerSharePpm) / units.OneMillion))
		relayed := m.RelayerSharePpm * units.Ppm(random.IntN(2))
		discount := min(upTo(units.OneMillion), m.MaxTakerDiscount(relayed))
		rest, credit := units.Pow2(50), uint32(0)
		for range 20 {
			value := units.New(1 + random.Int64N(1<<random.IntN(40)))
			held, _ := types.Fee(rest, m.TakerFeePpm, credit)
			var fee units.Amount
			fee, credit = types.DiscountedFee(value, m.TakerFeePpm, discount, credit)
			rest = rest.Sub(value)
			stillHeld, _ := types.Fee(rest, m.TakerFeePpm, credit)
			rebate, _ := types.Fee(value, m.MakerFeePpm, 0)
			if fee.Sub(relayed.OfFloor(fee)).Add(rebate).IsNegative() || fee.Add(stillHeld).GT(held) {
				t.Fatalf("rates %d and %d, share %d, discount %d, value %s: fee %s, rebate %s, hold from %s to %s",
					m.MakerFeePpm, m.TakerFeePpm, relayed, discount, value, fee, rebate, held, stillHeld)
			}
		}
	}
}
