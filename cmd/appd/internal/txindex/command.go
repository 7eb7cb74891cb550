package txindex

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	cmtconfig "github.com/cometbft/cometbft/config"
	"github.com/cometbft/cometbft/store"
	"github.com/cosmos/cosmos-sdk/server"
	"github.com/spf13/cobra"
)

const (
	indexName = "tx_index"
	flagKeep  = "keep-blocks"
)

// Command returns "appd prune-tx-index".
func Command() *cobra.Command {
	var keep uint32
	cmd := &cobra.Command{
		Use:   "prune-tx-index --keep-blocks N",
		Short: "Delete old transactions from the index of a stopped node",
		Long: `Delete old transactions and block events from the index of a stopped node.
"appd query tx" and searches no longer find them. Blocks and states are left alone.`,
		Example: "  appd prune-tx-index --keep-blocks 200000",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			config := server.GetServerContextFromCmd(cmd).Config
			if _, err := os.Stat(filepath.Join(config.DBDir(), indexName+".db")); err != nil {
				return fmt.Errorf("%s has no index of transactions: give the --home of a node that has run with one", config.DBDir())
			}
			blocks, err := cmtconfig.DefaultDBProvider(&cmtconfig.DBContext{ID: "blockstore", Config: config})
			if err != nil {
				return err
			}
			defer blocks.Close() // its lock keeps a node from starting meanwhile
			index, err := cmtconfig.DefaultDBProvider(&cmtconfig.DBContext{ID: indexName, Config: config})
			if err != nil {
				return err
			}
			first := max(store.LoadBlockStoreState(blocks).Height-int64(keep)+1, 1)
			txs, err := prune(index, first)
			if err = errors.Join(err, index.Close()); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Transactions deleted: %d. The index has nothing below height %d.\n", txs, first)
			return err
		},
	}
	cmd.Flags().Uint32Var(&keep, flagKeep, 0, "How many of the latest blocks stay in the index")
	_ = cmd.MarkFlagRequired(flagKeep)
	return cmd
}
