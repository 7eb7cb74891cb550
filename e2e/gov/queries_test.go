package gov_test

import (
	"testing"

	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/client"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

func TestModulesRefuseQueriesAlike(t *testing.T) {
	node, ctx := client.New(tu.NewChain(t).Conn()), t.Context()
	errorOf := func(_ any, err error) error { return err }

	keyAndOffset := &query.PageRequest{Key: []byte{1}, Offset: 1}
	for name, err := range map[string]error{
		"markets": errorOf(node.Exchange.Markets(ctx, &exchange.QueryMarketsRequest{Pagination: keyAndOffset})),
		"funds":   errorOf(node.Insurance.Funds(ctx, &insurance.QueryFundsRequest{Pagination: keyAndOffset})),
		"prices":  errorOf(node.Oracle.Prices(ctx, &oracle.QueryPricesRequest{Pagination: keyAndOffset})),
	} {
		require.Equal(t, codes.InvalidArgument, status.Code(err), name)
	}
	for name, err := range map[string]error{
		"by id":     errorOf(node.Exchange.Market(ctx, &exchange.QueryMarketRequest{MarketId: 99})),
		"by ticker": errorOf(node.Exchange.Market(ctx, &exchange.QueryMarketRequest{Ticker: "NO-SUCH"})),
		"book":      errorOf(node.Clob.Book(ctx, &clob.QueryBookRequest{MarketId: 99})),
	} {
		require.Equal(t, codes.NotFound, status.Code(err), name)
		require.ErrorIs(t, client.Typed(err), exchange.ErrMarketNotFound, name)
	}
}
