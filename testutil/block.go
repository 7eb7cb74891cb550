package testutil

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"

	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"
)

// Block is what a proposer and the consensus engine decide.
type Block struct {
	Txs [][]byte
	// Misbehavior reports validators that signed twice.
	Misbehavior []abci.Misbehavior
	// LastCommit says who signed the block before.
	LastCommit abci.CommitInfo
}

// BlockResult is a committed block.
type BlockResult struct {
	Height int64
	// Txs has one result for each transaction, in block order.
	Txs []TxResult
	// Events are those emitted outside transactions.
	Events           []abci.Event
	ValidatorUpdates []abci.ValidatorUpdate
	AppHash          []byte
}

// NextBlock commits a block of exactly these transactions, whether or not CheckTx accepts them.
func (c *Chain) NextBlock(txs ...[]byte) BlockResult {
	c.t.Helper()
	return c.Run(Block{Txs: txs})
}

// Deliver signs msgs as one transaction and commits a block that holds only it.
func (c *Chain) Deliver(signer Account, msgs ...sdk.Msg) TxResult {
	c.t.Helper()
	return c.NextBlock(c.SignTx(signer, msgs...)).Txs[0]
}

// ProposeBlock commits the block that a node would make: txs go through CheckTx,
// PrepareProposal chooses from all that is pending, and every replica must accept its choice.
func (c *Chain) ProposeBlock(txs ...[]byte) BlockResult {
	c.t.Helper()
	c.checkUnseen(txs)
	block := c.Prepare(abci.ExtendedCommitInfo{})
	require.True(c.t, c.Accepts(block), "the replicas rejected an honest proposal")
	return c.Run(block)
}

// ProcessProposal reports whether the replicas would vote for a next block of these transactions.
func (c *Chain) ProcessProposal(txs ...[]byte) bool {
	c.t.Helper()
	return c.Accepts(Block{Txs: txs})
}

// Run commits a block on every replica and checks that they agree.
func (c *Chain) Run(block Block) BlockResult {
	c.t.Helper()
	if !c.config.oneReplica {
		c.checkUnseen(block.Txs)
	}
	var responses []*abci.ResponseFinalizeBlock
	for _, r := range c.replicas() {
		res, err := r.app.FinalizeBlock(&abci.RequestFinalizeBlock{
			Txs: slices.Clone(block.Txs), Misbehavior: block.Misbehavior, DecidedLastCommit: block.LastCommit,
			Height: c.height + 1, Time: c.now, Hash: c.nextHash(), ProposerAddress: validatorKey.Address(),
		})
		require.NoError(c.t, err, r.name)
		_, err = r.app.Commit()
		require.NoError(c.t, err, r.name)
		responses = append(responses, res)
	}
	c.height++
	if !c.config.oneReplica {
		// Rebuilt now, so that what it restores is what gets compared.
		if c.height%c.config.reopenEvery == 0 {
			c.reopened.rebuild(c.t)
		}
		c.compareResults(responses)
		c.checkState()
	}
	c.recheck(block.Txs)

	res := responses[0]
	require.Len(c.t, res.TxResults, len(block.Txs))
	result := BlockResult{Height: c.height, Events: res.Events, ValidatorUpdates: res.ValidatorUpdates, AppHash: res.AppHash}
	for i, tx := range res.TxResults {
		result.Txs = append(result.Txs, TxResult{ExecTxResult: *tx, Tx: block.Txs[i]})
	}
	return result
}

func (c *Chain) nextHash() []byte {
	hash := sha256.Sum256(binary.BigEndian.AppendUint64(nil, uint64(c.height+1)))
	return hash[:]
}
