// Package nodeconfig holds the default settings of a node and of its client.
package nodeconfig

import (
	"time"

	pruningtypes "cosmossdk.io/store/pruning/types"
	cmtconfig "github.com/cometbft/cometbft/config"
	dbm "github.com/cosmos/cosmos-db"
	serverconfig "github.com/cosmos/cosmos-sdk/server/config"

	"github.com/clobchain/clobchain/chain"
)

const (
	// BlockTime is the pause between a commit and the next proposal.
	BlockTime = 500 * time.Millisecond
	// GasPrices is the lowest gas price that a node accepts, and what its client offers.
	GasPrices = "0.0025" + chain.StakingDenom
	// DBBackend is the only database that the application state is kept in.
	DBBackend = string(dbm.PebbleDBBackend)

	maxTxBytes = 1 << 20
	// A transaction grows by a third in JSON and doubles in hex.
	maxRequestBytes = 4 * maxTxBytes
)

// Comet returns the default config.toml.
func Comet() *cmtconfig.Config {
	c := cmtconfig.DefaultConfig()

	c.Consensus.TimeoutCommit = BlockTime
	c.Consensus.PeerGossipSleepDuration = 10 * time.Millisecond
	c.Consensus.PeerQueryMaj23SleepDuration = 500 * time.Millisecond

	c.Mempool.Size = 50_000
	c.Mempool.CacheSize = 200_000
	c.Mempool.MaxTxBytes = maxTxBytes
	// Below the block's size limit, so that a proposer sees everything that waits.
	c.Mempool.MaxTxsBytes = 16 << 20

	c.P2P.FlushThrottleTimeout = 10 * time.Millisecond
	c.P2P.SendRate = 64 << 20
	c.P2P.RecvRate = 64 << 20

	c.RPC.MaxBodyBytes = maxRequestBytes
	c.RPC.MaxRequestBatchSize = 100
	c.TxIndex.Indexer = "kv"
	return c
}

// App returns the default app.toml.
func App() *serverconfig.Config {
	c := serverconfig.DefaultConfig()
	c.AppDBBackend = DBBackend
	c.MinGasPrices = GasPrices
	c.QueryGasLimit = 500_000_000

	// About an hour and a half of states. Small, frequent prunes keep block times even.
	c.Pruning = pruningtypes.PruningOptionCustom
	c.PruningKeepRecent = "10000"
	c.PruningInterval = "10"

	// Nodes, for each store. A busy chain fills that of the order book with about 400 MB.
	c.IAVLCacheSize = 200_000
	// The fast index writes each key twice, and a query that iterates over it during a commit sees two heights.
	c.IAVLDisableFastNode = true
	// It holds 1,000 keys a store, fewer than a busy block touches, so it only costs.
	c.InterBlockCache = false

	// An empty list would index every attribute. Hash and height are always indexed.
	c.IndexEvents = []string{"message.sender", "message.action", "transfer.recipient"}

	c.API.Enable = true
	c.API.RPCMaxBodyBytes = maxRequestBytes
	return c
}
