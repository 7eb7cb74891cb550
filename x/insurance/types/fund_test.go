package types_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"cosmossdk.io/math"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/insurance/types"
)

func TestShareArithmeticIsFairAtEverySize(t *testing.T) {
	diluted := 0
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		fund := types.NewFund("BTC-USD", "aeth")
		var holdings []types.Holding
		for range 40 {
			amount := math.NewIntFromBigInt(new(big.Int).Lsh(big.NewInt(1+rng.Int64N(1000)), rng.UintN(116)))
			switch rng.IntN(4) {
			case 0:
				fund.Credit(amount)
			case 1:
				if fund.Balance.GT(amount) {
					fund.Debit(fund.Balance.Sub(amount))
				}
			default:
				before := fund
				shares, cost, err := fund.Deposit(amount)
				if err != nil {
					require.Equal(t, before, fund, "seed %d", seed)
					if types.ErrDepositTooLarge.Is(err) && fund.Balance.Add(amount).BigInt().BitLen() <= types.MaxBalanceBits {
						diluted++
					}
					continue
				}
				h := types.Holding{Epoch: fund.Epoch, Shares: shares}
				loss := cost.Sub(fund.Value(h).Amount)
				require.True(t, cost.LTE(amount) && !loss.IsNegative() && loss.LTE(math.OneInt()), "seed %d: lost %s", seed, loss)
				holdings = append(holdings, h)
			}
		}
		left := fund.Balance
		for _, h := range holdings {
			left = left.Sub(fund.Redeem(h).Amount)
		}
		require.True(t, left.Equal(fund.Balance), "seed %d", seed)
		require.True(t, fund.TotalShares.Equal(fund.OwnShares), "seed %d", seed)
		require.Equal(t, fund.OwnShares.IsZero(), left.IsZero(), "seed %d", seed)
	}
	require.Positive(t, diluted, "no run reached the limit on shares")
}
