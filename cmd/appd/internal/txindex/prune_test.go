package txindex

import (
	"fmt"
	"testing"

	cmtdb "github.com/cometbft/cometbft-db"
	abci "github.com/cometbft/cometbft/abci/types"
	blockkv "github.com/cometbft/cometbft/state/indexer/block/kv"
	"github.com/cometbft/cometbft/state/txindex"
	"github.com/cometbft/cometbft/state/txindex/kv"
	cmt "github.com/cometbft/cometbft/types"
	"github.com/stretchr/testify/require"
)

const txsPerBlock = 1100

// indexed has CometBFT's own indexers write the heights from first to 12. Each block repeats one transaction.
func indexed(t *testing.T, first int64) cmtdb.DB {
	t.Helper()
	db, err := cmtdb.NewGoLevelDB(indexName, t.TempDir())
	require.NoError(t, err)
	t.Cleanup(func() { _ = db.Close() })
	// A value may look like the end of a key.
	events := []abci.Event{{Type: "message", Attributes: []abci.EventAttribute{{Key: "action", Value: "/a/1/2$es$3", Index: true}}}}
	for height := first; height <= 12; height++ {
		batch := txindex.NewBatch(txsPerBlock)
		for i := range uint32(txsPerBlock) {
			tx := fmt.Appendf(nil, "%d of %d", i, height*int64(min(i, 1)))
			require.NoError(t, batch.Add(&abci.TxResult{Height: height, Index: i, Tx: tx, Result: abci.ExecTxResult{Events: events}}))
		}
		require.NoError(t, kv.NewTxIndex(db).AddBatch(batch))
		require.NoError(t, blockkv.New(cmtdb.NewPrefixDB(db, blockPrefix)).Index(cmt.EventDataNewBlockEvents{Height: height, Events: events}))
	}
	return db
}

func contents(t *testing.T, db cmtdb.DB) map[string]string {
	t.Helper()
	entries, err := db.Iterator(nil, nil)
	require.NoError(t, err)
	defer entries.Close()
	all := map[string]string{}
	for ; entries.Valid(); entries.Next() {
		all[string(entries.Key())] = string(entries.Value())
	}
	return all
}

func TestPrunedIndexEqualsOneThatBeganLater(t *testing.T) {
	db := indexed(t, 1)
	txs, err := prune(db, 11)
	require.NoError(t, err)
	require.Equal(t, 10*(txsPerBlock-1), txs)
	require.Greater(t, txs, keysPerBatch)
	require.Equal(t, contents(t, indexed(t, 11)), contents(t, db))
}

func TestUnknownEntryIsNotDeleted(t *testing.T) {
	db := indexed(t, 12)
	require.NoError(t, db.Set([]byte("other"), []byte("form")))
	before := contents(t, db)
	_, err := prune(db, 13)
	require.ErrorContains(t, err, `no known form, with the key "other"`)
	require.Equal(t, before, contents(t, db))
}
