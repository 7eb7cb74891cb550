// Package paging bounds the list queries of every module alike.
package paging

import (
	"context"

	"github.com/cosmos/cosmos-sdk/types/query"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// MaxLimit is the most entries in a page.
const MaxLimit = 1000

// Bounded returns the request with a limit of at most MaxLimit. It also sets a limit where there is
// none, or the SDK would count every entry.
func Bounded(req *query.PageRequest) *query.PageRequest {
	var page query.PageRequest
	if req != nil {
		page = *req
	}
	if page.Limit == 0 {
		page.Limit = query.DefaultLimit
	}
	page.Limit = min(page.Limit, MaxLimit)
	return &page
}

// List returns a bounded page of a collection. A request that it cannot serve is an InvalidArgument.
func List[K, V any, C query.Collection[K, V], T any](
	ctx context.Context,
	collection C,
	req *query.PageRequest,
	transform func(K, V) (T, error),
	options ...func(*query.CollectionsPaginateOptions[K]),
) ([]T, *query.PageResponse, error) {
	items, page, err := query.CollectionPaginate(ctx, collection, Bounded(req), transform, options...)
	if err != nil {
		return nil, nil, status.Error(codes.InvalidArgument, err.Error())
	}
	return items, page, nil
}

// Value is the transform for a page of stored values as they are.
func Value[K, V any](_ K, value V) (V, error) { return value, nil }
