package main

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

func TestPrunedIndexFindsOnlyRecentTransactions(t *testing.T) {
	n := node.New(t)
	refused(t, n, "has no index of transactions", "prune-tx-index", "--keep-blocks", "1")
	n.Start()
	send := func() (tx struct{ TxHash string }) {
		require.NoError(t, json.Unmarshal([]byte(n.MustRun("tx", "bank", "send", "alice", n.Address("bob"), "1uusdc", "--output", "json")), &tx))
		return tx
	}
	old := send()
	refused(t, n, "stop the node", "prune-tx-index", "--keep-blocks", "1")
	n.Stop()
	require.Contains(t, n.MustRun("prune-tx-index", "--keep-blocks", "1000000"), "deleted: 0.")
	require.Contains(t, n.MustRun("prune-tx-index", "--keep-blocks", "0"), "deleted: 1.")

	n.Start()
	recent := send()
	refused(t, n, "was not found", "query", "tx", old.TxHash)
	found := n.MustRun("query", "txs", "--query", "message.sender='"+n.Address("alice")+"'")
	require.Contains(t, found, recent.TxHash)
	require.NotContains(t, found, old.TxHash)
}
