package lane

import (
	abci "github.com/cometbft/cometbft/abci/types"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"

	"github.com/clobchain/clobchain/x/clob/types"
)

// Results returns one result for each transaction of the block, given BaseApp's for the ordinary
// ones. Call it after EndBlock has run the short-term ones.
func (b *Block) Results(ordinary []*abci.ExecTxResult) []*abci.ExecTxResult {
	b.ahead.Wait()
	results := make([]*abci.ExecTxResult, len(b.slots))
	for i := range b.slots {
		if !b.slots[i].shortTerm {
			results[i], ordinary = ordinary[0], ordinary[1:]
		}
	}
	inParallel(len(results), func(i int) {
		switch s := &b.slots[i]; {
		case !s.shortTerm:
		case s.err != nil:
			results[i] = failure(s.err, nil)
		default:
			results[i] = resultOf(&b.Txs[s.index].Result)
		}
	})
	return results
}

func resultOf(r *types.ShortTermResult) *abci.ExecTxResult {
	events := r.Events.ToABCIEvents()
	if r.Err != nil {
		return failure(r.Err, events)
	}
	replies := sdk.TxMsgData{MsgResponses: make([]*codectypes.Any, len(r.Responses))}
	for i, response := range r.Responses {
		var err error
		if replies.MsgResponses[i], err = codectypes.NewAnyWithValue(response); err != nil {
			return failure(err, events)
		}
	}
	data, err := replies.Marshal()
	if err != nil {
		return failure(err, events)
	}
	return &abci.ExecTxResult{Data: data, Events: events}
}

func failure(err error, events []abci.Event) *abci.ExecTxResult {
	return sdkerrors.ResponseExecTxResultWithEvents(err, 0, 0, events, false)
}
