package store

import (
	"bytes"
	"iter"
	"slices"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/clob/types"
)

// logPartBytes is the size of the parts that a log is stored in. IAVL's cache counts nodes, whatever their
// size, and keeps deleted ones: with whole logs it would grow to many gigabytes in a few busy hours.
const logPartBytes = 4096

func logKey(height int64, part uint32) []byte {
	return be.AppendUint32(be.AppendUint64([]byte{prefixLogs}, uint64(height)), part)
}

// Logs yields the short-term logs, oldest first.
func (s Store) Logs() iter.Seq[*types.ShortTermLog] {
	return func(yield func(*types.ShortTermLog) bool) {
		var logs [][][]byte
		for key, part := range s.under(prefixLogs) {
			if be.Uint32(key[9:]) == 0 {
				logs = append(logs, nil)
			}
			logs[len(logs)-1] = append(logs[len(logs)-1], part)
		}
		for _, parts := range logs {
			log := &types.ShortTermLog{}
			if must.Do(log.Unmarshal(bytes.Join(parts, nil))); !yield(log) {
				return
			}
		}
	}
}

// AddLog stores a block's encoded log, which takes no room if it is empty, and deletes the one in which nothing
// can matter any more.
func (s Store) AddLog(height int64, log []byte) {
	for i, part := range slices.Collect(slices.Chunk(log, logPartBytes)) {
		s.kv.Set(logKey(height, uint32(i)), part)
	}
	old := height - types.ShortTermBlocks - 1
	for part := uint32(0); old >= 0 && s.kv.Has(logKey(old, part)); part++ {
		s.kv.Delete(logKey(old, part))
	}
}
