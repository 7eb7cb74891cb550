package keeper

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"cosmossdk.io/collections"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/base"
	"github.com/clobchain/clobchain/x/internal/state"
)

// AddInvariants adds other modules' checks ahead of those that the Invariants query runs.
func (k *Keeper) AddInvariants(invariants ...types.Invariant) {
	k.invariants = slices.Concat(invariants, k.invariants)
}

// CheckInvariants runs every check.
func (k *Keeper) CheckInvariants(ctx sdk.Context) (results []types.InvariantResult) {
	for _, invariant := range k.invariants {
		result := types.InvariantResult{Name: invariant.Name}
		if err := invariant.Check(ctx); err != nil {
			result.Failure = err.Error()
		}
		results = append(results, result)
	}
	return results
}

func (k *Keeper) checkBank(ctx sdk.Context) error {
	// What the books say, less what the bank has.
	excess := map[string]units.Amount{}
	for _, s := range base.Values(ctx, k.store.Subaccounts) {
		for _, b := range s.Balances {
			if b.Available.GT(b.Total) {
				return fmt.Errorf("%s has %s of %s%s available", s.Id.Name(), b.Available, b.Total, b.Denom)
			}
			excess[b.Denom] = excess[b.Denom].Add(b.Total)
		}
	}
	for _, standing := range base.Values(ctx, k.store.MarketStates) {
		denom := must.Get(k.store.Markets.Get(ctx, standing.MarketId)).QuoteDenom
		excess[denom] = excess[denom].Add(standing.Cash)
	}
	for _, fee := range k.Fees(ctx) {
		if fee.IsNegative() {
			return fmt.Errorf("the fee account has %s", fee)
		}
		excess[fee.Denom] = excess[fee.Denom].Add(k.store.Fee(ctx, fee.Denom))
	}
	for _, shortage := range k.Shortages(ctx) {
		excess[shortage.Denom] = excess[shortage.Denom].Sub(k.store.Shortage(ctx, shortage.Denom))
	}
	for _, coin := range k.with.Bank.GetAllBalances(ctx, k.address) {
		held, _ := units.FromInt(coin.Amount)
		excess[coin.Denom] = excess[coin.Denom].Sub(held)
	}
	for _, denom := range slices.Sorted(maps.Keys(excess)) {
		if !excess[denom].IsZero() {
			return fmt.Errorf("balances, cash and fees less the shortage and the module's bank balance come to %s%s", excess[denom], denom)
		}
	}
	return nil
}

// marketSums adds up a market's positions and claims.
type marketSums struct {
	quantums, long, marginLessCost, funding, claims, traderClaims, positionClaims units.Amount
}

func (k *Keeper) checkMarkets(ctx sdk.Context) error {
	l, sums := k.read(ctx), map[uint32]marketSums{}
	for _, s := range base.Values(ctx, k.store.Subaccounts) {
		for _, p := range s.Positions {
			if p.Quantums == 0 && (!p.Margin.IsZero() || !p.EntryCost.IsZero()) {
				return fmt.Errorf("%s has margin or cost and no size in market %d", s.Id.Name(), p.MarketId)
			}
			m, sum := l.KnownMarket(p.MarketId), sums[p.MarketId]
			sum.quantums, sum.long = sum.quantums.Add(units.New(p.Quantums)), sum.long.Add(units.New(max(p.Quantums, 0)))
			sum.marginLessCost = sum.marginLessCost.Add(p.Margin).Sub(p.EntryCost)
			sum.funding = sum.funding.Add(units.New(p.Quantums).Mul(p.FundingIndex.Sub(m.State.FundingIndex)).Mul(m.Multiplier()))
			sum.positionClaims = sum.positionClaims.Add(p.Claims)
			sums[p.MarketId] = sum
		}
	}
	for _, claim := range base.Values(ctx, k.store.Claims) {
		sum := sums[claim.MarketId]
		if sum.claims = sum.claims.Add(claim.Amount); claim.Subaccount.Owner != "" {
			sum.traderClaims = sum.traderClaims.Add(claim.Amount)
		}
		sums[claim.MarketId] = sum
	}
	for _, standing := range base.Values(ctx, k.store.MarketStates) {
		m := l.KnownMarket(standing.MarketId)
		if err := sums[m.Id].check(m); err != nil {
			return fmt.Errorf("%s: %w", m.Ticker, err)
		}
	}
	return nil
}

