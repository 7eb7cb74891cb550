package app

import (
	"context"
	"errors"
	"strings"

	errorsmod "cosmossdk.io/errors"
	abci "github.com/cometbft/cometbft/abci/types"
	"github.com/cosmos/cosmos-sdk/baseapp"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// CreateQueryContext returns the committed state at a height, 0 for the latest,
// with that block's time. It is safe to call at any time, and what is written to
// the context is thrown away. It refuses a state from before the latest upgrade.
func (app *App) CreateQueryContext(height int64, prove bool) (sdk.Context, error) {
	return app.queryContext(height, prove, true)
}

func (app *App) queryContext(height int64, prove, mustBeUpgraded bool) (sdk.Context, error) {
	app.stateMu.RLock()
	defer app.stateMu.RUnlock()

	// BaseApp's header is empty after a start, so it is not checked but replaced.
	ctx, err := app.CreateQueryContextWithCheckHeader(height, prove, false)
	if latest := app.LastBlockHeight(); errors.Is(err, sdkerrors.ErrNotFound) && height > 0 && height < latest {
		return ctx, errorsmod.Wrapf(sdkerrors.ErrInvalidHeight,
			"the state at height %d was pruned, or is from before this node's first block; "+
				"ask for a recent height (the latest is %d) or use an archive node", height, latest)
	}
	if err != nil {
		return ctx, err
	}
	ctx = app.withLastBlock(ctx)
	if mustBeUpgraded {
		return ctx, app.refuseOldState(ctx)
	}
	return ctx, nil
}

// Query answers an ABCI query. A service runs outside the lock, because some
// services simulate or query in turn.
func (app *App) Query(goCtx context.Context, req *abci.RequestQuery) (*abci.ResponseQuery, error) {
	handler := app.GRPCQueryRouter().Route(req.Path)
	if handler == nil || req.Path == baseapp.QueryPathBroadcastTx {
		app.stateMu.RLock()
		defer app.stateMu.RUnlock()
		if app.oldState && strings.HasPrefix(strings.TrimPrefix(req.Path, "/"), "app/simulate") {
			return sdkerrors.QueryResult(errNotUpgraded, false), nil
		}
		return app.BaseApp.Query(goCtx, req)
	}
	res, err := app.queryService(handler, *req)
	if err != nil {
		res = sdkerrors.QueryResult(err, app.Trace())
		res.Height = req.Height
	}
	return res, nil
}

func (app *App) queryService(handler baseapp.GRPCQueryHandler, req abci.RequestQuery) (res *abci.ResponseQuery, err error) {
	defer recoverQuery(&err)
	ctx, err := app.queryContext(req.Height, req.Prove, readsTradingState(req.Path))
	if err != nil {
		return nil, err
	}
	req.Height = ctx.BlockHeight()
	if res, err = handler(ctx, &req); err != nil {
		return nil, abciError(err)
	}
	return res, nil
}

// abciError picks the ABCI code that the SDK's client turns back into err's gRPC code.
func abciError(err error) error {
	s := status.Convert(err)
	switch s.Code() {
	case codes.NotFound:
		return sdkerrors.ErrKeyNotFound.Wrap(s.Message())
	case codes.InvalidArgument, codes.FailedPrecondition:
		return sdkerrors.ErrInvalidRequest.Wrap(s.Message())
	case codes.Unauthenticated:
		return sdkerrors.ErrUnauthorized.Wrap(s.Message())
	default:
		return sdkerrors.ErrUnknownRequest.Wrap(s.Message())
	}
}
