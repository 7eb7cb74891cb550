package keeper_test

import (
	"fmt"
	"strings"
	"testing"

	"cosmossdk.io/math"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/internal/paging"
	"github.com/clobchain/clobchain/x/oracle/keeper"
	"github.com/clobchain/clobchain/x/oracle/types"
)

func TestMedianOfFreshReports(t *testing.T) {
	f := newFixture(t, types.GenesisState{Params: withFeeders(3)})
	f.set(0, "BTC", "900")
	f.set(1, "BTC", "101")
	f.requirePrice("BTC", "500.5", false)
	f.set(0, "BTC", "100")
	f.requirePrice("BTC", "100.5", false)

	f.setTime(f.now() + 10)
	f.set(2, "BTC", "200")
	require.Equal(t, &types.EventPriceUpdate{
		OracleType: types.ORACLE_TYPE_FEEDER, Symbol: "BTC", Price: dec("101"), Time: f.now(), Feeder: feeder(2),
	}, f.events[3])

	f.setTime(genesisTime + 60)
	f.requirePrice("BTC", "101", false)
	f.setTime(f.now() + 1)
	f.requirePrice("BTC", "200", false)
	f.setTime(f.now() + 10)
	require.EqualValues(t, genesisTime+10, f.requirePrice("BTC", "200", true).Time)
	f.requirePrice("USD", "1", false)

	f.setParams(types.Params{Feeders: withFeeders(3).Feeders})
	f.setTime(f.now() + 1_000_000_000)
	f.requirePrice("BTC", "101", false)
}

func TestExtremePricesAreExact(t *testing.T) {
	f := newFixture(t, types.GenesisState{Params: withFeeders(2)})
	for _, price := range []string{"0.000000000000000001", "1000000000000000000"} {
		f.set(0, "BTC", price)
		f.set(1, "BTC", price)
		f.requirePrice("BTC", price, false)
	}
}

func TestRemovedFeedersStopCounting(t *testing.T) {
	f := newFixture(t, types.GenesisState{Params: withFeeders(2)})
	f.set(0, "BTC", "100")
	f.set(1, "BTC", "300")
	f.setParams(withFeeders(1))
	f.requirePrice("BTC", "100", false)
	f.setParams(types.Params{})
	f.requirePrice("BTC", "100", true)
	f.setParams(withFeeders(2))
	f.requirePrice("BTC", "100", true)
	require.Len(t, f.events, 4, "the last change of parameters moved no price")
	f.set(1, "BTC", "500")
	f.requirePrice("BTC", "500", false)
}

func TestSetPricesRefusals(t *testing.T) {
	f := newFixture(t, types.GenesisState{Params: withFeeders(1)})
	type msg = *types.MsgSetPrices
	for name, tc := range map[string]struct {
		change func(msg)
		want   error
	}{
		"unlisted":    {func(m msg) { m.Sender = feeder(1) }, types.ErrNotFeeder},
		"bad address": {func(m msg) { m.Sender = "alice" }, sdkerrors.ErrInvalidAddress},
		"USD":         {func(m msg) { m.Prices[0].Symbol = "USD" }, types.ErrInvalidSymbol},
		"lower case":  {func(m msg) { m.Prices[0].Symbol = "btc" }, types.ErrInvalidSymbol},
		"long symbol": {func(m msg) { m.Prices[0].Symbol = strings.Repeat("A", 17) }, types.ErrInvalidSymbol},
		"twice":       {func(m msg) { m.Prices = append(m.Prices, m.Prices[0]) }, types.ErrInvalidSymbol},
		"zero":        {func(m msg) { m.Prices[0].Price = dec("0") }, types.ErrInvalidPrice},
		"unset":       {func(m msg) { m.Prices[0].Price = math.LegacyDec{} }, types.ErrInvalidPrice},
		"too high":    {func(m msg) { m.Prices[0].Price = dec("1000000000000000000.1") }, types.ErrInvalidPrice},
		"none":        {func(m msg) { m.Prices = nil }, types.ErrInvalidPrice},
		"too many":    {func(m msg) { m.Prices = make([]types.SymbolPrice, 257) }, types.ErrInvalidPrice},
	} {
		m := report(0, "BTC", "1")
		tc.change(m)
		_, err := f.msgs.SetPrices(f.ctx, m)
		require.ErrorIs(t, err, tc.want, name)
	}
	_, err := f.k.Price(f.ctx, types.ORACLE_TYPE_FEEDER, "BTC")
	require.ErrorIs(t, err, types.ErrPriceNotFound)

	for i := range types.MaxSymbols {
		f.set(0, fmt.Sprint("S", i), "1")
	}
	_, err = f.msgs.SetPrices(f.ctx, report(0, "BTC", "1"))
	require.ErrorIs(t, err, types.ErrTooManySymbols)
	f.set(0, "S0", "2")

	page, err := keeper.NewQueryServer(f.k).Prices(f.ctx, &types.QueryPricesRequest{Pagination: &query.PageRequest{Limit: types.MaxSymbols}})
	require.NoError(t, err)
	require.Len(t, page.Prices, paging.MaxLimit)
}

