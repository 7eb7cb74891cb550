package keeper

import (
	"bytes"
	"cmp"
	"context"
	"strconv"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/query"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/internal/paging"
	"github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

type queryServer struct{ *Keeper }

// NewQueryServer returns the module's query service.
func NewQueryServer(k *Keeper) types.QueryServer { return queryServer{k} }

func (s queryServer) BlockEvents(ctx context.Context, req *types.QueryBlockEventsRequest) (*types.QueryBlockEventsResponse, error) {
	latest := sdk.UnwrapSDKContext(ctx).BlockHeight()
	height := cmp.Or(req.Height, latest)
	if height < 0 {
		return nil, status.Errorf(codes.InvalidArgument, "the height is %d: give a block height, or 0 for the latest", height)
	}
	if height > latest {
		return nil, status.Errorf(codes.FailedPrecondition, "there is no block %d; the latest is %d", height, latest)
	}
	if req.Owner != "" {
		if err := exchange.ValidateAddress(req.Owner); err != nil {
			return nil, status.Error(codes.InvalidArgument, err.Error())
		}
	}
	page := paging.Bounded(req.Pagination)
	start, err := firstIndex(page)
	if err != nil {
		return nil, err
	}
	list, time, found, err := s.Block(height)
	if err != nil {
		return nil, err
	}
	if !found {
		return nil, status.Errorf(codes.FailedPrecondition, "the events of block %d were pruned, or are from before this node's first block", height)
	}

	reply := &types.QueryBlockEventsResponse{Height: height, Time: time, Pagination: &query.PageResponse{}}
	owner := []byte(req.Owner)
	for index, entry := range list.Entries() {
		if index < start || !bytes.Contains(entry.Body, owner) {
			continue
		}
		if len(reply.Events) == int(page.Limit) {
			reply.Pagination.NextKey = strconv.AppendUint(nil, uint64(index), 10)
			break
		}
		event := types.Event{Index: index}
		if err := event.Unmarshal(entry.Encoded); err != nil {
			return nil, err
		}
		reply.Events = append(reply.Events, event)
	}
	return reply, nil
}

// firstIndex reads a page's key, which is an event's index in decimal.
func firstIndex(page *query.PageRequest) (uint32, error) {
	if page.Offset != 0 || page.CountTotal || page.Reverse {
		return 0, status.Error(codes.InvalidArgument, "events have no offsets, no totals and no reverse order: give the last page's next_key as pagination.key")
	}
	index, err := strconv.ParseUint(cmp.Or(string(page.Key), "0"), 10, 32)
	if err != nil {
		return 0, status.Error(codes.InvalidArgument, "pagination.key is not the next_key of a page of events")
	}
	return uint32(index), nil
}
