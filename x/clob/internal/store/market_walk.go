package store

import (
	"bytes"

	storetypes "cosmossdk.io/store/types"

	"github.com/clobchain/clobchain/x/clob/types"
)

// NextWaiting walks a market's conditional orders that have not fired. It returns the one after a cursor,
// with its own cursor, or a nil cursor at the end. An order may come twice.
func (s Store) NextWaiting(marketID uint32, after []byte) (id types.OrderId, cursor []byte) {
	for _, index := range []struct {
		prefix   byte
		idOffset int
	}{{prefixTriggers, triggerID}, {prefixAwaiting, 5 + 8}} {
		start := marketKey(index.prefix, marketID)
		end := storetypes.PrefixEndBytes(start)
		if bytes.Compare(after, start) >= 0 {
			start = append(bytes.Clone(after), 0)
		}
		if bytes.Compare(start, end) >= 0 {
			continue
		}
		if keys := first(s.between(start, end), 1, bytes.Clone); keys != nil {
			return readID(keys[0][index.idOffset:]), keys[0]
		}
	}
	return id, nil
}
