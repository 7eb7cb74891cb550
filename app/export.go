package app

import (
	"encoding/json"
	"errors"
	"fmt"

	cmtproto "github.com/cometbft/cometbft/proto/tendermint/types"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	"github.com/cosmos/cosmos-sdk/x/staking"
)

// ExportOptions says what Export writes.
type ExportOptions struct {
	// ForZeroHeight prepares the state for a chain that counts its blocks from the start again.
	ForZeroHeight bool
	// JailAllowed, with ForZeroHeight, names the only validator operators to leave unjailed.
	JailAllowed []string
	// Modules limits the export to these modules.
	Modules []string
}

// Export returns the loaded state as the genesis of a chain that carries on from it.
// It changes nothing. Old state is exported as the upgrade would leave it.
func (app *App) Export(options ExportOptions) (servertypes.ExportedApp, error) {
	var none servertypes.ExportedApp
	height := app.LastBlockHeight()
	if height == 0 {
		return none, errors.New("there is no state to export: this node has not committed a block")
	}
	ctx := app.withLastBlock(app.NewUncachedContext(false, cmtproto.Header{ChainID: app.ChainID()}).
		WithMultiStore(app.CommitMultiStore().CacheMultiStore()))

	next := height + 1
	if app.NeedsUpgrade() {
		if err := app.applyLatestUpgrade(ctx, next); err != nil {
			return none, fmt.Errorf("migrate the state to %s: %w", LatestUpgrade().Name, err)
		}
	}
	if options.ForZeroHeight {
		next = 0
		if err := app.resetHeights(ctx, options.JailAllowed); err != nil {
			return none, fmt.Errorf("prepare for height zero: %w", err)
		}
	}
	genesis, err := app.modules.ExportGenesisForModules(ctx, app.encoding.Codec, options.Modules)
	if err != nil {
		return none, err
	}
	if options.ForZeroHeight {
		app.restartExchangeHeights(genesis, height)
	}
	state, err := json.MarshalIndent(genesis, "", "  ")
	if err != nil {
		return none, err
	}
	validators, err := staking.WriteValidators(ctx, app.StakingKeeper)
	if err != nil {
		return none, err
	}
	return servertypes.ExportedApp{
		AppState:        state,
		Validators:      validators,
		Height:          next,
		ConsensusParams: app.GetConsensusParams(ctx),
	}, nil
}
