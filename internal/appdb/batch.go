package appdb

import (
	"errors"

	"github.com/cockroachdb/pebble"
)

var errBatchClosed = errors.New("batch has been written or closed")

// batch is closed once its pebble batch is nil.
type batch struct {
	db     *database
	pebble *pebble.Batch
}

func (b *batch) Set(key, value []byte) error {
	if b.pebble == nil {
		return errBatchClosed
	}
	return set(b.pebble, key, value, nil)
}

func (b *batch) Delete(key []byte) error {
	if b.pebble == nil {
		return errBatchClosed
	}
	return remove(b.pebble, key, nil)
}

func (b *batch) Write() error { return b.commit(pebble.NoSync) }

func (b *batch) WriteSync() error { return b.commit(pebble.Sync) }

func (b *batch) commit(sync *pebble.WriteOptions) error {
	if b.pebble == nil {
		return errBatchClosed
	}
	return errors.Join(b.db.whileOpen(func() error { return b.pebble.Commit(sync) }), b.Close())
}

func (b *batch) Close() error {
	open := b.pebble
	if b.pebble = nil; open == nil {
		return nil
	}
	return open.Close()
}

// GetByteSize fails once the database is closed. IAVL asks before each change, and gives up on an error here,
// but ends the process if the write that follows fails.
func (b *batch) GetByteSize() (int, error) {
	if b.pebble == nil {
		return 0, errBatchClosed
	}
	return b.pebble.Len(), b.db.whileOpen(func() error { return nil })
}
