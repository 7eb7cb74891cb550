package bridge

import (
	"github.com/clobchain/clobchain/e2e/sim/internal/model"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

func orderParams(p model.OrderParams) clob.Params {
	return clob.Params{
		MaxStatefulOrders: uint32(p.StatefulOrders), MaxShortTermOrders: uint32(p.ShortTermOrders), MaxActionsPerOwner: uint32(p.ActionsPerOwner),
		MaxFillsPerOrder: uint32(p.FillsPerOrder), MaxFillsPerBlock: uint32(p.FillsPerBlock), MaxItemsPerStep: uint32(p.ItemsPerStep),
		QuotaDenom: p.QuotaDenom, EquityPerAction: amount(p.EquityPerAction), MinPriceChangePpm: units.Ppm(p.MinPriceChange),
	}
}

func exchangeParams(p model.ExchangeParams) exchange.Params {
	return exchange.Params{
		SpotEnabled: p.Spot, DerivativesEnabled: p.Derivatives, DefaultLeverage: uint32(p.Leverage),
		FundingIntervalSeconds: p.FundingInterval, FundingInterestPpm: units.Ppm(p.FundingInterest), FundingCapPpm: units.Ppm(p.FundingCap),
		HealthChecksPerBlock: uint32(p.Checks), LiquidationDelayBlocks: uint32(p.LiquidationDelay),
		LiquidationsPerBlock: uint32(p.Liquidations), SettlementStepsPerBlock: uint32(p.SettlementSteps),
		SpotListingFee: coin(p.SpotListing.Denom, p.SpotListing.Amount), DerivativeListingFee: coin(p.DerivativeListing.Denom, p.DerivativeListing.Amount),
		DefaultMakerFeePpm: units.Ppm(p.Maker), DefaultTakerFeePpm: units.Ppm(p.Taker), DefaultRelayerSharePpm: units.Ppm(p.RelayerShare),
		InstantInitialMarginPpm: units.Ppm(p.Initial), InstantMaintenanceMarginPpm: units.Ppm(p.Maintenance),
		Clearing: &exchange.ClearingParams{
			DefaultTerms: riskTerms(p.Risk), InstantOpenInterestLower: uint64(p.InstantLower), InstantOpenInterestUpper: uint64(p.InstantUpper),
			ImpactValue: uint64(p.ImpactValue), BookFundingCapPpm: units.Ppm(p.BookFundingCap), CloseOutStepsPerBlock: uint32(p.CloseOutSteps),
		},
	}
}

func oracleParams(w *model.World, age int64) oracle.Params {
	p := oracle.DefaultGenesis().Params
	p.Feeders, p.MaxPriceAgeSeconds = w.Feeders, age
	return p
}

func incentiveParams(p model.IncentiveParams) incentives.Params {
	return incentives.Params{FeeIntervalSeconds: p.FeeInterval, FeeDenoms: p.FeeDenoms, TradersPerBlock: uint32(p.TradersPerBlock)}
}

func incentivesGenesis(w *model.World) tu.Option {
	return tu.WithGenesis(incentives.ModuleName, func(g *incentives.GenesisState) { g.Params = incentiveParams(w.Params.Incentives) })
}
