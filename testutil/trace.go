package testutil

import "bytes"

// StoreOperations is MustBlock that returns how many keys the block read, walked over, wrote and deleted.
func (c *Chain) StoreOperations(txs ...[]byte) int {
	c.t.Helper()
	var trace bytes.Buffer
	c.quiet.app.SetCommitMultiStoreTracer(&trace)
	defer c.quiet.app.SetCommitMultiStoreTracer(nil)
	c.MustBlock(txs...)
	return bytes.Count(trace.Bytes(), []byte("\n"))
}
