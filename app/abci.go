package app

import (
	"fmt"

	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/app/internal/lane"
)

// InitChain loads the genesis.
func (app *App) InitChain(req *abci.RequestInitChain) (*abci.ResponseInitChain, error) {
	app.stateMu.Lock()
	defer app.stateMu.Unlock()
	app.laneCheck = nil
	return app.BaseApp.InitChain(req)
}

// FinalizeBlock runs a decided block. Optimistic execution must stay off, since
// it would run blocks without passing through here.
func (app *App) FinalizeBlock(req *abci.RequestFinalizeBlock) (*abci.ResponseFinalizeBlock, error) {
	app.stateMu.Lock()
	defer app.stateMu.Unlock()
	return app.runBlock(req)
}

// Commit makes the finalized block durable.
func (app *App) Commit() (*abci.ResponseCommit, error) {
	app.stateMu.Lock()
	defer app.stateMu.Unlock()
	app.laneCheck = nil
	res, err := app.BaseApp.Commit()
	if app.oldState {
		app.noteStateAge()
	}
	return res, err
}

// ApplySnapshotChunk restores part of a state-sync snapshot. The last part replaces every store.
func (app *App) ApplySnapshotChunk(req *abci.RequestApplySnapshotChunk) (*abci.ResponseApplySnapshotChunk, error) {
	app.stateMu.Lock()
	defer app.stateMu.Unlock()
	app.laneCheck = nil
	before := app.LastBlockHeight()
	res, err := app.BaseApp.ApplySnapshotChunk(req)
	if app.LastBlockHeight() != before {
		app.noteStateAge()
	}
	return res, err
}

// Simulate runs a transaction on a copy of the check state. It is safe to call at any time.
func (app *App) Simulate(tx []byte) (sdk.GasInfo, *sdk.Result, error) {
	if _, err := lane.Weigh(tx); err != nil {
		return sdk.GasInfo{}, nil, err
	}
	app.stateMu.RLock()
	defer app.stateMu.RUnlock()
	if app.oldState {
		return sdk.GasInfo{}, nil, errNotUpgraded
	}
	return app.BaseApp.Simulate(tx)
}

func (app *App) preBlock(ctx sdk.Context, req *abci.RequestFinalizeBlock) (*sdk.ResponsePreBlock, error) {
	app.recordBlock(ctx)
	res, err := app.runPreBlockers(ctx)
	if err == nil {
		app.applyVotes(ctx, req.DecidedLastCommit) // after an upgrade, whose migrations come first
	}
	return res, err
}

func (app *App) beginBlock(ctx sdk.Context) (sdk.BeginBlock, error) {
	res, err := app.modules.BeginBlock(ctx)
	if err != nil {
		return res, err
	}
	res.Events = append(res.Events, app.punishMisbehaviour(ctx)...)
	return res, nil
}

// prepareCheckState runs inside Commit, which gives it no way to return an error.
// A node that went on would serve a state that is not the committed one.
func (app *App) prepareCheckState(ctx sdk.Context) {
	if err := app.modules.PrepareCheckState(ctx); err != nil {
		panic(fmt.Errorf("prepare the check state at height %d: %w", ctx.BlockHeight(), err))
	}
}
