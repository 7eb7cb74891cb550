package app

import (
	"cmp"

	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"

	"github.com/clobchain/clobchain/app/internal/lane"
	clobtypes "github.com/clobchain/clobchain/x/clob/types"
)

// The mempool that an app assumes if it is told of none: no larger than CometBFT's default.
const (
	defaultMempoolTxs   = 5000
	defaultMempoolBytes = 16 << 20
)

// laneCheck is what the checks of short-term transactions share until the next commit.
type laneCheck struct {
	state  *lane.State
	limits clobtypes.LaneLimits
}

// CheckTx decides whether a transaction may wait in the mempool.
func (app *App) CheckTx(req *abci.RequestCheckTx) (*abci.ResponseCheckTx, error) {
	app.checkMu.Lock()
	defer app.checkMu.Unlock()
	app.stateMu.RLock()
	defer app.stateMu.RUnlock()

	if app.oldState {
		return sdkerrors.ResponseCheckTxWithEvents(errNotUpgraded, 0, 0, nil, false), nil
	}
	if lane.IsShortTerm(req.Tx) {
		if err := app.checkShortTerm(req.Tx); err != nil {
			return sdkerrors.ResponseCheckTxWithEvents(err, 0, 0, nil, app.Trace()), nil
		}
		return &abci.ResponseCheckTx{}, nil
	}
	if _, err := lane.Weigh(req.Tx); err != nil {
		return sdkerrors.ResponseCheckTxWithEvents(err, 0, 0, nil, app.Trace()), nil
	}
	res, err := app.BaseApp.CheckTx(req)
	if err != nil {
		return nil, err
	}
	if res.IsErr() {
		app.lane.Forget(req.Tx)
	} else {
		// CometBFT would stop reaping at the block's gas limit, and hide every later transaction from
		// PrepareProposal, which counts gas itself.
		res.GasWanted = 0
	}
	return res, nil
}

func (app *App) checkShortTerm(raw []byte) error {
	if app.laneCheck == nil {
		ctx := app.CheckContext()
		app.laneCheck = &laneCheck{app.lane.StateAt(ctx), app.laneLimits(ctx)}
	}
	check := app.laneCheck
	return app.lane.Check(check.state, raw, func(tx *clobtypes.ShortTermTx) error {
		return app.ClobKeeper.CheckShortTerm(check.state.Ctx, tx, check.limits)
	})
}

// laneLimits leaves a quarter of the mempool to ordinary transactions. CometBFT shows a proposer at
// most a block's bytes, so the lane may not fill those either.
func (app *App) laneLimits(ctx sdk.Context) clobtypes.LaneLimits {
	txs, bytes := cmp.Or(app.config.MempoolTxs, defaultMempoolTxs), cmp.Or(app.config.MempoolBytes, defaultMempoolBytes)
	if block := ctx.ConsensusParams().Block; block != nil && block.MaxBytes > 0 {
		bytes = min(bytes, int(block.MaxBytes))
	}
	return clobtypes.LaneLimits{Txs: txs / 4 * 3, Bytes: bytes / 4 * 3}
}

// runBlock gives BaseApp the ordinary transactions and the order book the short-term ones, and
// puts the results back in block order.
func (app *App) runBlock(req *abci.RequestFinalizeBlock) (*abci.ResponseFinalizeBlock, error) {
	block := app.lane.Split(app.committedState(req.Time), app.takeVotes(req.Txs))
	app.ClobKeeper.SetBlockTxs(block.Txs)

	// BaseApp would show its listeners a block without the short-term transactions.
	streaming := app.StreamingManager()
	muted := streaming
	muted.ABCIListeners = nil
	app.SetStreamingManager(muted)
	app.block = block
	defer func() {
		app.block = nil
		app.SetStreamingManager(streaming)
	}()

	ordinary := *req
	ordinary.Txs = block.Ordinary
	res, err := app.BaseApp.FinalizeBlock(&ordinary)
	if err != nil {
		return nil, err
	}
	res.TxResults = app.withVotesResult(block.Results(res.TxResults))
	for _, listener := range streaming.ABCIListeners {
		if err := listener.ListenFinalizeBlock(app.GetContextForFinalizeBlock(nil), *req, *res); err != nil {
			app.Logger().Error("a block listener failed", "height", req.Height, "err", err)
		}
	}
	return res, nil
}

// decodeTx is BaseApp's decoder, which it calls twice for each transaction of a block.
func (app *App) decodeTx(raw []byte) (sdk.Tx, error) {
	if tx := app.block.Decoded(raw); tx != nil {
		return tx, nil
	}
	return app.encoding.TxConfig.TxDecoder()(raw)
}
