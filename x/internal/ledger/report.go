package ledger

import (
	"slices"

	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
)

// MarketInfo describes a market for a query.
func (l *Ledger) MarketInfo(m *Market) types.MarketInfo {
	info := types.MarketInfo{Market: m.Market, State: m.State, MarkPrice: m.Mark.Nanoticks, Stale: m.Mark.Stale}
	if !m.IsSpot() {
		info.InsuranceFund = l.Fund(m)
	}
	if m.Kind == types.MARKET_KIND_PERPETUAL && !m.IsSettling() {
		info.NextFundingRate = l.NextFundingRate(m)
		if m.State.DueTime == 0 { // an idle market is off the schedule, but a position opened now would pay then
			info.State.DueTime = l.Params.NextFundingTime(l.Now)
		}
	}
	return info
}

// PositionInfos describes a subaccount's open positions for a query.
func (l *Ledger) PositionInfos(a *Account) (infos []types.PositionInfo) {
	for _, p := range a.Positions {
		if p.Quantums == 0 {
			continue
		}
		m := l.KnownMarket(p.MarketId)
		own, whole := m.health(p), l.HealthOf(a, m, p)
		funding, _ := arith.FundingFloor(p, &m.Market, m.State.FundingIndex)
		// What stands behind the position apart from its own profit, and what of that others need.
		backing := whole.Equity.Sub(own.Equity).Add(p.Margin).Add(funding)
		reserved := whole.Maintenance.Sub(own.Maintenance)
		infos = append(infos, types.PositionInfo{
			MarketId: m.Id, Quantums: p.Quantums, EntryPrice: m.PriceFloor(p.EntryCost.Abs(), p.AbsQuantums().Amount()),
			Margin: p.Margin, UnrealisedProfit: own.Equity.Sub(p.Margin), UnsettledFunding: funding, MaintenanceMargin: own.Maintenance,
			LiquidationPrice: arith.PriceAtMargin(p, &m.Market, backing.Sub(reserved), m.MaintenanceMarginPpm),
			BankruptcyPrice:  arith.PriceAtMargin(p, &m.Market, backing, 0),
			Leverage:         p.LeverageIn(&m.Market, &l.Params), Isolated: p.IsIsolated(&m.Market), Liquidatable: whole.IsLiquidatable(),
		})
	}
	return infos
}

// CollateralInfos describes a subaccount's standing in each denom for a query.
func (l *Ledger) CollateralInfos(a *Account) (infos []types.CollateralInfo) {
	denoms := l.crossDenoms(a)
	for _, b := range a.Balances {
		denoms = append(denoms, b.Denom)
	}
	slices.Sort(denoms)
	for _, denom := range slices.Compact(denoms) {
		h := l.CrossHealth(a, denom)
		infos = append(infos, types.CollateralInfo{Denom: denom, Equity: h.Equity, FreeCollateral: l.FreeCollateral(a, denom), MaintenanceMargin: h.Maintenance})
	}
	return infos
}

// Liquidatable lists the subaccount's positions that can be liquidated now.
func (l *Ledger) Liquidatable(a *Account) (list []types.LiquidatablePosition) {
	for _, p := range a.Positions {
		if m := l.KnownMarket(p.MarketId); l.isLiquidatable(a, m) {
			h := l.HealthOf(a, m, p)
			list = append(list, types.LiquidatablePosition{
				Subaccount: a.Id, MarketId: m.Id, Quantums: p.Quantums,
				Equity: h.Equity, MaintenanceMargin: h.Maintenance, Isolated: p.IsIsolated(&m.Market),
			})
		}
	}
	return list
}
