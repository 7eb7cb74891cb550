package keeper

import (
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// PayOutFees sends all that the fee account has of some denoms to a module. No Ledger may be open, and
// on an error the caller must drop ctx's writes.
func (k *Keeper) PayOutFees(ctx context.Context, toModule string, denoms []string) (paid sdk.Coins, err error) {
	for _, denom := range denoms {
		if amount := k.store.Fee(ctx, denom); amount.IsPositive() {
			k.store.SetFee(ctx, denom, units.Amount{})
			paid = paid.Add(sdk.NewCoin(denom, amount.Int()))
		}
	}
	if paid.IsZero() {
		return nil, nil
	}
	return paid, k.with.Bank.SendCoinsFromModuleToModule(ctx, types.ModuleName, toModule, paid)
}
