// Package testutil runs a simulated Clobchain: the real application in process, on
// disk, with a clock that the test sets and no consensus engine.
//
// Every block runs on three replicas, which must agree: one sees every CheckTx,
// one sees none, and one is built again from its database before each block.
package testutil

import (
	"encoding/json"
	"testing"
	"time"

	abci "github.com/cometbft/cometbft/abci/types"
	cmtproto "github.com/cometbft/cometbft/proto/tendermint/types"
	"github.com/cosmos/cosmos-sdk/crypto/keys/ed25519"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// ChainID is the id of every new simulated chain.
const ChainID = "clobchain-test"

// The validator's consensus key.
var validatorKey = ed25519.GenPrivKeyFromSecret([]byte("validator")).PubKey()

// Chain is a simulated chain. A method fails the test when it cannot do its job.
// Conn's queries, Simulate and Ctx may run in parallel with blocks; everything
// else belongs to the test's goroutine.
type Chain struct {
	t      testing.TB
	config config

	checker, quiet, reopened *replica

	accounts map[string]Account
	height   int64
	now      time.Time
	// proposerAhead is how far the replicas' own clocks are ahead of now.
	proposerAhead time.Duration

	// pending holds what passed CheckTx and is in no block yet, in arrival order.
	pending [][]byte
	// sequences holds the next sequence of each account that has signed since the last block.
	sequences map[string]uint64
	signed    map[string]signature
	// lastClientID numbers the orders of Buy and Sell.
	lastClientID uint64

	conn *conn
}

// NewChain starts a chain from the devnet's genesis, on the classic risk terms, and commits its first block,
// so that it is at height 1 and answers queries.
func NewChain(t testing.TB, options ...Option) *Chain {
	t.Helper()
	config := defaultConfig()
	WithRiskTerms(exchange.ClassicTerms())(&config)
	for _, option := range options {
		option(&config)
	}
	spec := devnet.Spec{Feeder: NewAccount(devnet.FeederName).Address, Validator: validatorKey, Time: config.genesisTime}
	accounts := map[string]Account{}
	for number, name := range append(config.traders, devnet.FeederName) {
		require.NotContains(t, accounts, name, "the account is named twice")
		account := NewAccount(name)
		account.Number = uint64(number)
		accounts[name] = account
		if name != devnet.FeederName {
			spec.Traders = append(spec.Traders, account.Address)
		}
	}
	genesis, err := devnet.Genesis(spec)
	require.NoError(t, err)
	for _, edit := range config.genesisEdits {
		require.NoError(t, edit(genesis))
	}
	state, err := json.Marshal(genesis)
	require.NoError(t, err)
	return start(t, config, accounts, state, config.consensus.ToProto(), 1)
}

func start(t testing.TB, config config, accounts map[string]Account, state []byte, params cmtproto.ConsensusParams, firstHeight int64) *Chain {
	t.Helper()
	var genesis app.GenesisState
	require.NoError(t, json.Unmarshal(state, &genesis))
	e := app.GetEncoding()
	require.NoError(t, app.ModuleBasics().ValidateGenesis(e.Codec, e.TxConfig, genesis), "the genesis is not valid")

	c := &Chain{t: t, config: config, accounts: accounts, height: firstHeight - 1, now: config.genesisTime}
	clock := func() time.Time { return c.now.Add(c.proposerAhead) }
	c.checker = newReplica(t, "the replica that sees CheckTx", clock, config)
	if !config.oneReplica {
		c.quiet = newReplica(t, "the replica that sees no CheckTx", clock, config)
		c.reopened = newReplica(t, "the replica that is reopened", clock, config)
	}
	c.conn = &conn{app: c.App}
	t.Cleanup(c.conn.close)
	for _, r := range c.replicas() {
		_, err := r.app.InitChain(&abci.RequestInitChain{
			ChainId: config.chainID, Time: c.now, InitialHeight: firstHeight, ConsensusParams: &params, AppStateBytes: state,
		})
		require.NoError(t, err, r.name)
	}
	c.Run(Block{})
	return c
}

func (c *Chain) replicas() []*replica {
	if c.config.oneReplica {
		return []*replica{c.checker}
	}
	return []*replica{c.checker, c.quiet, c.reopened}
}

// App returns the replica that sees CheckTx and answers queries. Restart replaces it.
func (c *Chain) App() *app.App { return c.checker.app }

// Ctx returns the committed state, for reading with the app's keepers. Writes to it are lost.
func (c *Chain) Ctx() sdk.Context {
	c.t.Helper()
	ctx, err := c.App().CreateQueryContext(0, false)
	require.NoError(c.t, err)
	return ctx
}

// Height returns the height of the last block.
func (c *Chain) Height() int64 { return c.height }

// Now returns the time that the next block will have. The clock moves only when the test moves it.
func (c *Chain) Now() time.Time { return c.now }

// Advance moves the clock forward. It makes no block.
func (c *Chain) Advance(d time.Duration) {
	c.t.Helper()
	c.SetTime(c.now.Add(d))
}

// SetTime sets the time of the next block.
func (c *Chain) SetTime(now time.Time) {
	c.t.Helper()
	require.False(c.t, now.Before(c.now), "the clock cannot go back from %s to %s", c.now, now)
	c.now = now.UTC()
}

// SetProposerAhead sets the proposer's own clock so far ahead of the block's time, as it is after an outage.
func (c *Chain) SetProposerAhead(d time.Duration) { c.proposerAhead = d }

// Restart closes the database of the replica that answers queries and opens it
// again, as a restarted node does. Pending transactions are lost.
func (c *Chain) Restart() {
	c.t.Helper()
	c.conn.close()
	c.checker.restart(c.t)
	c.pending = nil
	c.ResetSequences()
}

// ExportAndImport exports the state and returns a new chain that starts from it,
// with its first block committed at the next height and the current time.
func (c *Chain) ExportAndImport() *Chain {
	c.t.Helper()
	return c.ExportAndImportWith(app.ExportOptions{})
}

// ExportAndImportWith is ExportAndImport with the export's options. A chain that starts from zero
// height gets another id.
func (c *Chain) ExportAndImportWith(options app.ExportOptions) *Chain {
	c.t.Helper()
	// The export command runs on an app that has just been opened.
	c.reopened.rebuild(c.t)
	exported, err := c.reopened.app.Export(options)
	require.NoError(c.t, err)
	config := c.config
	if config.genesisTime = c.now; options.ForZeroHeight {
		config.chainID += "-anew"
	}
	imported := start(c.t, config, c.accounts, exported.AppState, exported.ConsensusParams, max(exported.Height, 1))
	imported.lastClientID = c.lastClientID
	return imported
}
