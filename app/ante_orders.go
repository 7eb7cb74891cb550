package app

import (
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/app/internal/lane"
	clobtypes "github.com/clobchain/clobchain/x/clob/types"
)

// refuseShortTerm meets simulations, and transactions encoded so that they did not look short-term.
func refuseShortTerm(ctx sdk.Context, tx sdk.Tx, simulate bool) (sdk.Context, error) {
	msgs := tx.GetMsgs()
	switch {
	case !slices.ContainsFunc(msgs, clobtypes.IsShortTerm):
		return ctx, nil
	case slices.ContainsFunc(msgs, func(msg sdk.Msg) bool { return !clobtypes.IsShortTerm(msg) }):
		return ctx, lane.ErrMixed
	case simulate:
		return ctx, clobtypes.ErrWrongLane.Wrap("a short-term transaction uses no gas and is not simulated: " +
			"send it with any gas limit, no fee, sequence 0 and a timeout height")
	default:
		return ctx, clobtypes.ErrInvalidShortTermTx.Wrap("it is not in plain protobuf encoding")
	}
}

// admitOrdinary runs last, for the mempool alone.
func (app *App) admitOrdinary(ctx sdk.Context, tx sdk.Tx, simulate bool) (sdk.Context, error) {
	if simulate || !ctx.IsCheckTx() {
		return ctx, nil
	}
	if !ctx.IsReCheckTx() {
		if err := app.lane.NoteOrdinary(ctx.TxBytes(), tx); err != nil {
			return ctx, err
		}
	}
	return ctx, app.ClobKeeper.CheckStateful(ctx, tx.GetMsgs())
}
