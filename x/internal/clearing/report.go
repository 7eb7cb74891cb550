package clearing

import (
	"slices"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// MarketInfo describes a market for a query.
func MarketInfo(l *state.Ledger, m *state.Market) types.MarketInfo {
	info := types.MarketInfo{
		Market: m.Market, State: m.State, MarkPrice: m.Mark.Nanoticks, OraclePrice: m.OraclePrice, Stale: m.Mark.Stale, CloseOutsOnly: m.CloseOutsOnly,
	}
	if !m.IsSpot() {
		info.InsuranceFund, info.InitialMarginPpm = l.Fund(m), backing.InitialRatio(m)
	}
	if m.Kind == types.MARKET_KIND_PERPETUAL && !m.IsSettling() {
		info.NextFundingRate = NextFundingRate(l, m)
		if m.State.DueTime == 0 { // an idle market is off the schedule, but a position opened now would pay then
			info.State.DueTime = l.Params.NextFundingTime(l.Now)
		}
	}
	return info
}

// PositionInfos describes a subaccount's open positions for a query.
func PositionInfos(l *state.Ledger, a *state.Account) (infos []types.PositionInfo) {
	for _, p := range a.Positions {
		if p.Quantums != 0 {
			infos = append(infos, positionInfo(l, a, l.KnownMarket(p.MarketId), p))
		}
	}
	return infos
}

func positionInfo(l *state.Ledger, a *state.Account, m *state.Market, p *types.Position) types.PositionInfo {
	b := backing.Of(l, a, m)
	own, whole := backing.OwnHealth(m, p, backing.Marks), b.Health()
	funding, _ := arith.FundingFloor(p, &m.Market, m.State.FundingIndex)
	// What stands behind the position apart from its own profit.
	behind := whole.Equity.Sub(own.Equity).Add(p.Margin).Add(funding)
	info := types.PositionInfo{
		MarketId: m.Id, Quantums: p.Quantums, EntryPrice: m.PriceFloor(p.EntryCost.Abs(), p.AbsQuantums().Amount()),
		Margin: p.Margin, UnrealisedProfit: own.Equity.Sub(p.Margin), UnsettledFunding: funding, MaintenanceMargin: own.Maintenance,
		LiquidationPrice: arith.PriceAtMargin(p, &m.Market, behind.Sub(whole.Maintenance).Add(own.Maintenance), m.MaintenanceMarginPpm),
		BankruptcyPrice:  arith.PriceAtMargin(p, &m.Market, behind, 0),
		Leverage:         p.LeverageIn(&m.Market, &l.Params), Isolated: !b.IsCross(), Liquidatable: !whole.IsHealthy(),
	}
	if level := m.RiskTerms.CloseOutPpm; level > 0 {
		othersLevel := b.CloseOutLevel().Sub(level.OfFloor(own.Maintenance))
		ratio := units.Ppm(int64(m.MaintenanceMarginPpm) * int64(level) / units.OneMillion)
		info.CloseOutPrice = arith.PriceAtMargin(p, &m.Market, behind.Sub(othersLevel), ratio)
	}
	return info
}

// CollateralInfos describes a subaccount's standing in each denom for a query.
func CollateralInfos(l *state.Ledger, a *state.Account) (infos []types.CollateralInfo) {
	var denoms []string
	for _, p := range a.Positions {
		if m := l.KnownMarket(p.MarketId); p.Quantums != 0 && !p.IsIsolated(&m.Market) {
			denoms = append(denoms, m.QuoteDenom)
		}
	}
	for _, b := range a.Balances {
		denoms = append(denoms, b.Denom)
	}
	slices.Sort(denoms)
	for _, denom := range slices.Compact(denoms) {
		h, available := backing.Cross(l, a, denom).Health(), a.Available(denom)
		outflows, orders := backing.RoomOf(l, a, denom, backing.Cautious), backing.RoomOf(l, a, denom, backing.CautiousWhereHalted)
		info := types.CollateralInfo{
			Denom: denom, Equity: h.Equity, InitialMargin: h.Initial, MaintenanceMargin: h.Maintenance,
			FreeCollateral: outflows.Withdrawable(available), OrderPower: orders.OrderPower(available).AtLeastZero(),
		}
		if outflows.Stale == nil {
			info.Withdrawable = info.FreeCollateral.AtLeastZero()
		}
		infos = append(infos, info)
	}
	return infos
}

// Liquidatable lists the subaccount's positions that can be liquidated now.
func Liquidatable(l *state.Ledger, a *state.Account) (list []types.LiquidatablePosition) {
	for _, p := range a.Positions {
		m := l.KnownMarket(p.MarketId)
		if p.Quantums == 0 || !l.CanTrade(m) {
			continue
		}
		b := backing.Of(l, a, m)
		if h := b.Health(); !h.IsHealthy() {
			list = append(list, types.LiquidatablePosition{
				Subaccount: a.Id, MarketId: m.Id, Quantums: p.Quantums, Equity: h.Equity, MaintenanceMargin: h.Maintenance, Isolated: !b.IsCross(),
			})
		}
	}
	return list
}
