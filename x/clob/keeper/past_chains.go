package keeper

import (
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/clob/types"
)

// importPastChains refuses to start a chain on which an earlier one's short-term transactions would run again.
func (k *Keeper) importPastChains(ctx sdk.Context, chains []types.PastChain, first int64) error {
	for _, chain := range chains {
		if chain.ChainId == ctx.ChainID() && first < chain.MinInitialHeight {
			return types.ErrInvalidGenesis.Wrapf("this state comes from a chain with the id %q, whose short-term transactions could run again at heights below %d; "+
				"give the genesis another chain_id, and run \"appd comet unsafe-reset-all\"", chain.ChainId, chain.MinInitialHeight)
		}
		k.env.Store(ctx).SetPastChain(chain)
	}
	return nil
}

// exportPastChains returns the earlier chains, and then this one.
func (k *Keeper) exportPastChains(ctx sdk.Context) []types.PastChain {
	earlier := slices.DeleteFunc(k.env.Store(ctx).PastChains(), func(chain types.PastChain) bool { return chain.ChainId == ctx.ChainID() })
	return append(earlier, types.PastChain{ChainId: ctx.ChainID(), MinInitialHeight: ctx.BlockHeight() + 1})
}
