package app

import (
	"strings"

	errorsmod "cosmossdk.io/errors"
	storetypes "cosmossdk.io/store/types"
	cmtproto "github.com/cometbft/cometbft/proto/tendermint/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"google.golang.org/grpc/codes"

	"github.com/clobchain/clobchain/internal/must"
)

// Old state is what an earlier release wrote. This release's rules would misread it, so until the
// upgrade it takes no transaction, runs no block and answers no query about trading.

// errNotUpgraded refuses a transaction or a query between a start and the upgrade's block. Clients
// repeat a call that fails with its gRPC code.
var errNotUpgraded = errorsmod.RegisterWithGRPCCode("app", 2, codes.Unavailable, "this node is waiting for the block of its upgrade; try again after it")

// NeedsUpgrade reports whether the last committed state is from before the latest upgrade.
func (app *App) NeedsUpgrade() bool {
	app.stateMu.RLock()
	defer app.stateMu.RUnlock()
	return app.oldState
}

// noteStateAge must follow whatever replaces the committed state with one of another release.
func (app *App) noteStateAge() {
	committed := sdk.NewContext(app.CommitMultiStore().CacheMultiStore(), cmtproto.Header{}, false, app.Logger())
	app.oldState = app.LastBlockHeight() > 0 && app.isOld(committed)
}

// isOld reports whether some module's state in ctx has a lower version than its code. It uses no gas.
func (app *App) isOld(ctx sdk.Context) bool {
	stored := must.Get(app.UpgradeKeeper.GetModuleVersionMap(ctx.WithGasMeter(storetypes.NewInfiniteGasMeter())))
	for name, version := range app.modules.GetVersionMap() {
		if stored[name] < version {
			return true
		}
	}
	return false
}

// refuseOldState checks a query's state. The caller holds stateMu.
func (app *App) refuseOldState(ctx sdk.Context) error {
	if app.oldState {
		return errNotUpgraded
	}
	if u := LatestUpgrade(); ctx.BlockHeight() < app.LastBlockHeight() && app.isOld(ctx) {
		return sdkerrors.ErrInvalidHeight.Wrapf("the state at height %d is from before the upgrade %s, and only the %s binary can read its markets and orders; "+
			"ask for a later height, or use the history", ctx.BlockHeight(), u.Name, u.Previous)
	}
	return nil
}

// readsTradingState reports whether a service or one of its methods belongs to this chain's own
// modules. The event lists lie outside the state, and the SDK's modules read old state as it is.
func readsTradingState(name string) bool {
	name = strings.TrimPrefix(name, "/")
	return strings.HasPrefix(name, "clobchain.") && !strings.HasPrefix(name, "clobchain.events.")
}
