package ledger

import (
	"cmp"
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
)

// RequestLiquidation queues a liquidation for the end of the block.
func (l *Ledger) RequestLiquidation(msg *types.MsgLiquidatePosition) error {
	m, err := l.Market(msg.MarketId)
	if err != nil {
		return err
	}
	a := l.Account(msg.Subaccount)
	if err := cmp.Or(l.checkOpenPosition(a, m), m.CheckFresh()); err != nil {
		return err
	}
	if h := l.HealthOf(a, m, a.Position(m.Id)); !h.IsLiquidatable() {
		return types.ErrNotLiquidatable.Wrapf("%s has %s%s of equity for its position in %s, and needs only %s%[3]s",
			a.Id.Name(), h.Equity, m.QuoteDenom, m.Ticker, h.Maintenance)
	}
	liquidator := l.Account(msg.Beneficiary())
	if err := cmp.Or(CheckRoom(liquidator, m), checkRoomForDenom(liquidator, m.QuoteDenom, types.MaxDenoms)); err != nil {
		return err
	}
	if err := l.checkOffer(liquidator, m, a.Position(m.Id).ClosingSide().Opposite(), msg.Order); err != nil {
		return err
	}
	return l.env.Store.Requests.Push(l.ctx, *msg)
}

func (l *Ledger) checkOffer(a *Account, m *Market, side types.Side, offer *types.LiquidatorOrder) error {
	if offer == nil {
		return nil
	}
	value := m.Value(offer.Quantums, offer.Subticks)
	if offer.Quantums == 0 || offer.Quantums > types.MaxQuantums || offer.Subticks == 0 || offer.Subticks%m.Tick != 0 || value.GT(types.MaxValue) {
		return types.ErrInvalidAmount.Wrapf("an order to %s %d quantums at %d subticks: it needs a size above 0, a price on the tick of %d, and a value of at most 2^%d",
			side, offer.Quantums, offer.Subticks, m.Tick, types.MaxValueBits)
	}
	need := types.MarginCeil(value, a.Position(m.Id).LeverageIn(&m.Market, &l.Params))
	if free := l.FreeCollateral(a, m.QuoteDenom); free.LT(need) {
		return types.ErrInsufficientFunds.Wrapf("the order needs %s%s, and subaccount %d has %s%[2]s of free collateral", need, m.QuoteDenom, a.Id.Number, free.AtLeastZero())
	}
	return nil
}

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

	waiting := l.liquidateWorst(targets)
	list.Suspects = slices.DeleteFunc(list.Suspects, func(s types.Suspect) bool { return isDue(s) && !waiting[s.Subaccount] })
	if list.Cursor != stored.Cursor || !slices.Equal(list.Suspects, stored.Suspects) {
		must.Do(l.env.Store.Watchlist.Set(l.ctx, list))
	}
}

// liquidateWorst returns the subaccounts that stay on the watchlist.
func (l *Ledger) liquidateWorst(targets []target) map[types.SubaccountId]bool {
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
	// A try that finds an empty book uses no place, but is bounded too. Where such tries could crowd out
	// the rest, they leave the list until the check comes round again.
	tries := max(2*places, 1000)
	crowded := len(targets) > tries
	waiting := map[types.SubaccountId]bool{}
	for _, t := range targets {
		stays := true
		l.Item(stepLiquidation, t.account.Id.Name, func() {
			switch {
			case places == 0 || tries == 0:
				l.skip(t, types.SKIP_REASON_BLOCK_FULL)
			case !l.CanTrade(t.market):
				l.skip(t, types.SKIP_REASON_MARKET_HALTED)
			case !l.isLiquidatable(t.account, t.market):
				l.skip(t, types.SKIP_REASON_HEALTHY)
			default:
				if tries--; l.liquidate(t) {
					places--
					return
				}
				l.skip(t, types.SKIP_REASON_NO_LIQUIDITY)
				stays = !crowded
			}
		})
		waiting[t.account.Id] = waiting[t.account.Id] || stays && t.account.HasExposure()
	}
	return waiting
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
