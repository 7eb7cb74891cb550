package commands

import (
	"errors"
	"io/fs"
	"os"

	"github.com/cosmos/cosmos-sdk/server"
	genutilcli "github.com/cosmos/cosmos-sdk/x/genutil/client/cli"
	genutiltypes "github.com/cosmos/cosmos-sdk/x/genutil/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	"github.com/clobchain/clobchain/internal/pricefeed"
)

// newInitCmd is the SDK's init, followed by the consensus parameters, an oracle.toml and a client.toml.
func newInitCmd(home string) *cobra.Command {
	cmd := genutilcli.InitCmd(app.ModuleBasics(), home)
	cmd.Flag(genutilcli.FlagDefaultBondDenom).Usage = "The staking token, if not " + chain.StakingDenom
	cmd.PostRunE = func(cmd *cobra.Command, _ []string) error {
		config := server.GetServerContextFromCmd(cmd).Config
		genesis, err := genutiltypes.AppGenesisFromFile(config.GenesisFile())
		if err != nil {
			return err
		}
		genesis.Consensus.Params.Block = app.DefaultConsensusParams().Block
		genesis.Consensus.Params.ABCI = app.DefaultConsensusParams().ABCI
		if err := pricefeed.WriteExample(config.RootDir); err != nil {
			return err
		}
		if err := genesis.SaveAs(config.GenesisFile()); err != nil {
			return err
		}
		if _, err := os.Stat(nodeconfig.ClientFile(config.RootDir)); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		client := nodeconfig.DefaultClient()
		client.ChainID = genesis.ChainID
		return client.Write(config.RootDir)
	}
	return cmd
}
