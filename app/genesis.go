package app

import (
	"encoding/json"
	"fmt"

	abci "github.com/cometbft/cometbft/abci/types"
	cmttypes "github.com/cometbft/cometbft/types"
	"github.com/cosmos/cosmos-sdk/codec"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/x/slashing"
	slashingtypes "github.com/cosmos/cosmos-sdk/x/slashing/types"
)

const (
	// BlockMaxGas is the gas that one block of a new chain may use.
	BlockMaxGas = 500_000_000
	// BlockMaxBytes is the size limit of one block of a new chain.
	BlockMaxBytes = 21 << 20

	// At two blocks a second the SDK's window of 100 would jail a validator for restarting.
	signedBlocksWindow = 20_000
)

// GenesisState is each module's genesis, by module name.
type GenesisState = map[string]json.RawMessage

// DefaultGenesis returns the genesis of a chain with no accounts and no validators.
func DefaultGenesis() GenesisState { return ModuleBasics().DefaultGenesis(GetEncoding().Codec) }

// DefaultConsensusParams returns the consensus parameters of a new chain.
func DefaultConsensusParams() *cmttypes.ConsensusParams {
	params := cmttypes.DefaultConsensusParams()
	params.Block.MaxGas = BlockMaxGas
	params.Block.MaxBytes = BlockMaxBytes
	params.ABCI.VoteExtensionsEnableHeight = 1
	return params
}

func (app *App) initChain(ctx sdk.Context, req *abci.RequestInitChain) (*abci.ResponseInitChain, error) {
	var genesis GenesisState
	if err := json.Unmarshal(req.AppStateBytes, &genesis); err != nil {
		return nil, fmt.Errorf("read app_state of the genesis: %w", err)
	}
	if err := app.UpgradeKeeper.SetModuleVersionMap(ctx, app.modules.GetVersionMap()); err != nil {
		return nil, err
	}
	// A new chain starts with this release's rules. The record keeps earlier binaries off its state, and
	// governance from scheduling an upgrade that the chain already has.
	if err := app.applyLatestUpgrade(ctx, max(req.InitialHeight, 1)); err != nil {
		return nil, err
	}
	return app.modules.InitGenesis(ctx, app.encoding.Codec, genesis)
}

// slashingBasic is the slashing module with a default genesis for short blocks.
type slashingBasic struct{ slashing.AppModuleBasic }

func (slashingBasic) DefaultGenesis(cdc codec.JSONCodec) json.RawMessage {
	genesis := slashingtypes.DefaultGenesisState()
	genesis.Params.SignedBlocksWindow = signedBlocksWindow
	return cdc.MustMarshalJSON(genesis)
}
