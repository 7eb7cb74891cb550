package keeper

import (
	"bytes"
	"cmp"
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

type queryServer struct{ *Keeper }

// NewQueryServer returns the module's query service.
func NewQueryServer(k *Keeper) types.QueryServer { return queryServer{k} }

func (s queryServer) BlockEvents(ctx context.Context, req *types.QueryBlockEventsRequest) (*types.QueryBlockEventsResponse, error) {
	latest := sdk.UnwrapSDKContext(ctx).BlockHeight()
	height := cmp.Or(req.Height, latest)
	if height < 0 || height > latest {
		return nil, status.Errorf(codes.InvalidArgument, "there is no block %d; the latest is %d", height, latest)
	}
	if req.Owner != "" {
		if err := exchange.ValidateAddress(req.Owner); err != nil {
			return nil, status.Error(codes.InvalidArgument, err.Error())
		}
	}
	list, time, found, err := s.Block(height)
	if err != nil {
		return nil, err
	}
	if !found {
		return nil, status.Errorf(codes.NotFound, "the events of block %d were pruned, or are from before this node's first block", height)
	}

	reply := &types.QueryBlockEventsResponse{Height: height, Time: time}
	limit, owner := min(cmp.Or(int(req.Limit), types.MaxPageSize), types.MaxPageSize), []byte(req.Owner)
	for index, entry := range list.Entries() {
		if index < req.Start || !bytes.Contains(entry.Body, owner) {
			continue
		}
		if len(reply.Events) == limit {
			reply.Next = index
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
