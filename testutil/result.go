package testutil

import (
	"fmt"

	errorsmod "cosmossdk.io/errors"
	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"
)

// TxResult is what became of a transaction, in CheckTx or in a block.
type TxResult struct {
	abci.ExecTxResult
	Tx []byte
}

// Err returns nil for a success. Otherwise the error has the result's log as its
// text, and errors.Is matches it with the registered error of the result's code.
func (r TxResult) Err() error {
	if r.Code == abci.CodeTypeOK {
		return nil
	}
	return resultError{log: r.Log, registered: errorsmod.ABCIError(r.Codespace, r.Code, r.Log)}
}

type resultError struct {
	log        string
	registered error
}

func (e resultError) Error() string { return e.log }
func (e resultError) Unwrap() error { return e.registered }

// Response reads the reply to the transaction's message at index into reply.
func (r TxResult) Response(index int, reply proto.Message) error {
	if err := r.Err(); err != nil {
		return err
	}
	var data sdk.TxMsgData
	if err := data.Unmarshal(r.Data); err != nil {
		return err
	}
	if index < 0 || index >= len(data.MsgResponses) {
		return fmt.Errorf("there is no reply %d: the transaction has %d", index, len(data.MsgResponses))
	}
	packed := data.MsgResponses[index]
	if packed.TypeUrl != sdk.MsgTypeURL(reply) {
		return fmt.Errorf("reply %d is a %s, not a %s", index, packed.TypeUrl, sdk.MsgTypeURL(reply))
	}
	return proto.Unmarshal(packed.Value, reply)
}

// Err returns the error of the block's first failed transaction, or nil.
func (b BlockResult) Err() error {
	for i, tx := range b.Txs {
		if err := tx.Err(); err != nil {
			return fmt.Errorf("transaction %d: %w", i, err)
		}
	}
	return nil
}
