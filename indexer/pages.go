package indexer

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cosmos/cosmos-sdk/types/query"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/indexer/internal/store"
	"github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/paging"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	queryTimeLimit = 5 * time.Second
	// Digits and a point have no + or / in base64, so a key can go into a URL as it is.
	keyFormat = "%d.%d"
	// A time past the year 9999 was most likely given in milliseconds.
	lastTime = 253_402_300_799
)

var errNoMarket = status.Error(codes.InvalidArgument, "market_id is 0: markets are numbered from 1")

func ofMarket[T any](ctx context.Context, x *Indexer, t store.Table[T], req *types.QueryMarketHistoryRequest) (store.Page[T], error) {
	if req.MarketId == 0 {
		return store.Page[T]{}, errNoMarket
	}
	return list(ctx, x, t, store.Filter{MarketID: req.MarketId, From: req.FromTime, To: req.ToTime}, req.Pagination)
}

func ofSubaccount[T any](ctx context.Context, x *Indexer, t store.Table[T], req *types.QuerySubaccountHistoryRequest) (store.Page[T], error) {
	if err := exchange.ValidateAddress(req.Owner); err != nil {
		return store.Page[T]{}, status.Error(codes.InvalidArgument, err.Error())
	}
	id := exchange.SubaccountId{Owner: req.Owner, Number: req.SubaccountNumber}
	return list(ctx, x, t, store.Filter{Subaccount: id, MarketID: req.MarketId, From: req.FromTime, To: req.ToTime}, req.Pagination)
}

func list[T any](ctx context.Context, x *Indexer, t store.Table[T], f store.Filter, req *query.PageRequest) (store.Page[T], error) {
	return fetch(ctx, x, f, req, func(ctx context.Context, f store.Filter) (store.Page[T], error) {
		return store.List(ctx, x.store, t, f)
	})
}

// fetch checks a request and the history's health, and reads within the time limit.
func fetch[T any](ctx context.Context, x *Indexer, f store.Filter, req *query.PageRequest,
	read func(context.Context, store.Filter) (store.Page[T], error),
) (page store.Page[T], err error) {
	if err := cmp.Or(checkTimes(f.From, f.To), setPage(&f, paging.Bounded(req))); err != nil {
		return page, status.Error(codes.InvalidArgument, err.Error())
	}
	if s := x.lastState(); s.mismatch != nil {
		return page, status.Error(codes.FailedPrecondition, s.mismatch.Error())
	} else if !s.migrated {
		return page, status.Error(codes.Unavailable, cmp.Or(s.problem, errors.New("the history is being opened; try again")).Error())
	}
	ctx, cancel := context.WithTimeout(ctx, queryTimeLimit)
	defer cancel()
	if page, err = read(ctx, f); err != nil && ctx.Err() != nil {
		return page, status.Errorf(codes.DeadlineExceeded, "the history gave no answer in %s: ask for a shorter span of time, or try again", queryTimeLimit)
	} else if err != nil {
		return page, status.Errorf(codes.Unavailable, "read the history's database: %v", err)
	}
	return page, nil
}

func checkTimes(from, to int64) error {
	switch {
	case min(from, to) < 0 || max(from, to) > lastTime:
		return fmt.Errorf("from_time is %d and to_time is %d: give Unix seconds, from 0 to %d", from, to, lastTime)
	case to != 0 && to < from:
		return fmt.Errorf("to_time is %d, which is before from_time, %d", to, from)
	}
	return nil
}

func setPage(f *store.Filter, req *query.PageRequest) error {
	if req.Offset != 0 || req.CountTotal {
		return errors.New("the history has no offsets and no totals: give the last page's next_key as pagination.key")
	}
	f.Limit, f.OldestFirst = int(req.Limit), req.Reverse
	if len(req.Key) == 0 {
		return nil
	}
	f.Start = &store.Place{}
	if _, err := fmt.Sscanf(fmt.Sprintf("%.40s", req.Key), keyFormat, &f.Start.At, &f.Start.Index); err != nil || !bytes.Equal(keyOf(f.Start).NextKey, req.Key) {
		return errors.New("pagination.key is not the next_key of a page of history")
	}
	return nil
}

func keyOf(place *store.Place) *query.PageResponse {
	if place == nil {
		return &query.PageResponse{}
	}
	return &query.PageResponse{NextKey: fmt.Appendf(nil, keyFormat, place.At, place.Index)}
}
