package testutil

import (
	"testing"
	"time"

	"cosmossdk.io/log"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/baseapp"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/appdb"
)

// replica is one node's application and database.
type replica struct {
	name    string
	home    string
	options []func(*baseapp.BaseApp)
	clock   func() time.Time
	guard   PlacementGuard
	logger  log.Logger
	db      dbm.DB
	app     *app.App
}

func newReplica(t testing.TB, name string, clock func() time.Time, config config) *replica {
	t.Helper()
	r := &replica{name: name, home: t.TempDir(), clock: clock, guard: config.guard, logger: config.logger}
	r.options = append([]func(*baseapp.BaseApp){
		baseapp.SetChainID(config.chainID),
		baseapp.SetIAVLCacheSize(1000),
		baseapp.SetIAVLDisableFastNode(true),
		// Pruning in the background would leave goroutines behind at each rebuild.
		baseapp.SetIAVLSyncPruning(true),
	}, config.baseOptions...)
	t.Cleanup(func() { r.close(t) })
	r.restart(t)
	return r
}

// restart closes the database, if it is open, and starts from what is on disk.
func (r *replica) restart(t testing.TB) {
	t.Helper()
	r.close(t)
	db, err := appdb.Open(r.home)
	require.NoError(t, err, r.name)
	r.db = unsyncedDB{db}
	r.rebuild(t)
}

// rebuild drops all that the app holds in memory. The database stays open, since
// opening it costs several disk syncs and shows nothing more about the app.
func (r *replica) rebuild(t testing.TB) {
	t.Helper()
	var err error
	r.app, err = app.New(r.logger, r.db, app.Config{Home: r.home, Clock: r.clock}, r.options...)
	require.NoError(t, err, r.name)
	r.app.ClobKeeper.SetPlacementGuard(r.guard)
}

func (r *replica) close(t testing.TB) {
	t.Helper()
	if db := r.db; db != nil {
		r.db = nil
		require.NoError(t, db.Close(), r.name)
	}
}

// unsyncedDB never waits for the disk: a test does not lose power.
type unsyncedDB struct{ dbm.DB }

func (db unsyncedDB) SetSync(key, value []byte) error { return db.Set(key, value) }
func (db unsyncedDB) DeleteSync(key []byte) error     { return db.Delete(key) }
func (db unsyncedDB) NewBatch() dbm.Batch             { return unsyncedBatch{db.DB.NewBatch()} }

func (db unsyncedDB) NewBatchWithSize(size int) dbm.Batch {
	return unsyncedBatch{db.DB.NewBatchWithSize(size)}
}

type unsyncedBatch struct{ dbm.Batch }

func (b unsyncedBatch) WriteSync() error { return b.Write() }
