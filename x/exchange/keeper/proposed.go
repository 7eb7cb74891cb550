package keeper

import (
	"context"

	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// noteProposal keeps the names of an open proposal's launches from instant launches.
func (k *Keeper) noteProposal(ctx context.Context, id uint64, launches []types.Launch) {
	for _, launch := range launches {
		for _, name := range launch.Names() {
			must.Do(k.store.Proposed.Set(ctx, collections.Join(name, id)))
			must.Do(k.store.ProposalNames.Set(ctx, collections.Join(id, name)))
		}
	}
}

// forgetProposal frees those names.
func (k *Keeper) forgetProposal(ctx context.Context, id uint64) {
	for _, key := range must.Get(must.Get(k.store.ProposalNames.Iterate(ctx, collections.NewPrefixedPairRange[uint64, string](id))).Keys()) {
		must.Do(k.store.Proposed.Remove(ctx, collections.Join(key.K2(), id)))
		must.Do(k.store.ProposalNames.Remove(ctx, key))
	}
}

// checkNotProposed reads only the proposals that named this market. x/gov calls no hook when a proposal
// is cancelled, so those are found, and dropped, here.
func (k *Keeper) checkNotProposed(ctx context.Context, launch types.Launch) error {
	for _, name := range launch.Names() {
		var cancelled []collections.Pair[string, uint64]
		err := k.store.Proposed.Walk(ctx, collections.NewPrefixedPairRange[string, uint64](name), func(key collections.Pair[string, uint64]) (bool, error) {
			if must.Get(k.with.Proposals.Has(ctx, key.K2())) {
				return true, types.ErrLaunchProposed.Wrapf("proposal %d would launch %s; wait until it has ended", key.K2(), name)
			}
			cancelled = append(cancelled, key)
			return false, nil
		})
		if err != nil {
			return err
		}
		for _, key := range cancelled {
			must.Do(k.store.Proposed.Remove(ctx, key))
			must.Do(k.store.ProposalNames.Remove(ctx, collections.Join(key.K2(), name)))
		}
	}
	return nil
}
