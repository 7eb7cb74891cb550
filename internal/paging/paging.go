// Package paging bounds the list queries of every module alike.
package paging

import "github.com/cosmos/cosmos-sdk/types/query"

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

// Value is the transform for a page of stored values as they are.
func Value[K, V any](_ K, value V) (V, error) { return value, nil }
