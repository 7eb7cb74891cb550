package devnet

import (
	"time"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// futureLife is how long after genesis the devnet's future expires.
const futureLife = 90 * 24 * time.Hour

var insuranceFund = sdk.NewCoin(USDC, math.NewIntWithDecimal(100_000, 6))

// Markets returns the devnet's markets.
func Markets(genesisTime time.Time) []exchange.Market {
	common := exchange.Market{
		Kind: exchange.MARKET_KIND_PERPETUAL, Status: exchange.MARKET_STATUS_ACTIVE, QuoteDenom: USDC, QuoteDecimals: 6,
		MinValue: units.Pow10(6), MakerFeePpm: 100, TakerFeePpm: 500, RelayerSharePpm: 400_000,
		InitialMarginPpm: 50_000, MaintenanceMarginPpm: 30_000,
	}
	btc, eth := common, common
	btc.Id, btc.Ticker, btc.Oracle = 1, "BTC-USD", feederOracle("BTC")
	btc.SizeDecimals, btc.PriceDecimals, btc.StepQuantums, btc.TickSubticks = 10, 4, 1_000_000, 10_000
	eth.Id, eth.Ticker, eth.Oracle = 2, "ETH-USD", feederOracle("ETH")
	eth.SizeDecimals, eth.PriceDecimals, eth.StepQuantums, eth.TickSubticks = 9, 6, 1_000_000, 10_000

	spot := eth
	spot.Id, spot.Ticker, spot.Kind, spot.BaseDenom, spot.BaseDecimals = 3, "ETH-USDC", exchange.MARKET_KIND_SPOT, ETH, 18
	spot.InitialMarginPpm, spot.MaintenanceMarginPpm = 0, 0
	future := btc
	future.Id, future.Ticker, future.Kind, future.ExpiryTime = 4, "BTC-USD-FUT", exchange.MARKET_KIND_EXPIRY_FUTURE, genesisTime.Add(futureLife).Unix()
	markets := []exchange.Market{btc, eth, spot, future}
	for i := range markets {
		markets[i].SetRiskTerms(exchange.StandardTerms())
	}
	return markets
}

func feederOracle(symbol string) *exchange.Oracle {
	return &exchange.Oracle{Type: oracle.ORACLE_TYPE_FEEDER, Base: symbol, Quote: oracle.SymbolUSD}
}

// addExchange writes the markets, prices, funds and subaccounts, and returns the module balances behind them.
func addExchange(genesis app.GenesisState, spec Spec) []banktypes.Balance {
	cdc, feeder := app.GetEncoding().Codec, spec.Feeder.String()

	prices := oracle.DefaultGenesis()
	prices.Params.Feeders = []string{feeder}
	if !spec.Simulated {
		prices.Params.MaxPriceAgeSeconds = 0
	}
	prices.Reports = []oracle.Report{
		oracle.NewGenesisPrice("BTC", feeder, math.LegacyNewDec(20_000)), oracle.NewGenesisPrice("ETH", feeder, math.LegacyNewDec(2_000)),
	}
	genesis[oracle.ModuleName] = cdc.MustMarshalJSON(prices)

	state, funds := exchange.DefaultGenesis(), insurance.DefaultGenesis()
	state.Markets = Markets(spec.Time)
	var insured, deposited sdk.Coins
	for _, m := range state.Markets {
		if !m.IsSpot() {
			funds.Funds, insured = append(funds.Funds, insurance.NewGenesisFund(m.Ticker, insuranceFund)), insured.Add(insuranceFund)
		}
	}
	for _, trader := range spec.Traders {
		subaccount := exchange.Subaccount{Id: exchange.SubaccountId{Owner: trader.String()}}
		for _, coin := range traderFunds {
			amount, _ := units.FromInt(coin.Amount)
			subaccount.Balances = append(subaccount.Balances, &exchange.Balance{Denom: coin.Denom, Total: amount, Available: amount})
		}
		state.Subaccounts, deposited = append(state.Subaccounts, subaccount), deposited.Add(traderFunds...)
	}
	genesis[exchange.ModuleName], genesis[insurance.ModuleName] = cdc.MustMarshalJSON(state), cdc.MustMarshalJSON(funds)
	return []banktypes.Balance{moduleBalance(exchange.ModuleName, deposited...), moduleBalance(insurance.ModuleName, insured...)}
}
