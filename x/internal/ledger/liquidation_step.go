package ledger

import (
	"slices"

	"cosmossdk.io/collections"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/exchange/types"
)

const (
	stepLiquidation = "liquidation"
	// maxSuspects bounds the watchlist, which each block reads whole. Those that find it full are found
	// again on the check's next round.
	maxSuspects = 5000
	// minLiquidationWork is how many orders a block's liquidations may touch, however few places it has.
	minLiquidationWork = 1000
)

// Liquidate is the block step that checks the next subaccounts, and then liquidates, worst first, what
// was asked for in this block and what the check found some blocks ago.
func (l *Ledger) Liquidate() {
	stored, _ := found(l.env.Store.Watchlist.Get(l.ctx))
	list := types.Watchlist{Cursor: stored.Cursor, Suspects: slices.Clone(stored.Suspects)}
	l.checkNext(&list)

	var targets []target
	must.Do(l.env.Store.Requests.Walk(l.ctx, nil, func(_ uint64, msg types.MsgLiquidatePosition) (bool, error) {
		targets = append(targets, target{account: l.Account(msg.Subaccount), market: l.KnownMarket(msg.MarketId), request: &msg})
		return false, nil
	}))
	for i, t := range targets {
		if p := t.account.Position(t.market.Id); p != nil {
			l.Item(stepLiquidation, t.account.Id.Name, func() { targets[i].health = l.HealthOf(t.account, t.market, p) })
		}
	}
	isDue := func(s types.Suspect) bool { return l.Height >= s.Height+int64(l.Params.LiquidationDelayBlocks) }
	for _, s := range list.Suspects {
		if isDue(s) {
			l.Item(stepLiquidation, s.Subaccount.Name, func() { targets = append(targets, l.targets(l.Account(s.Subaccount))...) })
		}
	}

	waiting, begun := l.liquidateWorst(targets)
	list.Suspects = slices.DeleteFunc(list.Suspects, func(s types.Suspect) bool { return isDue(s) && !waiting[s.Subaccount] })
	l.continueNextBlock(&list, begun)
	if list.Cursor != stored.Cursor || !slices.Equal(list.Suspects, stored.Suspects) {
		must.Do(l.env.Store.Watchlist.Set(l.ctx, list))
	}
}

// continueNextBlock has the chain go on with what liquidators began, without its usual delay.
func (l *Ledger) continueNextBlock(list *types.Watchlist, begun []types.SubaccountId) {
	height := l.Height + 1 - int64(l.Params.LiquidationDelayBlocks)
	for _, id := range begun {
		if i := slices.IndexFunc(list.Suspects, func(s types.Suspect) bool { return s.Subaccount == id }); i >= 0 {
			list.Suspects[i].Height = min(list.Suspects[i].Height, height)
		} else if len(list.Suspects) < maxSuspects {
			list.Suspects = append(list.Suspects, types.Suspect{Subaccount: id, Height: height})
		}
	}
}

// liquidateWorst returns the subaccounts that stay on the watchlist, and those that a request has left half done.
func (l *Ledger) liquidateWorst(targets []target) (waiting map[types.SubaccountId]bool, begun []types.SubaccountId) {
	targets = slices.DeleteFunc(targets, func(t target) bool {
		healthy := !t.health.IsLiquidatable()
		if healthy {
			l.skip(t, types.SKIP_REASON_HEALTHY)
		}
		return healthy
	})
	// Requests stand first in the list, so among equals a liquidator goes before the chain.
	slices.SortStableFunc(targets, func(x, y target) int { return x.health.compare(y.health) })

	places := int(l.Params.LiquidationsPerBlock)
	// Each try costs the orders that it touches, and at least 1, so one that finds an empty book is bounded
	// too, though it uses no place. Where such tries could crowd out the rest, they leave the list until
	// the check comes round again.
	work := max(2*places, minLiquidationWork)
	crowded := len(targets) > work
	waiting = map[types.SubaccountId]bool{}
	for _, t := range targets {
		id := t.account.Id
		l.Item(stepLiquidation, id.Name, func() {
			switch {
			case places == 0 || work <= 0:
				l.skip(t, types.SKIP_REASON_BLOCK_FULL)
				waiting[id] = true
			case !l.CanTrade(t.market):
				l.skip(t, types.SKIP_REASON_MARKET_HALTED)
			case !l.isLiquidatable(t.account, t.market):
				l.skip(t, types.SKIP_REASON_HEALTHY)
			default:
				work-- // first, so that a try that fails has its cost too
				acted, orders := l.liquidate(t)
				if work -= max(orders-1, 0); !acted {
					l.skip(t, types.SKIP_REASON_NO_LIQUIDITY)
					waiting[id] = waiting[id] || !crowded
					return
				}
				places--
				if waiting[id] = len(l.targets(t.account)) > 0; waiting[id] && t.request != nil {
					begun = append(begun, id)
				}
			}
		})
	}
	return waiting, begun
}

func (l *Ledger) skip(t target, reason types.SkipReason) {
	if t.request != nil {
		l.Announce(&types.EventLiquidationSkipped{Subaccount: t.account.Id, MarketId: t.market.Id, Liquidator: t.request.Sender, Reason: reason})
	}
}

// checkNext looks at the subaccounts after the cursor, going round to the first.
func (l *Ledger) checkNext(list *types.Watchlist) {
	exposed, limit := l.env.Store.Exposed, int(l.Params.HealthChecksPerBlock)
	cursor := KeyOf(list.Cursor)
	keys := firstKeys(l.ctx, exposed, new(collections.Range[AccountKey]).StartExclusive(cursor), limit)
	if list.Cursor.Owner != "" {
		keys = append(keys, firstKeys(l.ctx, exposed, new(collections.Range[AccountKey]).EndInclusive(cursor), limit-len(keys))...)
	}
	if len(keys) == limit && limit > 0 {
		list.Cursor = IDOf(keys[limit-1])
	}

	listed := make(map[types.SubaccountId]bool, len(list.Suspects))
	for _, s := range list.Suspects {
		listed[s.Subaccount] = true
	}
	for _, key := range keys {
		id := IDOf(key)
		l.Item("health check", id.Name, func() {
			a := l.Account(id)
			for _, denom := range l.crossDenoms(a) {
				l.coverLosses(a, denom)
			}
			if !listed[id] && len(list.Suspects) < maxSuspects && len(l.targets(a)) > 0 {
				list.Suspects = append(list.Suspects, types.Suspect{Subaccount: id, Height: l.Height})
			}
		})
	}
}

func (l *Ledger) crossDenoms(a *Account) (denoms []string) {
	for _, p := range a.Positions {
		if m := l.KnownMarket(p.MarketId); p.Quantums != 0 && !p.IsIsolated(&m.Market) && !slices.Contains(denoms, m.QuoteDenom) {
			denoms = append(denoms, m.QuoteDenom)
		}
	}
	return denoms
}

// targets returns the liquidations that a subaccount is open to now.
func (l *Ledger) targets(a *Account) (targets []target) {
	for _, p := range a.Positions {
		if m := l.KnownMarket(p.MarketId); p.IsIsolated(&m.Market) && l.isLiquidatable(a, m) {
			targets = append(targets, target{account: a, market: m, health: m.health(p)})
		}
	}
	for _, denom := range l.crossDenoms(a) {
		if health := l.CrossHealth(a, denom); health.IsLiquidatable() {
			if markets := l.crossMarkets(a, denom); len(markets) > 0 {
				targets = append(targets, target{account: a, market: markets[0], health: health})
			}
		}
	}
	return targets
}
