package bench

import (
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"cosmossdk.io/log"
	storetypes "cosmossdk.io/store/types"
	abci "github.com/cometbft/cometbft/abci/types"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/cosmos/cosmos-sdk/server"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	"github.com/spf13/viper"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/appdb"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/nodeconfig"
)

// Opener makes the app as a node does.
type Opener func(logger log.Logger, db dbm.DB, options servertypes.AppOptions, height int64) (*app.App, error)

// chain is a node's app with its settings and its database, and no consensus engine.
type chain struct {
	*app.App
	home
	opener Opener
	now    time.Time
	// keep, unless 0, is how many blocks of state and events are kept.
	keep int
}

func (c *chain) open() error {
	settings := viper.New()
	settings.SetConfigFile(filepath.Join(c.dir, "config", "app.toml"))
	if err := settings.ReadInConfig(); err != nil {
		return err
	}
	settings.Set(flags.FlagHome, c.dir)
	if c.keep > 0 {
		settings.Set(server.FlagPruningKeepRecent, c.keep)
		settings.Set("streams.keep-event-blocks", c.keep)
	}
	db, err := appdb.Open(c.dir)
	if err != nil {
		return err
	}
	c.App, err = c.opener(log.NewNopLogger(), db, settings, 0)
	return err
}

// with starts the chain from its genesis, runs work, and closes it.
func (c *chain) with(work func() error) (err error) {
	if err := c.open(); err != nil {
		return err
	}
	defer func() {
		if c.App != nil {
			err = errors.Join(err, c.Close())
		}
	}()
	if err := c.initChain(); err != nil {
		return err
	}
	return work()
}

func (c *chain) initChain() error {
	params := c.genesis.Consensus.Params.ToProto()
	c.now = c.genesis.GenesisTime
	if _, err := c.InitChain(&abci.RequestInitChain{
		ChainId: devnet.ChainID, Time: c.now, InitialHeight: 1, ConsensusParams: &params, AppStateBytes: c.genesis.AppState,
	}); err != nil {
		return err
	}
	c.genesis.AppState = nil
	return c.prepare(nil)
}

// run commits a block, and returns its results and the time from FinalizeBlock through Commit.
func (c *chain) run(txs [][]byte) ([]*abci.ExecTxResult, time.Duration, error) {
	c.now = c.now.Add(nodeconfig.BlockTime)
	start := time.Now()
	res, err := c.FinalizeBlock(&abci.RequestFinalizeBlock{Txs: txs, Height: c.LastBlockHeight() + 1, Time: c.now})
	if err != nil {
		return nil, 0, err
	}
	_, err = c.Commit()
	return res.TxResults, time.Since(start), err
}

// prepare commits a block whose transactions must all succeed.
func (c *chain) prepare(txs [][]byte) error {
	results, _, err := c.run(txs)
	for _, result := range results {
		if result.IsErr() {
			return fmt.Errorf("fill the state: %s", result.Log)
		}
	}
	return err
}

// runPrices commits a block with nothing but the feeder's prices, and returns its time.
func (c *chain) runPrices(l *load) (time.Duration, error) {
	results, elapsed, err := c.run([][]byte{l.price()})
	if err == nil && results[0].IsErr() {
		err = fmt.Errorf("set the prices: %s", results[0].Log)
	}
	return elapsed, err
}

// events counts the last block's events by kind. It fails if an item of a block step did.
func (c *chain) events() (map[string]int, error) {
	list, _, _, err := c.EventsKeeper.Block(c.LastBlockHeight())
	counts := map[string]int{}
	for _, entry := range list.Entries() {
		counts[entry.Kind]++
	}
	if counts["item_failed"] > 0 {
		return nil, fmt.Errorf("%d items of block %d failed and were rolled back", counts["item_failed"], c.LastBlockHeight())
	}
	return counts, err
}

func (c *chain) checkInvariants() error {
	ctx, err := c.CreateQueryContext(0, false)
	if err != nil {
		return err
	}
	// The whole crowd is more than a node's limit on the gas of a query lets it read.
	for _, result := range c.ExchangeKeeper.CheckInvariants(ctx.WithGasMeter(storetypes.NewInfiniteGasMeter())) {
		if result.Failure != "" {
			return fmt.Errorf("the invariant %q fails: %s", result.Name, result.Failure)
		}
	}
	return nil
}
