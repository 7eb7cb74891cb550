// Package appdb opens the application's database. It is the SDK's pebble database on disk, with settings
// that the SDK's opener cannot give.
package appdb

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"sync"

	"github.com/cockroachdb/pebble"
	"github.com/cockroachdb/pebble/bloom"
	dbm "github.com/cosmos/cosmos-db"
)

const (
	// A busy block writes several megabytes. With pebble's default of 4 MB, each would cause a flush and a compaction.
	memTableBytes = 32 << 20
	// Pebble counts its memtables against the cache, and has two most of the time.
	cacheBytes = 2*memTableBytes + 64<<20
	// baseLevelBytes keeps a flush from being compacted through several small levels.
	baseLevelBytes = 512 << 20
)

var (
	errEmptyKey = errors.New("key cannot be empty")
	errNilValue = errors.New("value cannot be nil")
	errClosed   = errors.New("the database has been closed")
)

type database struct {
	pebble *pebble.DB
	// open is held for reading by each call, and for good by Close.
	open sync.RWMutex
}

// whileOpen keeps a call from a closed database, on which pebble panics. Nothing stops IAVL's pruning
// before the database is closed, so a node would otherwise crash if it was stopped during a prune.
func (db *database) whileOpen(call func() error) error {
	if !db.open.TryRLock() {
		return errClosed
	}
	defer db.open.RUnlock()
	return call()
}

// Open opens or creates the database in a node's home.
func Open(home string) (dbm.DB, error) {
	cache := pebble.NewCache(cacheBytes)
	defer cache.Unref()
	db, err := pebble.Open(filepath.Join(home, "data", "application"+dbm.DBFileSuffix), &pebble.Options{
		Cache: cache, MemTableSize: memTableBytes, MemTableStopWritesThreshold: 4,
		L0CompactionThreshold: 8, L0StopWritesThreshold: 32, LBaseMaxBytes: baseLevelBytes,
		Levels:                   []pebble.LevelOptions{{TargetFileSize: 8 << 20, FilterPolicy: bloom.FilterPolicy(10)}},
		MaxConcurrentCompactions: func() int { return 3 },
		Logger:                   quietLogger{},
	})
	if err != nil {
		return nil, err
	}
	return &database{pebble: db}, nil
}

type quietLogger struct{}

func (quietLogger) Infof(string, ...any) {}

func (quietLogger) Fatalf(format string, args ...any) { pebble.DefaultLogger.Fatalf(format, args...) }

func (db *database) Get(key []byte) (value []byte, err error) {
	if len(key) == 0 {
		return nil, errEmptyKey
	}
	err = db.whileOpen(func() error {
		stored, closer, err := db.pebble.Get(key)
		if errors.Is(err, pebble.ErrNotFound) {
			return nil
		} else if err != nil {
			return err
		}
		value = clone(stored)
		return closer.Close()
	})
	return value, err
}

// clone is never nil, which would read as no entry.
func clone(value []byte) []byte { return append(make([]byte, 0, len(value)), value...) }

func (db *database) Has(key []byte) (bool, error) {
	value, err := db.Get(key)
	return value != nil, err
}

func (db *database) Set(key, value []byte) error {
	return db.whileOpen(func() error { return set(db.pebble, key, value, pebble.NoSync) })
}

func (db *database) SetSync(key, value []byte) error {
	return db.whileOpen(func() error { return set(db.pebble, key, value, pebble.Sync) })
}

func (db *database) Delete(key []byte) error {
	return db.whileOpen(func() error { return remove(db.pebble, key, pebble.NoSync) })
}

func (db *database) DeleteSync(key []byte) error {
	return db.whileOpen(func() error { return remove(db.pebble, key, pebble.Sync) })
}

func set(to pebble.Writer, key, value []byte, sync *pebble.WriteOptions) error {
	switch {
	case len(key) == 0:
		return errEmptyKey
	case value == nil:
		return errNilValue
	}
	return to.Set(key, value, sync)
}

func remove(from pebble.Writer, key []byte, sync *pebble.WriteOptions) error {
	if len(key) == 0 {
		return errEmptyKey
	}
	return from.Delete(key, sync)
}

func (db *database) Iterator(start, end []byte) (dbm.Iterator, error) {
	return db.iterate(bytes.Clone(start), bytes.Clone(end), false)
}

func (db *database) ReverseIterator(start, end []byte) (dbm.Iterator, error) {
	return db.iterate(bytes.Clone(start), bytes.Clone(end), true)
}

func (db *database) NewBatch() dbm.Batch { return &batch{db, db.pebble.NewBatch()} }

func (db *database) NewBatchWithSize(int) dbm.Batch { return db.NewBatch() }

func (db *database) Close() error {
	if err := db.whileOpen(func() error { return nil }); err != nil {
		return err
	}
	db.open.Lock()
	return db.pebble.Close()
}

func (db *database) Print() error {
	_, err := fmt.Println(db.pebble.Metrics())
	return err
}

func (db *database) Stats() map[string]string {
	return map[string]string{"pebble.metrics": db.pebble.Metrics().String()}
}
