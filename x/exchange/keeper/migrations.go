package keeper

import (
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/base"
	"github.com/clobchain/clobchain/x/internal/state"
)

// MigrateToV2 puts every market on the standard terms. The cash of a market that allows cross margin is
// its part of the pool as it stands, so the block goes on to pay that market's claims.
func (k *Keeper) MigrateToV2(ctx sdk.Context) error {
	k.env.Invalidate()
	params := k.Params(ctx)
	params.Clearing = types.DefaultClearingParams()
	if err := k.store.Params.Set(ctx, params); err != nil {
		return err
	}
	for _, m := range base.Values(ctx, k.store.Markets) {
		if err := k.migrateMarket(ctx, m, params.Clearing); err != nil {
			return err
		}
	}
	return nil
}

func (k *Keeper) migrateMarket(ctx sdk.Context, terms types.Market, params *types.ClearingParams) error {
	stored, _ := state.Found(k.store.MarketStates.Get(ctx, terms.Id))
	m := state.Market{Market: terms}
	m.State = *giveTerms(&m.Market, &stored, params)
	if err := k.store.Markets.Set(ctx, m.Id, m.Market); err != nil || m.IsSpot() {
		return err
	}
	if err := k.store.MarketStates.Set(ctx, m.Id, m.State); err != nil || !m.IsBusy() {
		return err
	}
	return k.store.Busy.Set(ctx, m.Id)
}

// giveTerms puts a market that has no risk terms on the default ones, and returns its state to go with them,
// which may be nil. Nothing says which markets were instant launches, so every isolated-only one counts as such.
func giveTerms(m *types.Market, s *types.MarketState, params *types.ClearingParams) *types.MarketState {
	if m.RiskTerms != nil {
		return s
	}
	terms := params.DefaultTerms
	if m.IsolatedOnly {
		terms = params.ForInstantLaunch(terms)
	}
	m.SetRiskTerms(terms)
	if s == nil || m.Kind != types.MARKET_KIND_PERPETUAL || !terms.PremiumFromBook {
		return s
	}
	// What trades have made of the premium so far is dropped: one from the book is paid at a higher rate.
	changed := *s
	changed.Average = types.TimeAverage{Time: s.Average.Time}
	return &changed
}
