package streamhub

import (
	"cmp"

	"github.com/clobchain/clobchain/stream"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (b *block) addLevels(u *stream.Update, t topic) error {
	now, hasNow := b.hub.bookAt(b.height, t.marketID)
	before, hasBefore := book{}, true
	if !u.Snapshot {
		before, hasBefore = b.hub.bookAt(b.height-1, t.marketID)
	}
	if !hasNow || !hasBefore {
		return tooOld("the book of block", b.height-1)
	}
	top := func(levels []clob.Level) []clob.Level {
		return levels[:min(len(levels), cmp.Or(t.Depth, clob.MaxBookDepth))]
	}
	u.Bids = changedLevels(exchange.SIDE_BUY, top(before.bids), top(now.bids))
	u.Asks = changedLevels(exchange.SIDE_SELL, top(before.asks), top(now.asks))
	return nil
}

// changedLevels returns what turns one side of a book into another. All three are best first.
func changedLevels(side exchange.Side, before, now []clob.Level) (changed []clob.Level) {
	for len(before) > 0 || len(now) > 0 {
		switch {
		case len(before) > 0 && len(now) > 0 && before[0].Subticks == now[0].Subticks:
			if before[0] != now[0] {
				changed = append(changed, now[0])
			}
			before, now = before[1:], now[1:]
		case len(now) == 0 || len(before) > 0 && side.Reaches(before[0].Subticks, now[0].Subticks):
			changed, before = append(changed, clob.Level{Subticks: before[0].Subticks}), before[1:]
		default:
			changed, now = append(changed, now[0]), now[1:]
		}
	}
	return changed
}
