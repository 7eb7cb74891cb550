package keeper

import (
	"context"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/incentives/types"
	"github.com/clobchain/clobchain/x/internal/base"
)

// tally counts a block's fills in memory. It reads each trader once, and writes each once.
type tally struct {
	k   *Keeper
	ctx context.Context

	// schedule and pool are nil where there is none.
	schedule *types.FeeDiscountSchedule
	window   window
	pool     *types.RewardPool
	scoring  *types.Scoring

	markets map[uint32]*marketTerms
	traders map[string]*talliedTrader
	// The list, not the map, gives the order of the writes.
	dirty  []*talliedTrader
	points units.Amount
}

// marketTerms has no quote for a programme in which the market takes no part.
type marketTerms struct {
	discountQuote, rewardQuote *types.QuoteDenom
	multiplier                 types.Multiplier
}

type talliedTrader struct {
	*types.Trader
	// tier is as the block found it, so that a fee does not depend on the order in which markets match.
	tier  types.Tier
	dirty bool
}

// OpenTally implements exchange.IncentivesKeeper.
func (k *Keeper) OpenTally(ctx context.Context) exchange.Tally {
	schedule, campaign := orNil(k.schedule.Get(ctx)), orNil(k.campaign.Get(ctx))
	pool := runningPool(campaign, base.Now(ctx))
	if schedule == nil && pool == nil {
		return nil
	}
	t := &tally{k: k, ctx: ctx, schedule: schedule, pool: pool, markets: map[uint32]*marketTerms{}, traders: map[string]*talliedTrader{}}
	if schedule != nil {
		t.window = windowAt(schedule, must.Get(k.progress.Get(ctx)).Cycle, base.Now(ctx))
	}
	if pool != nil {
		t.scoring = &campaign.Scoring
	}
	return t
}

func (t *tally) market(m *exchange.Market) *marketTerms {
	terms := t.markets[m.Id]
	if terms == nil {
		terms = &marketTerms{}
		if t.schedule != nil {
			terms.discountQuote = quoteIn(&t.schedule.Scope, m.Id, m.QuoteDenom)
		}
		if t.pool != nil {
			terms.rewardQuote, terms.multiplier = quoteIn(&t.scoring.Scope, m.Id, m.QuoteDenom), multiplierOf(t.scoring, m.Id)
		}
		t.markets[m.Id] = terms
	}
	return terms
}

func (t *tally) trader(owner string) *talliedTrader {
	if known := t.traders[owner]; known != nil {
		return known
	}
	trader := &talliedTrader{Trader: t.k.trader(t.ctx, owner)}
	if t.schedule != nil {
		roll(trader.Trader, t.window)
		_, trader.tier = tierOf(t.schedule, volumeOf(trader.Trader), func() units.Amount {
			if t.k.refreshStake(t.ctx, trader.Trader) {
				t.edit(trader)
			}
			return trader.Stake
		})
	}
	t.traders[owner] = trader
	return trader
}

func (t *tally) edit(trader *talliedTrader) *talliedTrader {
	if !trader.dirty {
		trader.dirty, t.dirty = true, append(t.dirty, trader)
	}
	return trader
}

func (t *tally) Discounts(m *exchange.Market, owner string) (maker, taker units.Ppm) {
	if t.market(m).discountQuote == nil {
		return 0, 0
	}
	tier := &t.trader(owner).tier
	return tier.MakerDiscountPpm, tier.TakerDiscountPpm
}

func (t *tally) Count(fill exchange.Fill) {
	terms := t.market(fill.Market)
	if terms.discountQuote != nil {
		addVolume(t.edit(t.trader(fill.Owner)).Trader, t.window.Last, volumeFloor(terms.discountQuote, fill.Value))
	}
	if terms.rewardQuote == nil {
		return
	}
	multiplier := terms.multiplier.TakerPpm
	if fill.Maker {
		multiplier = terms.multiplier.MakerPpm
	}
	if points := pointsFloor(volumeFloor(terms.rewardQuote, fill.Value), multiplier, fill.RelayedPpm); points.IsPositive() {
		addPoints(t.edit(t.trader(fill.Owner)).Trader, t.pool.StartTime, points)
		t.points = t.points.Add(points)
	}
}

func (t *tally) Flush() {
	for _, trader := range t.dirty {
		must.Do(t.k.traders.Set(t.ctx, trader.Owner, *trader.Trader))
		trader.dirty = false
	}
	if t.points.IsPositive() {
		progress := must.Get(t.k.progress.Get(t.ctx))
		progress.RunningPoints = progress.RunningPoints.Add(t.points)
		must.Do(t.k.progress.Set(t.ctx, progress))
	}
	t.dirty, t.points = nil, units.Amount{}
}
