package risk_test

import (
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

func TestEachQuoteDenomHasItsOwnEquity(t *testing.T) {
	ether := func(n int64) sdk.Coin { return sdk.NewInt64Coin(devnet.ETH, n*1e18) }
	w := newWorld(t, withoutChecks(), tu.WithBalance("alice", tu.USDC("50000"), ether(1)))
	w.carol.Must(&insurance.MsgCreateFund{Sender: w.carol.String(), Ticker: "BTC-ETH", Amount: ether(5)})
	oracle := *w.btc.Oracle
	oracle.Quote = "ETH"
	w.MustPass(exchange.Launch{
		Kind: exchange.MARKET_KIND_PERPETUAL, Sender: w.App().GovKeeper.GetAuthority(),
		Listing: exchange.Listing{Ticker: "BTC-ETH", QuoteDenom: devnet.ETH, DisplayTick: "0.01", DisplayStep: "0.01", Oracle: &oracle},
		Fees:    &exchange.FeeRates{Maker: exchange.NewRate(0), Taker: exchange.NewRate(0)},
	}.Msg())
	inEther := w.Market("BTC-ETH")
	w.trade(inEther, w.alice, w.bob, "1", "10")
	w.trade(w.btc, w.alice, w.bob, "1", "20000")

	// BTC falls to 8 ETH, so she has lost 2 and has 1.
	w.MustBlock(w.PriceTx("ETH", "2500"), w.dave.Tx(w.dave.Buy(inEther, "1", "8")))
	require.Equal(t, []bool{true, false}, []bool{w.alice.Position(inEther).Liquidatable, w.alice.Position(w.btc).Liquidatable})
	require.Equal(t, "48000", usd(collateral(w.alice).FreeCollateral))

	w.carol.Must(request(w.carol, w.alice, inEther))
	require.Equal(t, []string{"0", "1", "48000"}, []string{w.alice.Size(inEther), w.alice.Size(w.btc), w.alice.Total()})
	require.Equal(t, "4", inEther.FormatQuote(inEther.Info().InsuranceFund))
}

func TestMarkIsBaseOverQuoteScaled(t *testing.T) {
	scaled := func(ticker, quote string, scale int32) tu.Option {
		return tu.WithMarket(ticker, func(m *exchange.Market) { m.Oracle.Quote, m.Oracle.Scale = quote, scale })
	}
	w := newWorld(t, scaled("BTC-USD", "ETH", 3), scaled("ETH-USD", "USD", -2))
	mark := func(m *tu.Market) string { return m.FormatNanoticks(m.Info().MarkPrice) }
	require.Equal(t, []string{"10000", "20"}, []string{mark(w.btc), mark(w.eth)})
}
