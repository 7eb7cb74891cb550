package bridge

import (
	"strconv"

	sdk "github.com/cosmos/cosmos-sdk/types"
	bank "github.com/cosmos/cosmos-sdk/x/bank/types"

	"github.com/clobchain/clobchain/e2e/sim/internal/model"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (p *Pair) marketMsg(sender string, msg model.Msg) sdk.Msg {
	switch m := msg.(type) {
	case model.Launch:
		return launch(sender, m)
	case model.Update:
		return update(sender, p.World.Market(m.Market), m)
	case model.Enable:
		if m.Spot {
			return &exchange.MsgEnableExchange{Authority: sender, ExchangeType: exchange.EXCHANGE_TYPE_SPOT}
		}
		return &exchange.MsgEnableExchange{Authority: sender, ExchangeType: exchange.EXCHANGE_TYPE_DERIVATIVES}
	case model.Denom:
		return &exchange.MsgSetDenomMetadata{Authority: sender, Metadata: bank.Metadata{
			Base: m.Name, Display: "token", Name: "A token", Symbol: "TOKEN",
			DenomUnits: []*bank.DenomUnit{{Denom: m.Name}, {Denom: "token", Exponent: uint32(m.Decimals)}},
		}}
	}
	return nil
}

// decimal returns no text for 0.
func decimal(n model.Int, places int) string {
	if n.Sign() == 0 {
		return ""
	}
	return amount(n).Decimal(places)
}

func rate(ppm *int64) *exchange.Rate {
	if ppm == nil {
		return nil
	}
	return exchange.NewRate(units.Ppm(*ppm))
}

func feeRates(f model.Fees) *exchange.FeeRates {
	if f == (model.Fees{}) {
		return nil
	}
	return &exchange.FeeRates{Maker: rate(f.Maker), Taker: rate(f.Taker), RelayerShare: rate(f.RelayerShare)}
}

func marginRatios(m model.Margins) *exchange.MarginRatios {
	if m == (model.Margins{}) {
		return nil
	}
	return &exchange.MarginRatios{Initial: rate(m.Initial), Maintenance: rate(m.Maintenance)}
}

func launch(sender string, l model.Launch) sdk.Msg {
	return exchange.Launch{
		Sender: sender, Instant: l.Sender != "", Kind: marketKind(l.Base, l.Expiry), BaseDenom: l.Base,
		Fees: feeRates(l.Fees), Margins: marginRatios(l.Margins), IsolatedOnly: l.IsolatedOnly, ExpiryTime: l.Expiry,
		Listing: exchange.Listing{
			Ticker: l.Ticker, QuoteDenom: l.Quote, Oracle: priceSource(l.Symbol), DisplayMinValue: strconv.FormatInt(l.MinValue, 10),
			DisplayTick: decimal(model.N(l.Tick.Digits), l.Tick.Places), DisplayStep: decimal(model.N(l.Step.Digits), l.Step.Places),
			Risk: riskChange(l.Risk),
		},
	}.Msg()
}

func update(authority string, m *model.Market, u model.Update) sdk.Msg {
	terms := exchange.MarketUpdate{
		MarketId: m.ID, Status: status(u.Status), Fees: feeRates(u.Fees), DisplayMinValue: decimal(u.MinValue, m.QuoteDecimals),
		DisplayTick: decimal(model.N(u.Tick), m.PriceDecimals), DisplayStep: decimal(model.N(u.Step), m.SizeDecimals), Risk: riskChange(u.Risk),
	}
	if m.IsSpot() {
		return &exchange.MsgUpdateSpotMarket{Authority: authority, Update: terms}
	}
	return &exchange.MsgUpdateDerivativeMarket{
		Authority: authority, Update: terms, Margins: marginRatios(u.Margins), AllowCross: u.AllowCross, DisplaySettlementPrice: decimal(model.N(u.Price), m.PriceDecimals),
	}
}
