package pool_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"cosmossdk.io/math"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/insurance/internal/pool"
	"github.com/clobchain/clobchain/x/insurance/types"
)

func TestShareArithmeticIsFairAtEverySize(t *testing.T) {
	merged := 0
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		fund := types.NewFund("BTC-USD", "aeth")
		var holdings []types.Holding
		for range 40 {
			amount := math.NewIntFromBigInt(new(big.Int).Lsh(big.NewInt(1+rng.Int64N(1000)), rng.UintN(116)))
			switch rng.IntN(4) {
			case 0:
				pool.Credit(&fund, amount)
			case 1:
				if fund.Balance.GT(amount) {
					pool.Debit(&fund, fund.Balance.Sub(amount))
				}
			default:
				before := fund
				shares, cost, err := pool.Deposit(&fund, amount)
				if err != nil {
					require.Equal(t, before, fund, "seed %d", seed)
					tooLarge := fund.Balance.Add(amount).BigInt().BitLen() > types.MaxBalanceBits
					require.True(t, tooLarge || types.ErrDepositTooSmall.Is(err), "seed %d: %s", seed, err)
					continue
				}
				for _, old := range holdings {
					require.True(t, pool.Value(before, old).Amount.Sub(pool.Value(fund, old).Amount).Abs().LTE(math.OneInt()), "seed %d: a deposit moved another's value", seed)
				}
				h := types.Holding{Epoch: fund.Epoch, Merges: fund.Merges, Shares: shares}
				loss := cost.Sub(pool.Value(fund, h).Amount)
				require.True(t, cost.LTE(amount) && !loss.IsNegative() && loss.LTE(math.OneInt()), "seed %d: lost %s", seed, loss)
				holdings = append(holdings, h)
			}
		}
		left, merges := fund.Balance, fund.Merges
		for _, h := range holdings {
			left = left.Sub(pool.Redeem(&fund, h).Amount)
		}
		require.True(t, left.Equal(fund.Balance), "seed %d", seed)
		if merges > 0 {
			merged++
			// Counted in shares: later income raises what these are worth, as it does for every share.
			ownerless := fund.TotalShares.Sub(fund.OwnShares).Int64()
			require.True(t, ownerless >= 0 && ownerless <= int64(len(holdings)+2), "seed %d: %d shares have no owner, which is more than one for each rounding", seed, ownerless)
			continue
		}
		require.True(t, fund.TotalShares.Equal(fund.OwnShares), "seed %d", seed)
		require.Equal(t, fund.OwnShares.IsZero(), left.IsZero(), "seed %d", seed)
	}
	require.Positive(t, merged, "no run diluted its shares enough for a merge")
}
