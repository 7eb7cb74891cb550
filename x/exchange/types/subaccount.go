package types

import (
	"cmp"
	"strconv"
	"strings"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
)

// ValidateAddress accepts an account address in its one canonical spelling. State is keyed by that
// text, so the upper-case spelling that bech32 also allows would make a second owner.
func ValidateAddress(address string) error {
	if _, err := sdk.AccAddressFromBech32(address); err != nil {
		return ErrInvalidSubaccount.Wrapf("address %.100q: %.200s", address, err)
	}
	if address != strings.ToLower(address) {
		return ErrInvalidSubaccount.Wrapf("address %s must be in lower case", address)
	}
	return nil
}

// Validate checks the owner's address.
func (id SubaccountId) Validate() error { return ValidateAddress(id.Owner) }

// Name returns the id as messages show it: owner/number.
func (id SubaccountId) Name() string {
	return id.Owner + "/" + strconv.FormatUint(uint64(id.Number), 10)
}

// Compare orders ids by owner, then number.
func (id SubaccountId) Compare(other SubaccountId) int {
	return cmp.Or(cmp.Compare(id.Owner, other.Owner), cmp.Compare(id.Number, other.Number))
}

// Balance returns the balance in a denom, or nil.
func (s *Subaccount) Balance(denom string) *Balance {
	for _, b := range s.Balances {
		if b.Denom == denom {
			return b
		}
	}
	return nil
}

// Available returns what no order holds of a denom.
func (s *Subaccount) Available(denom string) units.Amount {
	if b := s.Balance(denom); b != nil {
		return b.Available
	}
	return units.Amount{}
}

// Position returns what the subaccount has in a derivative market, or nil.
func (s *Subaccount) Position(marketID uint32) *Position {
	for _, p := range s.Positions {
		if p.MarketId == marketID {
			return p
		}
	}
	return nil
}

// Reducible returns how much an order of this side could close in a market.
func (s *Subaccount) Reducible(marketID uint32, side Side) units.Quantums {
	if p := s.Position(marketID); p != nil && p.ClosingSide() == side {
		return p.AbsQuantums()
	}
	return 0
}

// HasExposure reports whether any position has a size.
func (s *Subaccount) HasExposure() bool {
	for _, p := range s.Positions {
		if p.Quantums != 0 {
			return true
		}
	}
	return false
}
