package streamhub

import (
	"maps"
	"slices"
	"sync"

	"github.com/clobchain/clobchain/x/clob/memclob"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// keptViews is how many of the latest blocks keep their View. A View holds every order, so older blocks
// keep only the levels of the books that are followed.
const keptViews = 4

// commit is what the hub keeps of a recent block.
type commit struct {
	time int64

	mu    sync.Mutex
	view  *memclob.View
	books map[uint32]book
}

type book struct{ bids, asks []clob.Level }

func (c *commit) book(marketID uint32) (book, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	b, ok := c.books[marketID]
	if ok || c.view == nil {
		return b, ok
	}
	if c.books == nil {
		c.books = map[uint32]book{}
	}
	b = book{c.view.Levels(marketID, exchange.SIDE_BUY, clob.MaxBookDepth), c.view.Levels(marketID, exchange.SIDE_SELL, clob.MaxBookDepth)}
	c.books[marketID] = b
	return b, true
}

// keepOnly lets go of all but these markets' levels.
func (c *commit) keepOnly(marketIDs []uint32) {
	for _, id := range marketIDs {
		c.book(id)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.view = nil
}

// dropView is called with h.mu held, during a commit, which must not wait for the copying.
func (h *Hub) dropView(height int64) {
	maps.DeleteFunc(h.watched, func(_ uint32, asked int64) bool { return asked < h.height-int64(h.config.BookHistoryBlocks) })
	if c := h.commits[height]; c != nil {
		go c.keepOnly(slices.Collect(maps.Keys(h.watched)))
	}
}

func (h *Hub) commitAt(height int64) *commit {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.commits[height]
}

// bookAt returns a market's book after a block, if that is still kept.
func (h *Hub) bookAt(height int64, marketID uint32) (book, bool) {
	h.mu.Lock()
	c := h.commits[height]
	h.watched[marketID] = h.height
	h.mu.Unlock()
	if c == nil {
		return book{}, false
	}
	return c.book(marketID)
}
