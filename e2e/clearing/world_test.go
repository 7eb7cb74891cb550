// Package clearing_test has worked cases of margin, liquidation, close-out and funding, each with its exact result.
package clearing_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const (
	cross    = exchange.MARGIN_MODE_CROSS
	isolated = exchange.MARGIN_MODE_ISOLATED
	// untilTheChainActs is enough blocks for the chain to liquidate by itself.
	untilTheChainActs = 3
	redemptionDelay   = 14 * 24 * time.Hour
)

// world is the devnet on the standard terms: BTC at 20,000, ETH at 2,000, margins of 5% and 3%, 10x cross
// by default, and 100,000 in each fund. Subaccount 0 of each name has 1,000,000, and eve's has 3,000,000.
type world struct {
	*tu.Chain
	t                            *testing.T
	btc, eth, future, spot       *tu.Market
	alice, bob, carol, dave, eve tu.Trader
}

// newWorld returns a world with no trading fees.
func newWorld(t *testing.T, options ...tu.Option) *world {
	t.Helper()
	return newWorldWithFees(t, append(options, tu.WithoutFees())...)
}

// newWorldWithFees returns a world in which makers pay 0.01% and takers 0.05%.
func newWorldWithFees(t *testing.T, options ...tu.Option) *world {
	t.Helper()
	common := []tu.Option{tu.WithStandardTerms(), tu.WithAccounts("dave", "eve"), tu.WithBalance("eve", tu.USDC("3000000")), tu.WithReopenEvery(4)}
	c := tu.NewChain(t, append(common, options...)...)
	return &world{
		c, t, c.Market("BTC-USD"), c.Market("ETH-USD"), c.Market("BTC-USD-FUT"), c.Market("ETH-USDC"),
		c.Trader("alice"), c.Trader("bob"), c.Trader("carol"), c.Trader("dave"), c.Trader("eve"),
	}
}

// sub gives a subaccount exactly this much, from subaccount 0.
func (w *world) sub(owner tu.Trader, number uint32, usdc string) tu.Trader {
	w.t.Helper()
	owner.Must(move(owner, owner.Sub(number), usdc))
	return owner.Sub(number)
}

// trade makes a trade that must fill, with the buyer as its maker.
func (w *world) trade(m *tu.Market, buyer, seller tu.Trader, size, price string) {
	w.t.Helper()
	bid := buyer.Buy(m, size, price)
	w.MustBlock(buyer.Tx(bid), seller.Tx(seller.Sell(m, size, price)))
	require.Equal(w.t, m.Size(size), w.Order(bid).FilledQuantums)
}

// isolatedLong returns a subaccount of alice's that has usdc, and buys size BTC from bob at 20,000.
func (w *world) isolatedLong(usdc, size string, leverage uint32) tu.Trader {
	w.t.Helper()
	long := w.sub(w.alice, 1, usdc)
	long.Must(lever(long, w.btc, leverage, isolated))
	w.trade(w.btc, long, w.bob, size, "20000")
	return long
}

// crossLong is isolatedLong at 10x cross.
func (w *world) crossLong(usdc, size string) tu.Trader {
	w.t.Helper()
	long := w.sub(w.alice, 1, usdc)
	w.trade(w.btc, long, w.bob, size, "20000")
	return long
}

// hedge returns a subaccount of carol's whose 40,000 are the margin of a cross long of 10 BTC against bob,
// and a cross short of 100 ETH against ethLong.
func (w *world) hedge(ethLong tu.Trader) tu.Trader {
	w.t.Helper()
	hedge := w.sub(w.carol, 1, "40000")
	w.trade(w.btc, hedge, w.bob, "10", "20000")
	w.trade(w.eth, ethLong, hedge, "100", "2000")
	return hedge
}

// launch has eve launch an isolated-only perpetual on ETH's price, with margins of 10% and 5%.
func (w *world) launch(ticker, fund string) *tu.Market {
	w.t.Helper()
	w.eve.Must(&insurance.MsgCreateFund{Sender: w.eve.String(), Ticker: ticker, Amount: tu.USDC(fund)}, w.listing(ticker).Msg())
	return w.Market(ticker)
}

