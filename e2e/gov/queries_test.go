package gov_test

import (
	"context"
	"strconv"
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	grpctypes "github.com/cosmos/cosmos-sdk/types/grpc"
	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	grpcmetadata "google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/client"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

func TestModulesRefuseQueriesAlike(t *testing.T) {
	c := tu.NewChain(t)
	node, ctx := client.New(c.Conn()), t.Context()
	errorOf := func(_ any, err error) error { return err }

	keyAndOffset := &query.PageRequest{Key: []byte{1}, Offset: 1}
	for name, err := range map[string]error{
		"markets":         errorOf(node.Exchange.Markets(ctx, &exchange.QueryMarketsRequest{Pagination: keyAndOffset})),
		"funds":           errorOf(node.Insurance.Funds(ctx, &insurance.QueryFundsRequest{Pagination: keyAndOffset})),
		"fees":            errorOf(node.Exchange.Fees(ctx, &exchange.QueryFeesRequest{Pagination: keyAndOffset})),
		"events":          errorOf(node.Events.BlockEvents(ctx, &events.QueryBlockEventsRequest{Pagination: &query.PageRequest{Offset: 1}})),
		"events' key":     errorOf(node.Events.BlockEvents(ctx, &events.QueryBlockEventsRequest{Pagination: &query.PageRequest{Key: []byte("-1")}})),
		"negative height": errorOf(node.Events.BlockEvents(ctx, &events.QueryBlockEventsRequest{Height: -1})),
		"no market":       errorOf(node.Exchange.Market(ctx, &exchange.QueryMarketRequest{})),
		"two markets":     errorOf(node.Exchange.Market(ctx, &exchange.QueryMarketRequest{MarketId: 1, Ticker: "ETH-USD"})),
		"prices":          errorOf(node.Oracle.Prices(ctx, &oracle.QueryPricesRequest{Pagination: keyAndOffset})),
	} {
		require.Equal(t, codes.InvalidArgument, status.Code(err), name)
	}
	for name, err := range map[string]error{
		"by id":     errorOf(node.Exchange.Market(ctx, &exchange.QueryMarketRequest{MarketId: 99})),
		"by ticker": errorOf(node.Exchange.Market(ctx, &exchange.QueryMarketRequest{Ticker: "NO-SUCH"})),
		"claims":    errorOf(node.Exchange.Claims(ctx, &exchange.QueryClaimsRequest{MarketId: 99})),
		"orders":    errorOf(node.Clob.Orders(ctx, &clob.QueryOrdersRequest{Owner: c.Trader("alice").String(), MarketId: 99})),
		"book":      errorOf(node.Clob.Book(ctx, &clob.QueryBookRequest{MarketId: 99})),
	} {
		require.Equal(t, codes.NotFound, status.Code(err), name)
		require.ErrorIs(t, client.Typed(err), exchange.ErrMarketNotFound, name)
	}

	c.MustBlock()
	at := func(height int64) context.Context {
		return grpcmetadata.AppendToOutgoingContext(ctx, grpctypes.GRPCBlockHeightHeader, strconv.FormatInt(height, 10))
	}
	for name, err := range map[string]error{
		"state ahead":  errorOf(node.Exchange.Params(at(c.Height()+1), &exchange.QueryParamsRequest{})),
		"events ahead": errorOf(node.Events.BlockEvents(ctx, &events.QueryBlockEventsRequest{Height: c.Height() + 1})),
		"old book":     errorOf(node.Clob.Book(at(c.Height()-1), &clob.QueryBookRequest{MarketId: 1})),
	} {
		require.Equal(t, codes.FailedPrecondition, status.Code(err), name)
	}
}

func TestBlockEventsComeInPages(t *testing.T) {
	c := tu.NewChain(t)
	node, alice, btc := client.New(c.Conn()), c.Trader("alice"), c.Market("BTC-USD")
	batch := &clob.MsgBatchUpdateOrders{Sender: alice.String(), Subaccount: alice.ID, ShortTerm: true}
	for range 600 { // each is placed and removed
		batch.Orders = append(batch.Orders, alice.Buy(btc, "0.001", "19000", tu.ShortTerm, tu.IOC).Order)
	}
	alice.Must(batch)

	for limit, want := range map[uint64]int{0: 100, 7: 7, 5000: 1000} {
		request := &events.QueryBlockEventsRequest{Pagination: &query.PageRequest{Limit: limit}}
		first, err := node.Events.BlockEvents(t.Context(), request)
		require.NoError(t, err)
		require.Len(t, first.Events, want)
		request.Pagination.Key = first.Pagination.NextKey
		second, err := node.Events.BlockEvents(t.Context(), request)
		require.NoError(t, err)
		require.EqualValues(t, want, second.Events[0].Index)
	}
	whole, err := node.BlockEvents(t.Context(), 0, "")
	require.NoError(t, err)
	require.Equal(t, c.Height(), whole.Height)
	require.GreaterOrEqual(t, len(whole.Events), 1200)
	for i, event := range whole.Events {
		require.EqualValues(t, i, event.Index)
	}
}

func TestFeesComeInPages(t *testing.T) {
	c := tu.NewChain(t)
	node, alice, bob, btc := client.New(c.Conn()), c.Trader("alice"), c.Trader("bob"), c.Market("BTC-USD")
	c.MustBlock(alice.Tx(alice.Buy(btc, "1", "20000")), bob.Tx(bob.Sell(btc, "1", "20000")))

	res, err := node.Exchange.Fees(t.Context(), &exchange.QueryFeesRequest{Pagination: &query.PageRequest{Limit: 1, CountTotal: true}})
	require.NoError(t, err)
	require.Equal(t, []sdk.Coin{tu.USDC("12")}, res.Fees)
	require.EqualValues(t, 1, res.Pagination.Total)
	res, err = node.Exchange.Fees(t.Context(), &exchange.QueryFeesRequest{Pagination: &query.PageRequest{Offset: 1}})
	require.NoError(t, err)
	require.Empty(t, res.Fees)
}