func (sum marketSums) check(m *state.Market) error {
	standing := &m.State
	// While a settlement closes positions, the market itself stands in for the closed ones.
	net := sum.quantums.Add(standing.Settlement.ClosedQuantums)
	unexplained := standing.Cash.Add(standing.Deficit).Sub(standing.Claims).Sub(sum.marginLessCost).Add(standing.Settlement.ClosedValue)
	switch {
	case !net.IsZero():
		return fmt.Errorf("positions sum to %s quantums", net)
	case sum.long != standing.OpenInterestQuantums:
		return fmt.Errorf("open interest is %s, and the longs sum to %s", standing.OpenInterestQuantums, sum.long)
	case sum.claims != standing.Claims || sum.traderClaims != sum.positionClaims:
		return fmt.Errorf("it owes %s and its queue holds %s; of that traders have %s and their positions say %s",
			standing.Claims, sum.claims, sum.traderClaims, sum.positionClaims)
	case standing.Cash.IsNegative() && m.IsolatedOnly, !standing.Deficit.IsZero() && !m.IsSettling() && !m.IsolatedOnly:
		return fmt.Errorf("it has cash of %s and a deficit of %s", standing.Cash, standing.Deficit)
	case unexplained.Mul(m.NanoDivisor()) != sum.funding.Add(standing.FundingRemainder):
		return fmt.Errorf("positions and claims leave %s of its cash unexplained, and unsettled funding is %s ÷ %s",
			unexplained, sum.funding.Add(standing.FundingRemainder), m.NanoDivisor())
	}
	return nil
}

func (k *Keeper) checkIndexes(ctx sdk.Context) error {
	var (
		exposed  []state.AccountKey
		holders  []collections.Pair[uint32, state.AccountKey]
		schedule []collections.Pair[int64, uint32]
		busy     []uint32
	)
	for _, s := range base.Values(ctx, k.store.Subaccounts) {
		if s.HasExposure() {
			exposed = append(exposed, state.KeyOf(s.Id))
		}
		for _, p := range s.Positions {
			if p.Quantums != 0 {
				holders = append(holders, collections.Join(p.MarketId, state.KeyOf(s.Id)))
			}
		}
	}
	l := k.read(ctx)
	for _, terms := range base.Values(ctx, k.store.Markets) {
		if id, err := k.store.Tickers.Get(ctx, terms.Ticker); err != nil || id < terms.Id || id > terms.Id && terms.Status != types.MARKET_STATUS_DEMOLISHED {
			return fmt.Errorf("the ticker %s does not lead to market %d", terms.Ticker, terms.Id)
		}
		if err := k.checkListed(ctx, &terms); err != nil {
			return err
		}
		m := l.KnownMarket(terms.Id)
		if m.State.DueTime != 0 {
			schedule = append(schedule, collections.Join(m.State.DueTime, m.Id))
		}
		if m.IsBusy() {
			busy = append(busy, m.Id)
		}
	}
	return errors.Join(checkIndex(ctx, "exposed", k.store.Exposed, exposed), checkIndex(ctx, "holders", k.store.Holders, holders),
		checkIndex(ctx, "schedule", k.store.Schedule, schedule), checkIndex(ctx, "busy", k.store.Busy, busy))
}

func checkIndex[K any](ctx sdk.Context, name string, index collections.KeySet[K], want []K) error {
	for _, key := range want {
		if !must.Get(index.Has(ctx, key)) {
			return fmt.Errorf("the index %q lacks %s", name, index.KeyCodec().Stringify(key))
		}
	}
	if have := must.Get(must.Get(index.Iterate(ctx, nil)).Keys()); len(have) != len(want) {
		return fmt.Errorf("the index %q has %d entries, and should have %d", name, len(have), len(want))
	}
	return nil
}
