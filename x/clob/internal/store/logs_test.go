package store

import (
	"slices"
	"testing"

	"cosmossdk.io/store/dbadapter"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/clob/types"
)

func TestLongLogsAreStoredInSmallPartsAndDeletedWhole(t *testing.T) {
	db, err := dbm.NewDB("logs", dbm.PebbleDBBackend, t.TempDir())
	require.NoError(t, err)
	defer db.Close()
	s := New(dbadapter.Store{DB: db})

	long := &types.ShortTermLog{Txs: slices.Repeat([]types.SeenTx{{Digest: make([]byte, 32), TimeoutHeight: 7}}, 1000)}
	short := &types.ShortTermLog{Txs: long.Txs[:1]}
	s.AddLog(1, must.Get(long.Marshal()))
	s.AddLog(2, nil)
	s.AddLog(3, must.Get(short.Marshal()))
	require.Equal(t, []*types.ShortTermLog{long, short}, slices.Collect(s.Logs()))
	for _, value := range s.under(prefixLogs) {
		require.LessOrEqual(t, len(value), logPartBytes)
	}

	s.AddLog(types.ShortTermBlocks+2, nil)
	require.Equal(t, []*types.ShortTermLog{short}, slices.Collect(s.Logs()))
}
