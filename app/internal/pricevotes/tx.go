// Package pricevotes carries the validators' vote extensions from one block's commit into the next block,
// as its first transaction, and checks that the proposer has not tampered with them.
package pricevotes

import (
	"bytes"

	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"

	"github.com/clobchain/clobchain/app/internal/wire"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/oracle/types"
)

const (
	// Field numbers of TxRaw, TxBody and Any.
	fieldBody, fieldMessage, fieldTypeURL, fieldValue = 1, 1, 1, 2
	// Upper bounds on what surrounds the votes, with the transaction's own tag and length in the block,
	// and on what surrounds each extension.
	txOverhead, voteOverhead = 128, 128
)

// Encode returns the transaction that holds votes. It is well formed, so that tools can decode it, and unsigned.
func Encode(votes []types.SignedPriceVote) []byte {
	body := txtypes.TxBody{Messages: []*codectypes.Any{must.Get(codectypes.NewAnyWithValue(&types.BlockPriceVotes{Votes: votes}))}}
	authInfo := txtypes.AuthInfo{Fee: &txtypes.Fee{}}
	raw := txtypes.TxRaw{BodyBytes: must.Get(body.Marshal()), AuthInfoBytes: must.Get(authInfo.Marshal())}
	return must.Get(raw.Marshal())
}

// Cut takes the transaction of votes off a block. It is nil if the block has none.
func Cut(txs [][]byte) (votes []byte, rest [][]byte) {
	if len(txs) == 0 || string(wire.Find(txs[0], fieldBody, fieldMessage, fieldTypeURL).Bytes) != sdk.MsgTypeURL(&types.BlockPriceVotes{}) {
		return nil, txs
	}
	return txs[0], txs[1:]
}

// decode accepts only what Encode returns, for no more votes than there are validators.
func decode(tx []byte, validators int) ([]types.SignedPriceVote, error) {
	if tx == nil {
		return nil, nil
	}
	if int64(len(tx)) > maxBytes(validators) {
		return nil, types.ErrInvalidVotes.Wrapf("%d bytes are more than the votes of %d validators can take", len(tx), validators)
	}
	var msg types.BlockPriceVotes
	if err := msg.Unmarshal(wire.Find(tx, fieldBody, fieldMessage, fieldValue).Bytes); err != nil {
		return nil, types.ErrInvalidVotes.Wrap(err.Error())
	}
	if !bytes.Equal(tx, Encode(msg.Votes)) {
		return nil, types.ErrInvalidVotes.Wrap("their transaction holds something else too")
	}
	return msg.Votes, nil
}

func maxBytes(validators int) int64 {
	return txOverhead + int64(validators)*(types.MaxVoteBytes+voteOverhead)
}
