package keeper

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"cosmossdk.io/collections"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/insurance/types"
)

// CheckInvariants verifies that the bank holds exactly the funds' money, that every share has one
// owner, and that the indexes agree with the redemptions. It reads the whole store.
func (k *Keeper) CheckInvariants(ctx sdk.Context) error {
	state := k.ExportGenesis(ctx)
	if err := state.CheckShares(); err != nil {
		return types.ErrCorruptState.Wrap(err.Error())
	}
	err := errors.Join(
		k.checkBank(ctx, state.Funds),
		checkIndex(ctx, "due time", k.byDueTime, state.Redemptions, func(r types.Redemption) dueKey {
			return collections.Join(r.DueTime, r.Id)
		}),
		checkIndex(ctx, "owner", k.byOwner, state.Redemptions, func(r types.Redemption) ownerKey {
			return collections.Join(sdk.MustAccAddressFromBech32(r.Holding.Owner), r.Id)
		}),
	)
	if err != nil {
		return types.ErrCorruptState.Wrap(err.Error())
	}
	return nil
}

func (k *Keeper) checkBank(ctx context.Context, funds []types.Fund) error {
	address := k.accounts.GetModuleAddress(types.ModuleName)
	held := k.bank.GetAllBalances(ctx, address)
	owed := map[string]*big.Int{}
	for _, coin := range held {
		owed[coin.Denom] = new(big.Int)
	}
	for _, fund := range funds {
		if owed[fund.Denom] == nil {
			owed[fund.Denom] = new(big.Int)
		}
		owed[fund.Denom].Add(owed[fund.Denom], fund.Balance.BigInt())
	}
	for _, denom := range slices.Sorted(maps.Keys(owed)) {
		if amount := held.AmountOf(denom); amount.BigInt().Cmp(owed[denom]) != 0 {
			return fmt.Errorf("module account %s has %s%s in the bank, but the funds add up to %s%s", address, amount, denom, owed[denom], denom)
		}
	}
	return nil
}

func checkIndex[K any](ctx context.Context, name string, index collections.KeySet[K], all []types.Redemption, keyOf func(types.Redemption) K) error {
	for _, r := range all {
		found, err := index.Has(ctx, keyOf(r))
		if err != nil {
			return err
		}
		if !found {
			return fmt.Errorf("redemption %d is missing from the index by %s", r.Id, name)
		}
	}
	entries := 0
	if err := index.Walk(ctx, nil, func(K) (bool, error) { entries++; return false, nil }); err != nil {
		return err
	}
	if entries != len(all) {
		return fmt.Errorf("the index by %s has %d entries for %d redemptions", name, entries, len(all))
	}
	return nil
}
