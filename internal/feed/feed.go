// Package feed is the node's side of the indexer: it picks from the blocks' event lists what history is made of.
package feed

import (
	"context"

	"github.com/clobchain/clobchain/indexer/types"
	events "github.com/clobchain/clobchain/x/events/types"
)

// A reply ends with the block that reaches one of these, which bounds an indexer's transaction too.
const (
	maxBlocks    = 1000
	maxListBytes = 32 << 20
	maxEvents    = 5000
)

// Chain is a node's committed blocks. Its methods are called while blocks run.
type Chain interface {
	// ID names the chain.
	ID() string
	// Heights returns the oldest block that has its event list, and the last that is committed.
	Heights() (oldest, latest int64, err error)
	// Events returns a block's list and time, and whether the node has them.
	Events(height int64) (list events.List, time int64, found bool, err error)
	// AppHash returns the hash of the state after a block, or nil if the node does not know it.
	AppHash(height int64) []byte
}

type server struct{ chain Chain }

// New returns the Feed service of a chain.
func New(chain Chain) types.FeedServer { return server{chain} }

func (s server) Blocks(ctx context.Context, req *types.FeedBlocksRequest) (*types.FeedBlocksResponse, error) {
	oldest, latest, err := s.chain.Heights()
	if err != nil {
		return nil, err
	}
	res := &types.FeedBlocksResponse{ChainId: s.chain.ID(), OldestHeight: oldest, LatestHeight: latest}
	if req.AfterHeight > latest {
		return res, nil
	}
	res.AfterAppHash = s.chain.AppHash(req.AfterHeight)
	first := max(req.AfterHeight, 0) + 1
	if req.SkipMissing {
		first = max(first, oldest)
	}
	read, picked := 0, 0
	for height := first; height <= latest && height < first+maxBlocks && read < maxListBytes && picked < maxEvents; height++ {
		list, time, found, err := s.chain.Events(height)
		if err != nil {
			return nil, err
		}
		if !found {
			break
		}
		kept, err := pick(list)
		if err != nil {
			return nil, err
		}
		if len(kept) > 0 {
			res.Blocks = append(res.Blocks, types.Block{Height: height, Time: time, Events: kept})
		}
		res.FirstHeight, res.LastHeight, res.LastTime = first, height, time
		read, picked = read+len(list), picked+len(kept)
	}
	res.LastAppHash = s.chain.AppHash(res.LastHeight)
	return res, ctx.Err()
}

func (s server) AppHash(_ context.Context, req *types.FeedAppHashRequest) (*types.FeedAppHashResponse, error) {
	// A rollback leaves the hashes of the blocks that it undid.
	if _, latest, err := s.chain.Heights(); err != nil || req.Height > latest {
		return &types.FeedAppHashResponse{}, err
	}
	return &types.FeedAppHashResponse{AppHash: s.chain.AppHash(req.Height)}, nil
}
