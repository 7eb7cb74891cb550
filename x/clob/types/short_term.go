package types

import (
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"
)

// ShortTermTx is a transaction of the short-term lane whose signature and form the app has checked.
type ShortTermTx struct {
	// Digest is the SHA-256 of what was signed.
	Digest [32]byte
	// TimeoutHeight is the last block that may hold it.
	TimeoutHeight int64
	// Size is its length in bytes.
	Size int
	// Msgs are short-term, have passed ValidateBasic and all name the signer whose signature was checked.
	// Nothing may change them, so that one decoded transaction serves CheckTx and the block.
	Msgs []OrderMsg
}

// ShortTermResult is what a short-term transaction did.
type ShortTermResult struct {
	// Err is why the transaction failed as a whole, or nil.
	Err error
	// Responses has one reply for each message, unless the transaction failed.
	Responses []proto.Message
	// Events has the text of each refused action of a batch.
	Events sdk.Events
}

// BlockTx is one transaction of a block: either Ordinary or ShortTerm is set.
type BlockTx struct {
	// Ordinary holds the bytes of a transaction that BaseApp runs.
	Ordinary []byte
	// ShortTerm is a transaction that EndBlock runs.
	ShortTerm *ShortTermTx
	// Result is where EndBlock leaves the result of ShortTerm.
	Result ShortTermResult
}

// LaneLimits is the share of a node's mempool that short-term transactions may take. Those that only
// cancel live orders may go an eighth past it, so that a trader can leave when the lane is full.
type LaneLimits struct {
	Txs, Bytes int
}
