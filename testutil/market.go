package testutil

import (
	"cosmossdk.io/math"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// Market is a market's terms as they stood when it was looked up. Its methods take and give decimal text.
type Market struct {
	exchange.Market
	c *Chain
}

// Market finds a market by its ticker.
func (c *Chain) Market(ticker string) *Market {
	c.t.Helper()
	return &Market{c.marketInfo(ticker).Market, c}
}

func (c *Chain) marketInfo(ticker string) exchange.MarketInfo {
	c.t.Helper()
	res, err := exchange.NewQueryClient(c.Conn()).Market(c.t.Context(), &exchange.QueryMarketRequest{Ticker: ticker})
	require.NoError(c.t, err)
	return res.Market
}

// Info returns the market as it stands now.
func (m *Market) Info() exchange.MarketInfo {
	m.c.t.Helper()
	return m.c.marketInfo(m.Ticker)
}

// Price converts a price, which may be off the tick.
func (m *Market) Price(text string) units.Subticks {
	m.c.t.Helper()
	return units.Subticks(m.c.uint(text, m.PriceDecimals))
}

// Size converts a size, which may be off the step.
func (m *Market) Size(text string) units.Quantums {
	m.c.t.Helper()
	return units.Quantums(m.c.uint(text, m.SizeDecimals))
}

func (c *Chain) uint(text string, decimals uint32) uint64 {
	c.t.Helper()
	amount, err := units.ParseDecimal(text, int(decimals))
	require.NoError(c.t, err)
	n, fits := amount.Uint64()
	require.True(c.t, fits, "%s does not fit in 64 bits", text)
	return n
}

// Book returns the levels of each side, best first, as "0.3@19990".
func (m *Market) Book() (bids, asks []string) {
	m.c.t.Helper()
	res, err := clob.NewQueryClient(m.c.Conn()).Book(m.c.t.Context(), &clob.QueryBookRequest{MarketId: m.Id})
	require.NoError(m.c.t, err)
	format := func(levels []clob.Level) (texts []string) {
		for _, level := range levels {
			texts = append(texts, m.FormatQuantums(level.Quantums)+"@"+m.FormatPrice(level.Subticks))
		}
		return texts
	}
	return format(res.Bids), format(res.Asks)
}

// Bids returns the first result of Book.
func (m *Market) Bids() []string {
	m.c.t.Helper()
	bids, _ := m.Book()
	return bids
}

// Asks returns the second result of Book.
func (m *Market) Asks() []string {
	m.c.t.Helper()
	_, asks := m.Book()
	return asks
}

// PriceTx returns the feeder's transaction that sets an oracle symbol, such as "BTC", to a price in USD.
func (c *Chain) PriceTx(symbol, price string) []byte {
	c.t.Helper()
	feeder := c.Account(devnet.FeederName)
	value, err := math.LegacyNewDecFromStr(price)
	require.NoError(c.t, err)
	return c.SignTx(feeder, &oracle.MsgSetPrices{Sender: feeder.String(), Prices: []oracle.SymbolPrice{{Symbol: symbol, Price: value}}})
}

// SetPrice commits a block that holds only PriceTx.
func (c *Chain) SetPrice(symbol, price string) {
	c.t.Helper()
	c.MustBlock(c.PriceTx(symbol, price))
}
