package commands

import (
	"bytes"
	"encoding/json"
	"io"

	"cosmossdk.io/log"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/client/flags"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	genutiltypes "github.com/cosmos/cosmos-sdk/x/genutil/types"
	"github.com/spf13/cobra"
)

// extensionsKeeper puts back the height from which votes have extensions. The SDK's export command drops
// it, and a chain that started from its output would have no validator prices.
type extensionsKeeper struct{ since int64 }

func (k *extensionsKeeper) exportApp(logger log.Logger, db dbm.DB, trace io.Writer, height int64, forZeroHeight bool, jailAllowed []string,
	options servertypes.AppOptions, modules []string,
) (servertypes.ExportedApp, error) {
	exported, err := exportApp(logger, db, trace, height, forZeroHeight, jailAllowed, options, modules)
	if k.since = exported.ConsensusParams.Abci.GetVoteExtensionsEnableHeight(); forZeroHeight {
		k.since = min(k.since, 1)
	}
	return exported, err
}

// wrap has the export command among root's write its genesis through k.
func (k *extensionsKeeper) wrap(root *cobra.Command) {
	export, _, _ := root.Find([]string{"export"})
	run := export.RunE
	export.RunE = func(cmd *cobra.Command, args []string) error {
		out, document := cmd.OutOrStdout(), cmd.Flag(flags.FlagOutputDocument).Value
		path := document.String()
		if err := document.Set(""); err != nil {
			return err
		}
		var written bytes.Buffer
		cmd.SetOut(&written)
		defer cmd.SetOut(out)
		if err := run(cmd, args); err != nil {
			return err
		}
		var genesis genutiltypes.AppGenesis
		if err := json.Unmarshal(written.Bytes(), &genesis); err != nil {
			return err
		}
		if genesis.Consensus.Params.ABCI.VoteExtensionsEnableHeight = k.since; path != "" {
			return genesis.SaveAs(path)
		}
		return json.NewEncoder(out).Encode(&genesis)
	}
}
