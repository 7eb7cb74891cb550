package keeper

import (
	"context"
	"math/big"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/oracle/types"
)

// InitGenesis validates the state and writes it to an empty store.
func (k Keeper) InitGenesis(ctx context.Context, state types.GenesisState) error {
	if err := state.Validate(); err != nil {
		return err
	}
	for _, r := range state.Reports {
		if r.Time == 0 {
			// Not the clock, whose own state may not have been imported yet.
			r.Time = max(sdk.UnwrapSDKContext(ctx).BlockTime().Unix(), 1)
		}
		if _, err := k.record(ctx, state.Params, r); err != nil {
			return err
		}
	}
	return k.params.Set(ctx, state.Params)
}

// ExportGenesis lists reports by symbol, then price.
func (k Keeper) ExportGenesis(ctx context.Context) (*types.GenesisState, error) {
	params, err := k.Params(ctx)
	if err != nil {
		return nil, err
	}
	state := &types.GenesisState{Params: params}
	err = k.feeds.Walk(ctx, nil, func(symbol string, stored []byte) (bool, error) {
		f, err := decodeFeed(stored, nil)
		for _, r := range f.reports {
			state.Reports = append(state.Reports, types.Report{
				Symbol: symbol, Feeder: string(r.feeder), Price: toDec(new(big.Int).SetBytes(r.price)), Time: r.time,
			})
		}
		return false, err
	})
	return state, err
}
