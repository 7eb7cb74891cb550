package keeper

import (
	"fmt"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/base"
	"github.com/clobchain/clobchain/x/internal/state"
)

// checkBareDebts allows a negative balance only where a cross position or a claim stands behind it.
func (k *Keeper) checkBareDebts(ctx sdk.Context) error {
	l := k.read(ctx)
	for _, s := range base.Values(ctx, k.store.Subaccounts) {
		for _, balance := range s.Balances {
			if !balance.Available.IsNegative() {
				continue
			}
			if b := backing.Cross(l, &state.Account{Subaccount: s}, balance.Denom); b.Count() == 0 && b.Health().Equity.IsNegative() {
				return fmt.Errorf("%s owes %s%s and has no cross position", s.Id.Name(), b.Health().Debt(), balance.Denom)
			}
		}
	}
	return nil
}

// checkDebts values every backing, and so also checks the watch, which values only those whose alarm has sounded.
func (k *Keeper) checkDebts(ctx sdk.Context) error {
	l, debts := k.read(ctx), map[uint32]units.Amount{}
	for _, s := range base.Values(ctx, k.store.Subaccounts) {
		a, seen := &state.Account{Subaccount: s}, map[backing.ID]bool{}
		for _, p := range s.Positions {
			b := backing.Of(l, a, l.KnownMarket(p.MarketId))
			if p.Quantums == 0 || seen[b.ID] {
				continue
			}
			seen[b.ID] = true
			for _, share := range b.Debts() {
				debts[share.MarketID] = debts[share.MarketID].Add(share.Debt)
			}
		}
	}
	for _, s := range base.Values(ctx, k.store.MarketStates) {
		if s.WaitingDebt != debts[s.MarketId] {
			return fmt.Errorf("market %d counts %s of waiting debts, and its positions carry %s", s.MarketId, s.WaitingDebt, debts[s.MarketId])
		}
	}
	return k.checkBareDebts(ctx)
}
