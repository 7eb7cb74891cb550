package app

import (
	"cosmossdk.io/store/rootmulti"

	history "github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/feed"
	events "github.com/clobchain/clobchain/x/events/types"
)

// HistoryFeed returns what an indexer reads. It holds no lock while it works, so no block waits for it.
func (app *App) HistoryFeed() history.FeedServer { return feed.New(committedBlocks{app}) }

type committedBlocks struct{ app *App }

func (c committedBlocks) ID() string { return c.app.ChainID() }

func (c committedBlocks) Heights() (oldest, latest int64, err error) {
	c.app.stateMu.RLock()
	latest = c.app.LastBlockHeight()
	c.app.stateMu.RUnlock()
	oldest, err = c.app.EventsKeeper.Oldest()
	return oldest, latest, err
}

func (c committedBlocks) Events(height int64) (events.List, int64, bool, error) {
	return c.app.EventsKeeper.Block(height)
}

// AppHash reads the record of a commit, which pruning leaves in place.
func (c committedBlocks) AppHash(height int64) []byte {
	info, err := c.app.CommitMultiStore().(*rootmulti.Store).GetCommitInfo(height)
	if err != nil {
		return nil
	}
	return info.Hash()
}
