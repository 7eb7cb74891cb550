package bridge

import (
	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/e2e/sim/internal/model"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

func sdkInt(n model.Int) math.Int { return math.NewIntFromBigInt(n.Big()) }

func coin(denom string, n model.Int) sdk.Coin { return sdk.Coin{Denom: denom, Amount: sdkInt(n)} }

func amount(n model.Int) units.Amount {
	a, _ := units.FromBigInt(n.Big())
	return a
}

func subaccount(s model.Sub) exchange.SubaccountId {
	return exchange.SubaccountId{Owner: s.Owner, Number: s.Number}
}

func subOf(id exchange.SubaccountId) model.Sub { return model.Sub{Owner: id.Owner, Number: id.Number} }

func orderID(id model.OrderID) clob.OrderId {
	return clob.OrderId{Subaccount: subaccount(id.Sub), MarketId: id.Market, ClientId: id.ClientID, Kind: clob.OrderKind(id.Kind), Leg: id.Leg}
}

func idOf(id clob.OrderId) model.OrderID {
	return model.OrderID{Sub: subOf(id.Subaccount), Market: id.MarketId, ClientID: id.ClientId, Kind: model.Kind(id.Kind), Leg: id.Leg}
}

func status(s model.Status) exchange.MarketStatus {
	return exchange.MarketStatus(exchange.MarketStatus_value["MARKET_STATUS_"+string(s)])
}

func priceSource(symbol string) *exchange.Oracle {
	if symbol == "" {
		return nil
	}
	return &exchange.Oracle{Type: oracle.ORACLE_TYPE_FEEDER, Base: symbol, Quote: oracle.SymbolUSD}
}

func marketKind(base string, expiry int64) exchange.MarketKind {
	switch {
	case base != "":
		return exchange.MARKET_KIND_SPOT
	case expiry != 0:
		return exchange.MARKET_KIND_EXPIRY_FUTURE
	}
	return exchange.MARKET_KIND_PERPETUAL
}

func market(t model.MarketTerms) exchange.Market {
	return exchange.Market{
		Id: t.ID, Ticker: t.Ticker, Kind: marketKind(t.Base, t.Expiry), Status: status(t.Status), BaseDenom: t.Base, QuoteDenom: t.Quote,
		BaseDecimals: uint32(t.BaseDecimals), QuoteDecimals: uint32(t.QuoteDecimals), SizeDecimals: uint32(t.SizeDecimals), PriceDecimals: uint32(t.PriceDecimals),
		TickSubticks: units.Subticks(t.Tick), StepQuantums: units.Quantums(t.Step), MinValue: amount(t.MinValue), Oracle: priceSource(t.Symbol),
		MakerFeePpm: units.Ppm(t.Maker), TakerFeePpm: units.Ppm(t.Taker), RelayerSharePpm: units.Ppm(t.RelayerShare),
		InitialMarginPpm: units.Ppm(t.Initial), MaintenanceMarginPpm: units.Ppm(t.Maintenance), IsolatedOnly: t.IsolatedOnly, ExpiryTime: t.Expiry,
		RiskTerms: new(riskTerms(t.Risk)),
	}
}
