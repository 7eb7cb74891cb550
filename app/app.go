// Package app assembles the Clobchain state machine from its modules.
package app

import (
	"fmt"
	"sync"
	"time"

	"cosmossdk.io/log"
	storetypes "cosmossdk.io/store/types"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/baseapp"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	"github.com/cosmos/cosmos-sdk/types/mempool"
	"github.com/cosmos/cosmos-sdk/types/module"
	"github.com/cosmos/cosmos-sdk/version"

	"github.com/clobchain/clobchain/app/internal/lane"
	"github.com/clobchain/clobchain/app/internal/pricevotes"
	"github.com/clobchain/clobchain/app/internal/sigs"
	"github.com/clobchain/clobchain/chain"
	oracletypes "github.com/clobchain/clobchain/x/oracle/types"
)

var _ servertypes.Application = (*App)(nil)

// App is the Clobchain ABCI application.
type App struct {
	*baseapp.BaseApp
	Keepers

	config        Config
	encoding      Encoding
	keys          map[string]*storetypes.KVStoreKey
	transientKeys map[string]*storetypes.TransientStoreKey
	modules       *module.Manager
	services      *queryServices

	// stateMu keeps simulations and the making of query contexts apart from the
	// ABCI calls that replace BaseApp's states, which BaseApp reads unlocked.
	stateMu sync.RWMutex
	// oldState is set while the committed state is from before the latest upgrade. stateMu guards it.
	oldState bool
	// upgradeHeight is that of UpgradeAt, or 0.
	upgradeHeight int64

	lane *lane.Lane
	// block is set while FinalizeBlock runs.
	block *lane.Block
	// checkMu lets one CheckTx run at a time. Whoever replaces the check state clears laneCheck.
	checkMu   sync.Mutex
	laneCheck *laneCheck

	priceVotes pricevotes.Handler
	votes      blockVotes

	closeOnce sync.Once
	closeErr  error
}

// Config holds the settings of one node. None of them changes a block's result.
type Config struct {
	// Home is the node's directory, where a due upgrade leaves its plan.
	Home string
	// SkipUpgradeHeights are the heights whose upgrade plans are ignored.
	SkipUpgradeHeights map[int64]bool
	// Height is the version of the state to load; 0 is the latest.
	Height int64
	// MempoolTxs and MempoolBytes are the size of CometBFT's mempool, of which the
	// short-term lane gets a share. With 0, a small mempool is assumed.
	MempoolTxs, MempoolBytes int
	// Clock is the proposer's clock; nil is the system's.
	Clock func() time.Time
	// Prices gives what this node votes for as a validator, in order of symbol, without waiting. It may be nil.
	Prices func() []oracletypes.SymbolPrice
	// KeepEventBlocks is how many blocks' event lists are kept: 0 for the default, negative for all.
	KeepEventBlocks int64
}

// New builds the application on db and loads its state.
func New(logger log.Logger, db dbm.DB, config Config, options ...func(*baseapp.BaseApp)) (*App, error) {
	encoding := GetEncoding()

	// Transactions wait in CometBFT's mempool alone, whatever app.toml says.
	options = append(options[:len(options):len(options)], baseapp.SetMempool(mempool.NoOpMempool{}))
	base := baseapp.NewBaseApp(chain.Name, logger, db, encoding.TxConfig.TxDecoder(), options...)
	base.SetVersion(version.Version)
	base.SetInterfaceRegistry(encoding.InterfaceRegistry)
	base.SetTxEncoder(encoding.TxConfig.TxEncoder())

	app := &App{
		BaseApp:       base,
		config:        config,
		encoding:      encoding,
		keys:          storetypes.NewKVStoreKeys(storeNames...),
		transientKeys: storetypes.NewTransientStoreKeys(transientStoreNames...),
		services:      &queryServices{router: base.GRPCQueryRouter()},
	}
	app.MountKVStores(app.keys)
	app.MountTransientStores(app.transientKeys)
	app.initKeepers(config)
	app.initIBC()
	app.initExchange(db, config)
	if err := app.initModules(); err != nil {
		return nil, fmt.Errorf("register module services: %w", err)
	}

	verifier := sigs.NewVerifier()
	app.lane = lane.New(encoding.TxConfig, encoding.Codec, app.AccountKeeper, verifier)
	app.SetTxDecoder(app.decodeTx)
	app.SetAnteHandler(app.newAnteHandler(verifier))
	app.SetPrepareProposal(app.prepareProposal)
	app.SetProcessProposal(app.processProposal)
	app.initPriceVotes()
	app.SetInitChainer(app.initChain)
	app.SetPreBlocker(app.preBlock)
	app.SetBeginBlocker(app.beginBlock)
	app.SetEndBlocker(app.modules.EndBlock)
	app.SetPrepareCheckStater(app.prepareCheckState)

	if err := app.load(config.Height); err != nil {
		return nil, fmt.Errorf("load the application state: %w", err)
	}
	app.noteStateAge()
	app.loadBook()
	return app, nil
}

func (app *App) load(height int64) error {
	if height == 0 {
		return app.LoadLatestVersion()
	}
	return app.LoadVersion(height)
}

// StoreKey returns the key of a module's store, or nil if it has none.
func (app *App) StoreKey(name string) *storetypes.KVStoreKey { return app.keys[name] }

// Close closes the databases. The SDK's server calls it twice on the way out,
// and pebble panics on a second close.
func (app *App) Close() error {
	app.closeOnce.Do(func() { app.closeErr = app.BaseApp.Close() })
	return app.closeErr
}
