package client

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/tx"
	"github.com/cosmos/gogoproto/proto"

	clob "github.com/clobchain/clobchain/x/clob/types"
)

// Broadcast hands a signed transaction to the node and returns its hash, also with an error.
func (c *Client) Broadcast(ctx context.Context, signed []byte) (hash string, err error) {
	hash = fmt.Sprintf("%X", sha256.Sum256(signed))
	res, err := tx.NewServiceClient(c.conn).BroadcastTx(ctx, &tx.BroadcastTxRequest{TxBytes: signed, Mode: tx.BroadcastMode_BROADCAST_MODE_SYNC})
	if err != nil {
		return hash, fmt.Errorf("%w: send %s: %w", ErrOutcomeUnknown, hash, err)
	}
	return hash, TxError(res.TxResponse)
}

// Result is a transaction in a block. Its replies tell what was admitted; Client.Outcomes tells what
// matching did.
type Result struct{ *sdk.TxResponse }

// Reply reads the reply to the transaction's message of this index.
func (r *Result) Reply(index int, reply proto.Message) error {
	raw, err := hex.DecodeString(r.Data)
	if err != nil {
		return err
	}
	var data sdk.TxMsgData
	if err := data.Unmarshal(raw); err != nil {
		return err
	}
	if want := sdk.MsgTypeURL(reply); index < 0 || index >= len(data.MsgResponses) || data.MsgResponses[index].TypeUrl != want {
		return fmt.Errorf("transaction %s has no %s as its reply %d", r.TxHash, want, index)
	}
	return proto.Unmarshal(data.MsgResponses[index].Value, reply)
}

// Batch returns the outcome of each action of the batch at this index, and its error or nil, in the
// order in which they ran: cancel-alls, cancels, modifies, placements.
func (r *Result) Batch(index int) ([]clob.Outcome, []error, error) {
	var reply clob.MsgBatchUpdateOrdersResponse
	if err := r.Reply(index, &reply); err != nil {
		return nil, nil, err
	}
	return reply.Outcomes, reply.Errors(r.Events, index), nil
}
