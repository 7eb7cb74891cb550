package appdb

import (
	"math/rand/v2"
	"path/filepath"
	"testing"

	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/iavl"
	iavldb "github.com/cosmos/iavl/db"
	"github.com/stretchr/testify/require"
)

func TestBehavesAsTheSDKsDatabaseWhichCanOpenIt(t *testing.T) {
	home, random := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	ours, err := Open(home)
	require.NoError(t, err)
	stock, err := dbm.NewDB("stock", dbm.PebbleDBBackend, t.TempDir())
	require.NoError(t, err)
	defer stock.Close()

	some := func() []byte { return [][]byte{nil, {}, {1}, {1, 0}, {2}, {3}, {255}}[random.IntN(7)] }
	for range 2000 {
		step, key, other := random.IntN(6), some(), some()
		require.Equal(t, do(stock, step, key, other), do(ours, step, key, other), "step %d with %#v and %#v", step, key, other)
	}

	require.NoError(t, ours.Close())
	reopened, err := dbm.NewDB("application", dbm.PebbleDBBackend, filepath.Join(home, "data"))
	require.NoError(t, err)
	defer reopened.Close()
	require.Equal(t, scan(stock.Iterator(nil, nil)), scan(reopened.Iterator(nil, nil)))
}

// IAVL's pruning goes on after the app has closed its database.
func TestEveryCallFailsOnceItIsClosed(t *testing.T) {
	db, err := Open(t.TempDir())
	require.NoError(t, err)
	key, begun := []byte{1}, db.NewBatch()
	require.NoError(t, begun.Delete(key))
	require.NoError(t, db.Close())

	_, get := db.Get(key)
	_, iterate := db.Iterator(nil, nil)
	for i, err := range []error{get, iterate, db.Set(key, key), db.SetSync(key, key), db.Delete(key), db.DeleteSync(key), begun.Write(), db.Close()} {
		require.ErrorIs(t, err, errClosed, "call %d", i)
	}
}

func TestPruningThatOutlivesTheDatabaseGetsAnError(t *testing.T) {
	db, err := Open(t.TempDir())
	require.NoError(t, err)
	const flushBytes = 1
	pruning := iavl.NewBatchWithFlusher(iavldb.NewWrapper(db), flushBytes)
	require.NoError(t, pruning.Delete([]byte{1}))
	require.NoError(t, db.Close())
	require.ErrorIs(t, pruning.Delete([]byte{2}), errClosed)
}

func do(db dbm.DB, step int, key, other []byte) []any {
	switch step {
	case 0:
		return []any{db.Set(key, other)}
	case 1:
		return []any{db.Delete(key)}
	case 2:
		value, err := db.Get(key)
		has, _ := db.Has(key)
		return []any{value, has, err}
	case 3:
		b := db.NewBatch()
		return []any{b.Delete(other), b.Set(key, other), b.Write(), b.Write(), b.Close()}
	case 4:
		return scan(db.Iterator(key, other))
	}
	return scan(db.ReverseIterator(key, other))
}

func scan(it dbm.Iterator, err error) (seen []any) {
	if err != nil {
		return []any{err}
	}
	for ; it.Valid(); it.Next() {
		seen = append(seen, it.Key(), it.Value())
	}
	return append(seen, it.Error(), it.Close())
}