func (w *world) listing(ticker string) exchange.Launch {
	return exchange.Launch{Kind: exchange.MARKET_KIND_PERPETUAL, Sender: w.eve.String(), Instant: true, Listing: exchange.Listing{
		Ticker: ticker, QuoteDenom: devnet.USDC, DisplayTick: "0.01", DisplayStep: "0.001",
		Oracle: &exchange.Oracle{Type: oracle.ORACLE_TYPE_FEEDER, Base: "ETH", Quote: oracle.SymbolUSD},
	}}
}

func (w *world) redeemAll(owner tu.Trader) {
	w.t.Helper()
	res, err := insurance.NewQueryClient(w.Conn()).Shares(w.t.Context(), &insurance.QuerySharesRequest{Owner: owner.String()})
	require.NoError(w.t, err)
	h := res.Holdings[0].Holding
	owner.Must(&insurance.MsgRequestRedemption{Sender: owner.String(), Ticker: h.Ticker, Denom: h.Denom, Shares: h.Shares})
}

func (w *world) prices(btc, eth string) {
	w.t.Helper()
	w.MustBlock(w.PriceTx("BTC", btc), w.PriceTx("ETH", eth))
}

// blocks commits n empty blocks, a second apart.
func (w *world) blocks(n int) {
	w.t.Helper()
	for range n {
		w.Advance(time.Second)
		w.NextBlock()
	}
}

// bigTx signs a transaction with all the gas that it may need.
func (w *world) bigTx(t tu.Trader, msgs ...sdk.Msg) []byte {
	return w.SignTxWith(t.Account, tu.TxOptions{Gas: 400_000_000}, msgs...)
}

func (w *world) bank(t tu.Trader) string {
	amount, _ := units.FromInt(w.App().BankKeeper.GetBalance(w.Ctx(), t.Address, devnet.USDC).Amount)
	return usd(amount)
}

// requireTrading shows that a market is open, by a trade between two new subaccounts.
func (w *world) requireTrading(m *tu.Market, price string) {
	w.t.Helper()
	require.Equal(w.t, exchange.MARKET_STATUS_ACTIVE, m.Info().Market.Status)
	w.trade(m, w.sub(w.dave, 98, "1000"), w.sub(w.dave, 99, "1000"), "0.01", price)
}

func usd(a units.Amount) string { return a.Decimal(6) }

func fund(m *tu.Market) string { return usd(m.Info().InsuranceFund) }

func collateral(t tu.Trader) exchange.CollateralInfo {
	for _, c := range t.Subaccount().Collateral {
		if c.Denom == devnet.USDC {
			return c
		}
	}
	return exchange.CollateralInfo{}
}

// worth adds up balances, margins and unrealised profit.
func worth(traders ...tu.Trader) string {
	var sum units.Amount
	for _, t := range traders {
		sum = sum.Add(t.Balance(devnet.USDC).Total)
		for _, p := range t.Subaccount().Positions {
			sum = sum.Add(p.Margin).Add(p.UnrealisedProfit)
		}
	}
	return usd(sum)
}

func move(from, to tu.Trader, usdc string) sdk.Msg {
	return &exchange.MsgSubaccountTransfer{Sender: from.String(), SubaccountNumber: from.ID.Number, DestinationSubaccountNumber: to.ID.Number, Amount: tu.USDC(usdc)}
}

func lever(t tu.Trader, m *tu.Market, leverage uint32, mode exchange.MarginMode) sdk.Msg {
	return &exchange.MsgSetLeverage{Sender: t.String(), SubaccountNumber: t.ID.Number, MarketId: m.Id, Leverage: leverage, MarginMode: mode}
}

func request(by, target tu.Trader, m *tu.Market) *exchange.MsgLiquidatePosition {
	return &exchange.MsgLiquidatePosition{Sender: by.String(), Subaccount: target.ID, MarketId: m.Id}
}

// takeOver is a request with the liquidator's own order for the other side.
func takeOver(by, target tu.Trader, m *tu.Market, size, price string) sdk.Msg {
	msg := request(by, target, m)
	msg.Order = &exchange.LiquidatorOrder{SubaccountNumber: by.ID.Number, Quantums: m.Size(size), Subticks: m.Price(price)}
	return msg
}
