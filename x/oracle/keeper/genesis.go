package keeper

import (
	"context"
	"math/big"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/internal/base"
	"github.com/clobchain/clobchain/x/oracle/types"
)

// InitGenesis validates the state and writes it to an empty store.
func (k *Keeper) InitGenesis(ctx sdk.Context, state *types.GenesisState) error {
	if err := state.Validate(); err != nil {
		return err
	}
	if err := k.feeders.load(ctx, state.Params, state.Reports); err != nil {
		return err
	}
	if err := k.validators.load(ctx, state.Params, state.ValidatorPrices); err != nil {
		return err
	}
	return k.params.Set(ctx, state.Params)
}

func (t table) load(ctx context.Context, params types.Params, reports []types.Report) error {
	for _, r := range reports {
		if r.Time == 0 {
			r.Time = max(base.Now(ctx), 1)
		}
		if t.kind == types.ORACLE_TYPE_VALIDATOR {
			r.Feeder = allValidators
		}
		if _, err := t.record(ctx, params, r); err != nil {
			return err
		}
	}
	return nil
}

// ExportGenesis lists reports by symbol, then price.
func (k *Keeper) ExportGenesis(ctx sdk.Context) *types.GenesisState {
	state := &types.GenesisState{Params: k.Params(ctx), Reports: must.Get(k.feeders.export(ctx)), ValidatorPrices: must.Get(k.validators.export(ctx))}
	for i := range state.ValidatorPrices {
		state.ValidatorPrices[i].Feeder = ""
	}
	return state
}

func (t table) export(ctx context.Context) (reports []types.Report, err error) {
	err = t.feeds.Walk(ctx, nil, func(symbol string, stored []byte) (bool, error) {
		f, err := decodeFeed(stored, nil)
		for _, r := range f.reports {
			reports = append(reports, types.Report{
				Symbol: symbol, Feeder: string(r.feeder), Price: toDec(new(big.Int).SetBytes(r.price)), Time: r.time,
			})
		}
		return false, err
	})
	return reports, err
}