func TestUpdateParamsRefusals(t *testing.T) {
	f := newFixture(t, *types.DefaultGenesis())
	_, err := f.msgs.UpdateParams(f.ctx, &types.MsgUpdateParams{Authority: feeder(0)})
	require.ErrorIs(t, err, sdkerrors.ErrUnauthorized)
	for _, params := range []types.Params{
		withFeeders(33),
		{MaxPriceAgeSeconds: -1},
		{Feeders: []string{""}},
		{Feeders: []string{feeder(0), feeder(0)}},
		{Feeders: []string{strings.ToUpper(feeder(0))}},
	} {
		_, err := f.msgs.UpdateParams(f.ctx, &types.MsgUpdateParams{Authority: authority, Params: params})
		require.ErrorIs(t, err, types.ErrInvalidParams)
	}
}

func TestQueries(t *testing.T) {
	f := newFixture(t, types.GenesisState{Params: withFeeders(1)})
	f.set(0, "ETH", "2000")
	f.set(0, "BTC", "20000")
	queries := keeper.NewQueryServer(f.k)

	one, err := queries.Price(f.ctx, &types.QueryPriceRequest{Symbol: "btc"})
	require.NoError(t, err)
	first, err := queries.Prices(f.ctx, &types.QueryPricesRequest{Pagination: &query.PageRequest{Limit: 1}})
	require.NoError(t, err)
	require.Equal(t, []types.Price{one.Price}, first.Prices)
	rest, err := queries.Prices(f.ctx, &types.QueryPricesRequest{Pagination: &query.PageRequest{Key: first.Pagination.NextKey}})
	require.NoError(t, err)
	require.Equal(t, []types.Price{f.requirePrice("ETH", "2000", false)}, rest.Prices)

	_, err = queries.Price(f.ctx, &types.QueryPriceRequest{OracleType: types.ORACLE_TYPE_VALIDATOR, Symbol: "BTC"})
	require.Equal(t, codes.NotFound, status.Code(err))
	_, err = queries.Price(f.ctx, &types.QueryPriceRequest{OracleType: 7, Symbol: "BTC"})
	require.Equal(t, codes.InvalidArgument, status.Code(err))
}

func TestGenesisRoundTrip(t *testing.T) {
	f := newFixture(t, types.GenesisState{Params: withFeeders(3), Reports: []types.Report{
		types.NewGenesisPrice("BTC", feeder(0), dec("20000")),
		types.NewGenesisPrice("ETH", feeder(2), dec("2000")),
	}})
	require.EqualValues(t, genesisTime, f.requirePrice("BTC", "20000", false).Time)
	f.setTime(f.now() + 5)
	f.set(1, "BTC", "19000")
	f.setParams(withFeeders(2))

	exported := f.k.ExportGenesis(f.ctx)
	var read types.GenesisState
	cdc.MustUnmarshalJSON(cdc.MustMarshalJSON(exported), &read)
	g := newFixture(t, read)
	g.requirePrice("BTC", "19500", false)
	g.requirePrice("ETH", "2000", true)
	again := g.k.ExportGenesis(g.ctx)
	require.Equal(t, exported, again)

	for from, want := range map[string]error{feeder(2): types.ErrNotFeeder, feeder(0): types.ErrInvalidGenesis, "": types.ErrInvalidGenesis} {
		read.Reports = append(read.Reports[:3], types.NewGenesisPrice("BTC", from, dec("1")))
		require.ErrorIs(t, read.Validate(), want)
	}
}

func BenchmarkPrice(b *testing.B) {
	for _, feeders := range []int{1, types.MaxFeeders} {
		b.Run(fmt.Sprint(feeders, "_feeders"), func(b *testing.B) {
			f := newFixture(b, types.GenesisState{Params: withFeeders(feeders)})
			for i := range feeders {
				f.set(i, "BTC", fmt.Sprint(20000+i))
			}
			b.ReportAllocs()
			for b.Loop() {
				if _, err := f.k.Price(f.ctx, types.ORACLE_TYPE_FEEDER, "BTC"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
