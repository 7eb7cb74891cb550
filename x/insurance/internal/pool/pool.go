// Package pool is the arithmetic of a fund's shares: pure functions on plain values, with no store.
package pool

import (
	"math/big"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/insurance/types"
)

// Deposit mints the shares that amount buys, rounded down, and adds their cost, rounded up. Both favour
// the present holders. The cost is the whole amount unless a share is worth more than a base unit, so
// rounding takes less than one base unit from a depositor, however far the share price has been pushed.
func Deposit(f *types.Fund, amount math.Int) (shares, cost math.Int, err error) {
	if new(big.Int).Add(f.Balance.BigInt(), amount.BigInt()).BitLen() > types.MaxBalanceBits {
		return shares, cost, types.ErrDepositTooLarge.Wrapf("%s on a balance of %s%s; the sum must stay below 2^%d", amount, f.Balance, f.Denom, types.MaxBalanceBits)
	}
	if f.TotalShares.IsZero() {
		shares, cost = amount.MulRaw(types.SharesPerUnit), amount
	} else {
		mergeShares(f)
		minted := mulDivFloor(amount, f.TotalShares, f.Balance)
		if minted.Sign() == 0 {
			least := mulDivCeil(math.OneInt(), f.Balance, f.TotalShares)
			return shares, cost, types.ErrDepositTooSmall.Wrapf("got %s%s, want at least %s%s", amount, f.Denom, least, f.Denom)
		}
		shares = math.NewIntFromBigInt(minted)
		cost = math.NewIntFromBigInt(mulDivCeil(shares, f.Balance, f.TotalShares))
	}
	f.Balance, f.TotalShares = f.Balance.Add(cost), f.TotalShares.Add(shares)
	return shares, cost, nil
}

// Credit adds income. Where there are no shares it mints some to the fund itself, or the money would
// go to the next depositor. The balance cannot overflow, since the bank holds at least as much.
func Credit(f *types.Fund, amount math.Int) {
	if f.TotalShares.IsZero() {
		f.OwnShares = math.MinInt(amount, math.NewIntFromBigInt(largest(types.MaxBalanceBits))).MulRaw(types.SharesPerUnit)
		f.TotalShares = f.OwnShares
	}
	f.Balance = f.Balance.Add(amount)
}

// Debit takes at most the balance from a fund that has one. Emptying the fund voids every share.
func Debit(f *types.Fund, amount math.Int) {
	f.Balance = f.Balance.Sub(amount)
	if f.Balance.IsZero() {
		f.TotalShares, f.OwnShares = math.ZeroInt(), math.ZeroInt()
		f.Epoch, f.Merges = f.Epoch+1, 0
	}
}

// Value is what a holding would pay now. It rounds down, and the remainder stays with the other holders.
func Value(f types.Fund, h types.Holding) sdk.Coin {
	if h.Epoch != f.Epoch || f.TotalShares.IsZero() {
		return sdk.Coin{Denom: f.Denom, Amount: math.ZeroInt()}
	}
	return sdk.Coin{Denom: f.Denom, Amount: math.NewIntFromBigInt(mulDivFloor(f.Recount(h).Shares, f.Balance, f.TotalShares))}
}

// Redeem burns a holding's shares and takes out their value.
func Redeem(f *types.Fund, h types.Holding) sdk.Coin {
	payout := Value(*f, h)
	if h.Epoch == f.Epoch {
		f.TotalShares = f.TotalShares.Sub(f.Recount(h).Shares)
		Debit(f, payout.Amount)
	}
	return payout
}

func mulDivFloor(a, b, divisor math.Int) *big.Int {
	product := new(big.Int).Mul(a.BigInt(), b.BigInt())
	return product.Quo(product, divisor.BigInt())
}

func mulDivCeil(a, b, divisor math.Int) *big.Int {
	product := new(big.Int).Mul(a.BigInt(), b.BigInt())
	product.Add(product, divisor.SubRaw(1).BigInt())
	return product.Quo(product, divisor.BigInt())
}

// largest returns 2^bits - 1.
func largest(bits uint) *big.Int {
	one := big.NewInt(1)
	return new(big.Int).Sub(new(big.Int).Lsh(one, bits), one)
}
