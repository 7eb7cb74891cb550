package liquidator

import (
	"context"
	"slices"

	"github.com/cosmos/cosmos-sdk/types/query"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/paging"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// target is a position that can be liquidated.
type target struct {
	exchange.LiquidatablePosition
	info *exchange.MarketInfo
	// bookReaches is true if a resting order is near enough to the mark to take some of it.
	bookReaches bool
}

func (t target) String() string { return t.Subaccount.Name() + " in " + t.info.Market.Ticker }

// findTargets lists other owners' positions, worst first.
func (b *bot) findTargets(ctx context.Context) ([]target, error) {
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
	var targets []target
	books := map[uint32]*clob.QueryBookResponse{}
	for _, p := range positions {
		if p.Subaccount.Owner == b.trader.Address() {
			continue
		}
		if books[p.MarketId] == nil {
			if books[p.MarketId], err = b.api.Clob.Book(ctx, &clob.QueryBookRequest{MarketId: p.MarketId, Depth: 1}); err != nil {
				return nil, err
			}
		}
		t := target{LiquidatablePosition: p, info: markets.ByID(p.MarketId)}
		t.bookReaches = t.isReachedBy(books[p.MarketId])
		targets = append(targets, t)
	}
	slices.SortStableFunc(targets, func(x, y target) int {
		return units.CmpRatios(x.Equity, x.MaintenanceMargin, y.Equity, y.MaintenanceMargin)
	})
	return targets, nil
}

func (t target) isReachedBy(book *clob.QueryBookResponse) bool {
	limit := t.priceAt(t.info.Market.MaintenanceMarginPpm)
	if t.Quantums > 0 {
		return len(book.Bids) > 0 && book.Bids[0].Subticks >= limit
	}
	return len(book.Asks) > 0 && book.Asks[0].Subticks <= limit
}

// priceAt returns the tick that is at most so far from the mark, on the side that favours the other party.
func (t target) priceAt(distance units.Ppm) units.Subticks {
	if t.Quantums > 0 {
		return exchange.ShiftCeil(t.info.MarkPrice, -int64(distance), t.info.Market.TickSubticks)
	}
	return exchange.ShiftFloor(t.info.MarkPrice, int64(distance), t.info.Market.TickSubticks)
}

// request returns the message for a target, or nil if it could only waste gas.
func (b *bot) request(t target) *exchange.MsgLiquidatePosition {
	msg := &exchange.MsgLiquidatePosition{Sender: b.trader.Address(), Subaccount: t.Subaccount, MarketId: t.MarketId}
	if b.discount != nil {
		msg.Order = &exchange.LiquidatorOrder{
			Quantums: units.Quantums(max(t.Quantums, -t.Quantums)), Subticks: t.priceAt(min(*b.discount, t.info.Market.MaintenanceMarginPpm)),
		}
	} else if !t.bookReaches {
		return nil
	}
	return msg
}
