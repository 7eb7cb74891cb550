// Package statetest gives the table tests of the rules a Ledger with no chain around it: two perpetuals
// in USDC with margins of 5% and 3% and no fees, prices that the test sets, and funds that are plain numbers.
package statetest

import (
	"context"
	"testing"

	"cosmossdk.io/math"
	storetypes "cosmossdk.io/store/types"
	"github.com/cosmos/cosmos-sdk/codec"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	"github.com/cosmos/cosmos-sdk/runtime"
	"github.com/cosmos/cosmos-sdk/testutil"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/state"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// The markets' ids, and their quote denom.
const (
	BTC   uint32 = 1
	ETH   uint32 = 2
	Denom        = "uusdc"
)

// Exchange is the stored state. BTC starts at 20,000 and ETH at 2,000.
type Exchange struct {
	Env *state.Env
	Ctx sdk.Context
	// Prices are by symbol, as decimal text, and Stale has the symbols whose price is too old.
	Prices map[string]string
	Stale  map[string]bool
	// Funds are by ticker.
	Funds map[string]units.Amount
}

// New returns an Exchange whose markets are on these terms.
func New(t testing.TB, terms types.RiskTerms) *Exchange {
	t.Helper()
	key, transient := storetypes.NewKVStoreKey("exchange"), storetypes.NewTransientStoreKey("transient")
	e := &Exchange{
		Ctx:    testutil.DefaultContext(key, transient),
		Prices: map[string]string{"BTC": "20000", "ETH": "2000", oracle.SymbolUSD: "1"}, Stale: map[string]bool{}, Funds: map[string]units.Amount{},
	}
	cdc := codec.NewProtoCodec(codectypes.NewInterfaceRegistry())
	store := state.NewStore(cdc, runtime.NewKVStoreService(key), runtime.NewTransientStoreService(transient))
	e.Env = &state.Env{Store: store, Oracle: others{e}, Insurance: others{e}, Events: others{e}}
	require.NoError(t, store.Params.Set(e.Ctx, types.DefaultParams()))
	for id, symbol := range map[uint32]string{BTC: "BTC", ETH: "ETH"} {
		require.NoError(t, e.Open().AddMarket(Market(id, symbol, terms), nil))
	}
	return e
}

// Market returns a perpetual with a tick of 0.01 and a step of 0.0001.
func Market(id uint32, symbol string, terms types.RiskTerms) types.Market {
	return types.Market{
		Id: id, Ticker: symbol, Kind: types.MARKET_KIND_PERPETUAL, Status: types.MARKET_STATUS_ACTIVE, QuoteDenom: Denom,
		QuoteDecimals: 6, SizeDecimals: 10, PriceDecimals: 4, TickSubticks: 100, StepQuantums: 1_000_000,
		InitialMarginPpm: 50_000, MaintenanceMarginPpm: 30_000, RiskTerms: &terms,
		Oracle: &types.Oracle{Type: oracle.ORACLE_TYPE_FEEDER, Base: symbol, Quote: oracle.SymbolUSD},
	}
}

// Open returns a Ledger at the present prices.
func (e *Exchange) Open() *state.Ledger { return e.Env.Open(e.Ctx) }

// Holding is a position in decimal text. A short has a negative size.
type Holding struct {
	Market              uint32
	Size, Entry, Margin string
	Isolated            bool
}

// Give adds a balance and positions to a subaccount, out of nothing.
func Give(l *state.Ledger, owner, balance string, holdings ...Holding) *state.Account {
	a := l.Account(types.SubaccountId{Owner: owner})
	l.AddBalance(a, Denom, USDC(balance))
	for _, h := range holdings {
		m, side := l.KnownMarket(h.Market), types.SIDE_BUY
		if h.Size[0] == '-' {
			side, h.Size = types.SIDE_SELL, h.Size[1:]
		}
		p := l.EditPosition(a, m)
		p.Isolated = h.Isolated
		arith.Open(p, side, Size(h.Size), m.Value(Size(h.Size), Price(h.Entry)), USDC(h.Margin))
	}
	return a
}

// USDC reads an amount in whole tokens.
func USDC(text string) units.Amount { return must.Get(units.ParseDecimal(text, 6)) }

// Size reads a size.
func Size(text string) units.Quantums {
	return units.Quantums(must.Get(units.ParseDecimal(text, 10)).Int().Uint64())
}

// Price reads a price.
func Price(text string) units.Subticks {
	return units.Subticks(must.Get(units.ParseDecimal(text, 4)).Int().Uint64())
}

// Nanoticks reads a price as a mark.
func Nanoticks(text string) units.Amount { return types.Nanoticks(Price(text)) }

// others stands in for the oracle, the insurance funds and the event list.
type others struct{ *Exchange }

func (o others) Price(_ context.Context, _ oracle.OracleType, symbol string) (oracle.Price, error) {
	price, err := math.LegacyNewDecFromStr(o.Prices[symbol])
	return oracle.Price{Symbol: symbol, Price: price, Stale: o.Stale[symbol]}, err
}

func (o others) Balance(_ context.Context, ticker, _ string) (math.Int, bool) {
	return o.Funds[ticker].Int(), true
}

func (o others) Credit(_ context.Context, _, ticker string, coin sdk.Coin) error {
	amount, _ := units.FromInt(coin.Amount)
	o.Funds[ticker] = o.Funds[ticker].Add(amount)
	return nil
}

func (o others) Debit(ctx context.Context, module, ticker string, coin sdk.Coin) error {
	return o.Credit(ctx, module, ticker, sdk.Coin{Amount: coin.Amount.Neg()})
}

func (others) CheckInvariants(sdk.Context) error          { return nil }
func (others) Append(list []byte, _ proto.Message) []byte { return list }
func (others) Record(context.Context, []byte)             {}
