package types

import (
	"fmt"
	"math/big"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
)

// DefaultGenesis has no funds.
func DefaultGenesis() *GenesisState {
	return &GenesisState{Params: DefaultParams()}
}

// NewGenesisFund returns a fund that owns all its shares. The bank's genesis must give the balance
// to the module account.
func NewGenesisFund(ticker string, balance sdk.Coin) Fund {
	fund := NewFund(ticker, balance.Denom)
	fund.Balance, fund.OwnShares = balance.Amount, balance.Amount.MulRaw(SharesPerUnit)
	fund.TotalShares = fund.OwnShares
	return fund
}

// Validate checks all that can be checked without the bank.
func (g GenesisState) Validate() error {
	if err := g.Params.Validate(); err != nil {
		return err
	}
	if err := g.CheckShares(); err != nil {
		return ErrInvalidGenesis.Wrap(err.Error())
	}
	return nil
}

// CheckShares verifies that every entry is well formed and unique, and that every share has one owner.
func (g GenesisState) CheckShares() error {
	funds := shareLedger{}
	for _, f := range g.Funds {
		if err := funds.open(f); err != nil {
			return fmt.Errorf("fund %s in %s: %w", f.Ticker, f.Denom, err)
		}
	}
	held := map[[3]string]bool{}
	for _, h := range g.Holdings {
		if err := funds.add(h); err != nil {
			return fmt.Errorf("holding of %q: %w", h.Owner, err)
		}
		key := [3]string{h.Owner, h.Ticker, h.Denom}
		if held[key] {
			return fmt.Errorf("%s has two holdings of fund %s in %s", h.Owner, h.Ticker, h.Denom)
		}
		held[key] = true
	}
	ids := map[uint64]bool{}
	for _, r := range g.Redemptions {
		if r.Id == 0 || r.Id > g.LastRedemptionId || ids[r.Id] {
			return fmt.Errorf("redemption %d: want a unique id from 1 to last_redemption_id, %d", r.Id, g.LastRedemptionId)
		}
		ids[r.Id] = true
		if err := funds.add(r.Holding); err != nil {
			return fmt.Errorf("redemption %d: %w", r.Id, err)
		}
	}
	for _, f := range g.Funds {
		owned := funds[[2]string{f.Ticker, f.Denom}].owned
		// A merge leaves each holder's fraction of a share with no owner. Together they were then worth less than a unit.
		ownerless, most := new(big.Int).Sub(f.TotalShares.BigInt(), owned), new(big.Int)
		if f.Merges > 0 {
			most.SetInt64(SharesPerUnit - 1)
		}
		if ownerless.Sign() < 0 || ownerless.Cmp(most) > 0 {
			return fmt.Errorf("fund %s in %s has %s shares, but its owners have %s", f.Ticker, f.Denom, f.TotalShares, owned)
		}
	}
	return nil
}

// shareLedger sums the shares of each fund's current epoch, by ticker and denom.
type shareLedger map[[2]string]shareCount

type shareCount struct {
	fund  Fund
	owned *big.Int
}

func (l shareLedger) open(f Fund) error {
	if err := ValidateFundID(f.Ticker, f.Denom); err != nil {
		return err
	}
	for _, n := range []math.Int{f.Balance, f.TotalShares, f.OwnShares} {
		if n.IsNil() || n.IsNegative() {
			return ErrInvalidAmount.Wrapf("got %s; balance, total_shares and own_shares must each be 0 or more", n)
		}
	}
	if f.Balance.IsZero() != f.TotalShares.IsZero() {
		return fmt.Errorf("a balance of %s with %s shares; want both or neither to be 0", f.Balance, f.TotalShares)
	}
	key := [2]string{f.Ticker, f.Denom}
	if _, found := l[key]; found {
		return ErrFundExists
	}
	l[key] = shareCount{fund: f, owned: f.OwnShares.BigInt()}
	return nil
}

func (l shareLedger) add(h Holding) error {
	if owner, err := sdk.AccAddressFromBech32(h.Owner); err != nil || owner.String() != h.Owner {
		return fmt.Errorf("owner %q is not a lower-case address of this chain", h.Owner)
	}
	if err := validatePositive("shares", h.Shares); err != nil {
		return err
	}
	count, found := l[[2]string{h.Ticker, h.Denom}]
	switch {
	case !found:
		return ErrFundNotFound.Wrapf("%s in %s", h.Ticker, h.Denom)
	case h.Epoch > count.fund.Epoch:
		return fmt.Errorf("epoch %d is after the fund's, %d", h.Epoch, count.fund.Epoch)
	case h.Epoch < count.fund.Epoch:
	case h.Merges > count.fund.Merges:
		return fmt.Errorf("%d merges are more than the fund's %d", h.Merges, count.fund.Merges)
	default:
		count.owned.Add(count.owned, count.fund.Recount(h).Shares.BigInt())
	}
	return nil
}
