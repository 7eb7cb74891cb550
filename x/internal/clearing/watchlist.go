package clearing

import (
	"maps"
	"slices"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// maxSuspects bounds the watchlist, which is stored as one value. It keeps those whose turn comes first.
const maxSuspects = 2500

// watchlist says since when each unhealthy backing has been so, and what has been tried.
type watchlist struct {
	suspects map[backing.ID]types.Suspect
	stored   []types.Suspect
	// full is true if there are unhealthy backings that have no room on it.
	full bool
}

func (h *House) readWatchlist() *watchlist {
	stored, _ := state.Found(h.ledger.Store().Watchlist.Get(h.ledger.Ctx()))
	list := &watchlist{suspects: make(map[backing.ID]types.Suspect, len(stored.Suspects)), stored: stored.Suspects}
	for _, s := range stored.Suspects {
		list.suspects[backing.ID{Subaccount: s.Subaccount, Denom: s.Denom, IsolatedIn: s.IsolatedMarketId}] = s
	}
	return list
}

func (h *House) writeWatchlist(list *watchlist) {
	var suspects []types.Suspect
	for _, id := range slices.SortedFunc(maps.Keys(list.suspects), backing.ID.Compare) {
		suspects = append(suspects, list.suspects[id])
	}
	if !slices.Equal(suspects, list.stored) {
		must.Do(h.ledger.Store().Watchlist.Set(h.ledger.Ctx(), types.Watchlist{Suspects: suspects}))
	}
}

// reviewWatchlist drops the backings that have recovered, and adds those that new terms have made unhealthy.
func (h *House) reviewWatchlist() {
	list := h.readWatchlist()
	h.addSuspects(list)
	h.writeWatchlist(list)
}

// addSuspects leaves on the list the backings that can be liquidated and whose turn comes first.
func (h *House) addSuspects(list *watchlist) {
	was, seen := list.suspects, 0
	list.suspects = make(map[backing.ID]types.Suspect, len(was))
	for t := range inTurns(h.watch.Troubles(), liquidateIn) {
		if s, listed := was[t.ID]; listed {
			list.suspects[t.ID] = s
		} else if h.newSuspects < int(h.ledger.Params.HealthChecksPerBlock) {
			h.newSuspects++
			list.suspects[t.ID] = newSuspect(t.ID, h.ledger.Height)
		}
		seen++
		if seen == maxSuspects {
			list.full = true
			return
		}
	}
}

func newSuspect(id backing.ID, height int64) types.Suspect {
	return types.Suspect{Subaccount: id.Subaccount, Denom: id.Denom, IsolatedMarketId: id.IsolatedIn, Height: height}
}

func (w *watchlist) edit(id backing.ID, edit func(*types.Suspect)) {
	if s, listed := w.suspects[id]; listed {
		edit(&s)
		w.suspects[id] = s
	}
}

// continueNextBlock has the chain go on with a backing without its usual delay.
func (w *watchlist) continueNextBlock(l *state.Ledger, id backing.ID, edit func(*types.Suspect)) {
	height := l.Height + 1 - int64(l.Params.LiquidationDelayBlocks)
	if _, listed := w.suspects[id]; !listed {
		w.suspects[id] = newSuspect(id, height)
	}
	w.edit(id, func(s *types.Suspect) {
		s.Height = min(s.Height, height)
		edit(s)
	})
}
