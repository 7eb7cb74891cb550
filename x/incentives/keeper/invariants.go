package keeper

import (
	"fmt"

	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"

	"github.com/clobchain/clobchain/internal/must"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/incentives/types"
)

// Invariants returns the module's checks, for the exchange's Invariants query.
func (k *Keeper) Invariants() []exchange.Invariant {
	return []exchange.Invariant{
		{Name: "the rewards being paid out equal their bank balance", Check: k.checkBalance},
		{Name: "traders' points add up to those of their reward pools", Check: k.checkPoints},
	}
}

// checkBalance is the invariant that the module's account holds what is left of the payouts, exactly.
func (k *Keeper) checkBalance(ctx sdk.Context) error {
	var left sdk.Coins
	for _, payout := range must.Get(k.progress.Get(ctx)).Payouts {
		left = left.Add(payout.Left...)
	}
	if held := k.with.Bank.GetAllBalances(ctx, authtypes.NewModuleAddress(types.ModuleName)); !held.Equal(left) {
		return fmt.Errorf("the module's account holds %q, and %q is left of the payouts", held, left)
	}
	return nil
}

// checkPoints is the invariant that traders' points add up to those of their pools, and that each payout
// can pay its own. It reads the whole state.
func (k *Keeper) checkPoints(ctx sdk.Context) error { return k.ExportGenesis(ctx).Validate() }
