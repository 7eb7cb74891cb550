package testutil

import (
	"testing"

	cmttypes "github.com/cometbft/cometbft/types"
	genutiltypes "github.com/cosmos/cosmos-sdk/x/genutil/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
)

// ExportTo writes the state to a genesis file, whose time is that of the next block.
func (c *Chain) ExportTo(path string) {
	c.t.Helper()
	c.reopened.rebuild(c.t)
	exported, err := c.reopened.app.Export(app.ExportOptions{})
	require.NoError(c.t, err)
	genesis := genutiltypes.NewAppGenesisWithVersion(c.config.chainID, exported.AppState)
	genesis.GenesisTime, genesis.InitialHeight = c.now, exported.Height
	genesis.Consensus = &genutiltypes.ConsensusGenesis{
		Validators: exported.Validators, Params: new(cmttypes.ConsensusParamsFromProto(exported.ConsensusParams)),
	}
	require.NoError(c.t, genesis.SaveAs(path))
}

// ImportChain starts a chain from a file of ExportTo, and commits its first block.
func ImportChain(t testing.TB, path string) *Chain {
	t.Helper()
	genesis, err := genutiltypes.AppGenesisFromFile(path)
	require.NoError(t, err)
	config, accounts := defaultConfig(), map[string]Account{}
	config.chainID, config.genesisTime = genesis.ChainID, genesis.GenesisTime
	for number, name := range append(config.traders, devnet.FeederName) {
		account := NewAccount(name)
		account.Number = uint64(number)
		accounts[name] = account
	}
	return start(t, config, accounts, genesis.AppState, genesis.Consensus.Params.ToProto(), genesis.InitialHeight)
}
