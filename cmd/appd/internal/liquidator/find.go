package liquidator

import (
	"context"
	"slices"

	"github.com/cosmos/cosmos-sdk/types/query"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/paging"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// findBackings lists other owners' unhealthy backings, the one with the most at stake first.
func (b *bot) findBackings(ctx context.Context) ([]backing, error) {
	positions, err := client.AllPages(func(page *query.PageRequest) ([]exchange.LiquidatablePosition, *query.PageResponse, error) {
		page.Limit = paging.MaxLimit
		res, err := b.api.Exchange.Liquidatable(ctx, &exchange.QueryLiquidatableRequest{Pagination: page})
		if err != nil {
			return nil, nil, err
		}
		return res.Positions, res.Pagination, nil
	})
	if err != nil || len(positions) == 0 {
		return nil, err
	}
	markets, err := b.api.Markets(ctx)
	if err != nil {
		return nil, err
	}
	positions = slices.DeleteFunc(positions, func(p exchange.LiquidatablePosition) bool { return p.Subaccount.Owner == b.trader.Address() })
	var targets []target
	books := map[uint32]*clob.QueryBookResponse{}
	for _, p := range positions {
		if books[p.MarketId] == nil {
			if books[p.MarketId], err = b.api.Clob.Book(ctx, &clob.QueryBookRequest{MarketId: p.MarketId, Depth: 1}); err != nil {
				return nil, err
			}
		}
		t := target{LiquidatablePosition: p, info: markets.ByID(p.MarketId)}
		t.bookReaches = t.isReachedBy(books[p.MarketId])
		targets = append(targets, t)
	}
	return groupByBacking(targets), nil
}
