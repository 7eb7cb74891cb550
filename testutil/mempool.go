package testutil

import (
	"slices"

	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"
)

// CheckTx offers tx to the mempool. If accepted, it is pending until a block holds
// it or the check after a block refuses it.
func (c *Chain) CheckTx(tx []byte) TxResult {
	c.t.Helper()
	res := c.check(tx, abci.CheckTxType_New)
	if res.IsOK() {
		c.pending = append(c.pending, tx)
	} else {
		c.releaseSequence(tx)
	}
	return TxResult{Tx: tx, ExecTxResult: abci.ExecTxResult{
		Code: res.Code, Codespace: res.Codespace, Log: res.Log, Data: res.Data,
		GasWanted: res.GasWanted, GasUsed: res.GasUsed, Events: res.Events,
	}}
}

// Pending returns the transactions that wait for a block, in arrival order.
func (c *Chain) Pending() [][]byte { return slices.Clone(c.pending) }

// Simulate runs tx without effect. Signing tx took a sequence: deliver it next,
// or use SimulateMsgs.
func (c *Chain) Simulate(tx []byte) (sdk.GasInfo, *sdk.Result, error) { return c.App().Simulate(tx) }

// SimulateMsgs simulates msgs as one transaction, and takes no sequence.
func (c *Chain) SimulateMsgs(signer Account, msgs ...sdk.Msg) (sdk.GasInfo, *sdk.Result, error) {
	c.t.Helper()
	return c.Simulate(c.SignTxWith(signer, TxOptions{Sequence: new(c.checkedSequence(signer))}, msgs...))
}

func (c *Chain) check(tx []byte, kind abci.CheckTxType) *abci.ResponseCheckTx {
	c.t.Helper()
	res, err := c.App().CheckTx(&abci.RequestCheckTx{Tx: tx, Type: kind})
	require.NoError(c.t, err)
	return res
}

func (c *Chain) checkUnseen(txs [][]byte) {
	c.t.Helper()
	seen := setOf(c.pending)
	for _, tx := range txs {
		if !seen[string(tx)] {
			c.CheckTx(tx)
		}
	}
}

// recheck does what CometBFT's mempool does after a block.
func (c *Chain) recheck(committed [][]byte) {
	c.t.Helper()
	done := setOf(committed)
	c.pending = slices.DeleteFunc(c.pending, func(tx []byte) bool {
		return done[string(tx)] || c.check(tx, abci.CheckTxType_Recheck).IsErr()
	})
	c.ResetSequences()
}

func setOf(txs [][]byte) map[string]bool {
	set := make(map[string]bool, len(txs))
	for _, tx := range txs {
		set[string(tx)] = true
	}
	return set
}
