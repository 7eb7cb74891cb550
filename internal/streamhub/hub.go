// Package streamhub serves books, trades, prices and subaccounts to subscribers, over gRPC and WebSocket.
//
// A commit only hands over a pointer. Each subscription then fetches its next message in a goroutine of
// its own, so there are no queues, and a reader that stalls holds one message. The first subscriber to
// need a message builds it, and the others share its bytes.
package streamhub

import (
	"context"
	"fmt"
	"sync"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/stream"
	"github.com/clobchain/clobchain/x/clob/memclob"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// sharedBlocks is how many of the latest blocks keep what was built from them.
const sharedBlocks = 16

// Source is the committed state. Its methods are called from many goroutines, while blocks run.
type Source interface {
	// Events returns a block's event list and time, and whether the node has them.
	Events(height int64) (list events.List, time int64, found bool, err error)
	// Prices returns every market's price after a block, by market id, and whether the node has that state.
	Prices(height int64) (prices []stream.Price, found bool, err error)
	// Market returns a market by its id or, for 0, by its ticker.
	Market(id uint32, ticker string) (exchange.Market, error)
	// Decimals returns the power of ten of base units in a whole token.
	Decimals(denom string) (int, error)
	// Subaccount returns a subaccount's snapshot at the latest height.
	Subaccount(id exchange.SubaccountId) (*stream.Update, error)
	// Results returns a function that finds the result of a block's transaction by its hash, or gives nil.
	Results(height int64) (func(hash []byte) *sdk.TxResponse, error)
}

// Hub is a node's streams.
type Hub struct {
	source Source
	config Config
	limits limits
	names  names
	// replaying lets one subscriber at a time read old blocks, so that catching up takes one core at most.
	replaying sync.Mutex

	// open ends with Close, which then waits for those who hold reading.
	open    context.Context
	close   context.CancelFunc
	reading sync.RWMutex

	mu     sync.Mutex
	height int64
	// advanced is closed and replaced at each commit.
	advanced chan struct{}
	commits  map[int64]*commit
	shared   map[int64]*block
	// watched has the markets whose books are followed, with the height at which each was last asked for.
	watched map[uint32]int64
}

// NewHub returns streams that start with the first Publish.
func NewHub(source Source, config Config) *Hub {
	config = config.WithDefaults()
	h := &Hub{
		source: source, config: config, limits: limits{config: config, connections: map[string]int{}}, names: names{source: source},
		advanced: make(chan struct{}), commits: map[int64]*commit{}, shared: map[int64]*block{}, watched: map[uint32]int64{},
	}
	h.open, h.close = context.WithCancel(context.Background())
	return h
}

// Publish announces a committed block by its book and its time in Unix seconds. It waits for no subscriber.
func (h *Hub) Publish(view *memclob.View, time int64) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.height, h.commits[view.Height] = view.Height, &commit{time: time, view: view}
	h.dropView(h.height - keptViews)
	delete(h.commits, h.height-int64(h.config.BookHistoryBlocks)-1)
	delete(h.shared, h.height-sharedBlocks)
	close(h.advanced)
	h.advanced = make(chan struct{})
}

// Close ends every subscription. Once it returns, the Source is no longer read.
func (h *Hub) Close() {
	h.reading.Lock()
	defer h.reading.Unlock()
	h.close()
}

func (h *Hub) head() (height int64, advanced <-chan struct{}) {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.height, h.advanced
}

// await returns the latest height once it is at least this one.
func (h *Hub) await(ctx context.Context, height int64) (int64, error) {
	for {
		head, advanced := h.head()
		if head >= height {
			return head, ctx.Err()
		}
		select {
		case <-advanced:
		case <-ctx.Done():
			return 0, ctx.Err()
		case <-h.open.Done():
			return 0, errShuttingDown
		}
	}
}

// withBlock runs work on a committed block.
func (h *Hub) withBlock(height int64, work func(*block) error) error {
	b, shared := h.block(height)
	if !shared {
		h.replaying.Lock()
		defer h.replaying.Unlock()
	}
	return work(b)
}

// block returns a committed block, and whether other subscribers share it.
func (h *Hub) block(height int64) (b *block, shared bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if height <= h.height-sharedBlocks {
		return newBlock(h, height), false
	}
	if h.shared[height] == nil {
		h.shared[height] = newBlock(h, height)
	}
	return h.shared[height], true
}

var errShuttingDown = stream.ErrShuttingDown.Wrap("the node is stopping; resume from your cursor")

// read runs work that uses the Source. The store reports some failures with a panic, which must not end the node.
func (h *Hub) read(work func() error) (err error) {
	h.reading.RLock()
	defer h.reading.RUnlock()
	if h.open.Err() != nil {
		return errShuttingDown
	}
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("reading the node's state failed: %v", r)
		}
	}()
	return work()
}
