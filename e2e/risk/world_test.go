// Package risk_test runs margin, funding, liquidation, insurance and settlement on the simulated chain.
package risk_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// genesisTime is the start of a funding interval.
var genesisTime = time.Date(2030, time.January, 1, 0, 0, 0, 0, time.UTC)

// world is a chain with no fees. Each trader has 1,000,000 USDC unless an option says otherwise.
type world struct {
	*tu.Chain
	t                       *testing.T
	btc, eth, future        *tu.Market
	alice, bob, carol, dave tu.Trader
}

func newWorld(t *testing.T, options ...tu.Option) *world {
	t.Helper()
	common := []tu.Option{tu.WithGenesisTime(genesisTime), tu.WithoutFees(), tu.WithAccounts("dave"), tu.WithReopenEvery(3)}
	return worldOf(t, tu.NewChain(t, append(common, options...)...))
}

func worldOf(t *testing.T, c *tu.Chain) *world {
	t.Helper()
	// A block step rolls back an item that panics, which a test of balances alone could miss.
	t.Cleanup(func() {
		for height := range c.Height() {
			list, _, _, err := c.App().EventsKeeper.Block(height + 1)
			require.NoError(t, err)
			for _, entry := range list.Entries() {
				require.NotEqual(t, "item_failed", entry.Kind, "block %d: %q", height+1, entry.Body)
			}
		}
	})
	return &world{
		Chain: c, t: t, btc: c.Market("BTC-USD"), eth: c.Market("ETH-USD"), future: c.Market("BTC-USD-FUT"),
		alice: c.Trader("alice"), bob: c.Trader("bob"), carol: c.Trader("carol"), dave: c.Trader("dave"),
	}
}

func (w *world) reimported() *world {
	w.t.Helper()
	return worldOf(w.t, w.ExportAndImport())
}

func withParams(edit func(*exchange.Params)) tu.Option {
	return tu.WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) { edit(&g.Params) })
}

// withoutChecks leaves all liquidations to the test's own requests.
func withoutChecks() tu.Option {
	return withParams(func(p *exchange.Params) { p.HealthChecksPerBlock = 0 })
}

func withAlice(usdc string) tu.Option { return tu.WithBalance("alice", tu.USDC(usdc)) }

// trade commits a block in which the buyer's bid is taken whole by the seller.
func (w *world) trade(m *tu.Market, buyer, seller tu.Trader, size, price string) {
	w.t.Helper()
	bid := buyer.Buy(m, size, price)
	w.MustBlock(buyer.Tx(bid), seller.Tx(seller.Sell(m, size, price)))
	require.Equal(w.t, m.Size(size), w.Order(bid).FilledQuantums)
}

// isolatedLong gives alice 1 BTC at 20,000 with a margin of 2,000, against bob.
func (w *world) isolatedLong() {
	w.t.Helper()
	w.alice.Must(setLeverage(w.alice, w.btc, 10, exchange.MARGIN_MODE_ISOLATED))
	w.trade(w.btc, w.alice, w.bob, "1", "20000")
}

// fallTo sets the mark of BTC, and has dave bid there.
func (w *world) fallTo(price, size string) {
	w.t.Helper()
	w.MustBlock(w.PriceTx("BTC", price), w.dave.Tx(w.dave.Buy(w.btc, size, price)))
}

// liquidate has carol ask for a liquidation, and returns what the block closed.
func (w *world) liquidate(target tu.Trader, m *tu.Market) []outcome {
	w.t.Helper()
	w.carol.Must(request(w.carol, target, m))
	return w.liquidations()
}

// outcome is an EventLiquidation in decimals, with "" for zero.
type outcome struct {
	size, payout, reward, fundReward, traderPaid, fundPaid, deficit string
}

func (w *world) liquidations() (list []outcome) {
	w.t.Helper()
	text := func(amount units.Amount) string {
		if amount.IsZero() {
			return ""
		}
		return usd(amount)
	}
	markets := map[uint32]*tu.Market{w.btc.Id: w.btc, w.eth.Id: w.eth, w.future.Id: w.future}
	for _, e := range tu.Events[*exchange.EventLiquidation](w.Chain) {
		list = append(list, outcome{
			markets[e.MarketId].FormatSize(e.Quantums), text(e.Payout), text(e.LiquidatorReward), text(e.FundReward),
			text(e.TraderPaid), text(e.FundPaid), text(e.Deficit),
		})
	}
	return list
}

func usd(amount units.Amount) string { return amount.Decimal(6) }

func fund(m *tu.Market) string { return usd(m.Info().InsuranceFund) }

func collateral(trader tu.Trader) (info exchange.CollateralInfo) {
	for _, c := range trader.Subaccount().Collateral {
		if c.Denom == "uusdc" {
			info = c
		}
	}
	return info
}

func request(by, target tu.Trader, m *tu.Market) *exchange.MsgLiquidatePosition {
	return &exchange.MsgLiquidatePosition{Sender: by.String(), Subaccount: target.ID, MarketId: m.Id}
}

func setLeverage(trader tu.Trader, m *tu.Market, leverage uint32, mode exchange.MarginMode) sdk.Msg {
	return &exchange.MsgSetLeverage{Sender: trader.String(), SubaccountNumber: trader.ID.Number, MarketId: m.Id, Leverage: leverage, MarginMode: mode}
}

func addMargin(from, to tu.Trader, m *tu.Market, usdc string) *exchange.MsgIncreasePositionMargin {
	return &exchange.MsgIncreasePositionMargin{Sender: from.String(), SubaccountNumber: from.ID.Number, Destination: to.ID, MarketId: m.Id, Amount: tu.USDC(usdc)}
}

func withdraw(trader tu.Trader, usdc string) sdk.Msg {
	return &exchange.MsgWithdraw{Sender: trader.String(), SubaccountNumber: trader.ID.Number, Amount: tu.USDC(usdc)}
}
