package liquidator

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// marketOn has whole prices and sizes, a mark of 10,000 and a maintenance ratio of 3%.
func marketOn(id uint32, terms *exchange.RiskTerms) *exchange.MarketInfo {
	return &exchange.MarketInfo{
		Market:    exchange.Market{Id: id, QuoteDenom: "usd", TickSubticks: 10, MaintenanceMarginPpm: 30_000, RiskTerms: terms},
		MarkPrice: exchange.Nanoticks(10_000),
	}
}

func position(info *exchange.MarketInfo, owner string, size, equity, maintenance int64) target {
	return target{info: info, LiquidatablePosition: exchange.LiquidatablePosition{
		Subaccount: exchange.SubaccountId{Owner: owner}, MarketId: info.Market.Id, Quantums: size,
		Equity: units.New(equity), MaintenanceMargin: units.New(maintenance),
	}}
}

func TestOffersAndBooksStopWhereTheChainDoes(t *testing.T) {
	standard, classic := new(exchange.StandardTerms()), new(exchange.ClassicTerms())
	for name, c := range map[string]struct {
		terms        *exchange.RiskTerms
		size, equity int64
		limit        units.Subticks
	}{
		"a long, at its bankruptcy price":   {standard, 1, 210, 9_790},
		"a long, rounded in its favour":     {standard, 1, 205, 9_800},
		"a short, rounded in its favour":    {standard, -1, 205, 10_200},
		"classic, at the maintenance ratio": {classic, 1, 205, 9_700},
		"classic, with a debt":              {classic, -1, -50, 10_300},
		"a node that has no terms":          {nil, 1, 205, 9_700},
		"a debt, and no allowance":          {&exchange.RiskTerms{}, 1, -50, 10_000},
	} {
		p := position(marketOn(1, c.terms), "a", c.size, c.equity, 300)
		require.Equal(t, c.limit, must.Get(backing{p}.takeOver("bot", 500_000)).Order.Subticks, name)
		book := func(price units.Subticks) *clob.QueryBookResponse {
			return &clob.QueryBookResponse{Bids: []clob.Level{{Subticks: price}}, Asks: []clob.Level{{Subticks: price}}}
		}
		require.True(t, p.isReachedBy(book(c.limit)), name)
		require.False(t, p.isReachedBy(book(units.Subticks(int64(c.limit)-10*c.size))), name)
	}
	p := position(marketOn(1, standard), "a", 1, 210, 300)
	require.EqualValues(t, 9_900, must.Get(backing{p}.takeOver("bot", 10_000)).Order.Subticks, "a discount within reach")
}

func TestOneRequestForEachBacking(t *testing.T) {
	first, second, third := marketOn(1, new(exchange.StandardTerms())), marketOn(2, new(exchange.StandardTerms())), marketOn(3, new(exchange.StandardTerms()))
	small, large, isolated := position(first, "a", 1, 1_400, 1_500), position(second, "a", -4, 1_400, 1_500), position(third, "a", 1, 250, 300)
	isolated.Isolated = true
	whale := position(first, "b", 100, 29_000, 30_000)
	require.Equal(t, []backing{{whale}, {large, small}, {isolated}}, groupByBacking([]target{small, large, isolated, whale}))

	offer := must.Get(backing{large, small}.takeOver("bot", 0))
	require.Equal(t, []any{second.Market.Id, units.Quantums(4)}, []any{offer.MarketId, offer.Order.Quantums})
	_, err := backing{large, small}.againstBook("bot")
	require.ErrorIs(t, err, errNoLiquidity)
	small.bookReaches = true
	require.Equal(t, first.Market.Id, must.Get(backing{large, small}.againstBook("bot")).MarketId)
}

func TestCloseOutsAreLeftToTheChain(t *testing.T) {
	info := marketOn(1, new(exchange.StandardTerms()))
	_, err := backing{position(info, "a", 1, 149, 300)}.takeOver("bot", 0)
	require.ErrorIs(t, err, errClosingOut)
	atTheLevel := backing{position(info, "a", 1, 150, 300)}
	_, err = atTheLevel.takeOver("bot", 0)
	require.NoError(t, err)
	info.CloseOutsOnly = true
	_, err = atTheLevel.takeOver("bot", 0)
	require.ErrorIs(t, err, errMarketWaits)
}
