package commands

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/cosmos/cosmos-sdk/server"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/cmd/appd/internal/txflow"
	"github.com/clobchain/clobchain/internal/nodeconfig"
)

const flagAppDBBackend = "app-db-backend"

// setUp loads the settings that a command needs. Only init may create a home,
// so that a stray query never leaves one in the devnet's way.
func setUp(cmd *cobra.Command, _ []string) error {
	if cmd.HasSubCommands() {
		return nil
	}
	home, err := cmd.Flags().GetString(flags.FlagHome)
	if err != nil {
		return err
	}
	switch name := topLevelName(cmd); name {
	case "query", "tx", "keys", "status", "liquidator", "maker":
		return setUpClient(cmd, home)
	case "init", "genesis", "comet", "start", "export", "rollback", "snapshots", "prune", "prune-tx-index":
		// A genesis file that is named on the command line can be checked anywhere.
		if cmd.Name() == "version" || cmd.Name() == "validate" && cmd.Flags().NArg() > 0 {
			return setUpClient(cmd, home)
		}
		if _, err := os.Stat(filepath.Join(home, "config", "config.toml")); name != "init" && errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf(`%s is not a node's home: make one with "appd init NAME" or "appd devnet init", or give --home`, home)
		}
		if err := setUpClient(cmd, home); err != nil {
			return err
		}
		if err := nodeconfig.CheckNodeFiles(home); err != nil {
			return err
		}
		return setUpNode(cmd)
	default:
		return nil
	}
}

func setUpClient(cmd *cobra.Command, home string) error {
	config, err := nodeconfig.ReadClient(home)
	if err != nil {
		return err
	}
	setting := func(flag, fallback string) string {
		if f := cmd.Flag(flag); f != nil && f.Changed {
			return f.Value.String()
		}
		return fallback
	}
	e := app.GetEncoding()
	clientCtx := client.Context{}.
		WithCodec(e.Codec).
		WithInterfaceRegistry(e.InterfaceRegistry).
		WithTxConfig(e.TxConfig).
		WithLegacyAmino(e.Amino).
		WithAccountRetriever(authtypes.AccountRetriever{}).
		WithInput(cmd.InOrStdin()).
		WithOutput(cmd.OutOrStdout()).
		WithCmdContext(cmd.Context()).
		WithViper("APPD").
		WithHomeDir(home).
		WithKeyringDir(setting(flags.FlagKeyringDir, home)).
		WithKeyringDefaultKeyName(config.DefaultKey).
		WithChainID(config.ChainID).
		WithOutputFormat(config.Output).
		WithBroadcastMode(config.BroadcastMode).
		WithSkipConfirmation(config.SkipConfirmation).
		WithNodeURI(setting(flags.FlagNode, config.Node))

	keys, err := client.NewKeyringFromBackend(clientCtx, setting(flags.FlagKeyringBackend, config.KeyringBackend))
	if err != nil {
		return fmt.Errorf("open the keyring: %w", err)
	}
	node, err := client.NewClientFromNode(clientCtx.NodeURI)
	if err == nil && clientCtx.NodeURI != "" && !strings.Contains(clientCtx.NodeURI, "://") {
		err = errors.New("it has no scheme")
	}
	if err != nil {
		return fmt.Errorf("the node's address is %q, and should look like tcp://localhost:26657: %w", clientCtx.NodeURI, err)
	}
	if name := topLevelName(cmd); name == "tx" || name == "liquidator" {
		txflow.SetDefaultGasPrices(cmd, config.GasPrices)
		// While this flag counts as given, the SDK opens the keyring anew at each step, and asks for its password again.
		if f := cmd.Flag(flags.FlagKeyringBackend); f != nil {
			f.Changed = false
		}
	}
	return client.SetCmdClientContextHandler(clientCtx.WithKeyring(keys).WithClient(node), cmd)
}

// setUpNode reads config.toml and app.toml, and settles the database before anything opens it.
func setUpNode(cmd *cobra.Command) error {
	err := server.InterceptConfigsPreRunHandler(cmd, nodeconfig.AppTemplate(), nodeconfig.App(), nodeconfig.Comet())
	if err != nil {
		return err
	}
	serverCtx := server.GetServerContextFromCmd(cmd)
	serverCtx.Logger = calmLogger{serverCtx.Logger}
	settings := serverCtx.Viper
	if backend := settings.GetString(flagAppDBBackend); backend != "" && !strings.EqualFold(backend, nodeconfig.DBBackend) {
		cause := "this build does not support it"
		if strings.EqualFold(backend, "goleveldb") {
			cause = "it loses empty stores, after which queries fail and the node cannot restart"
		}
		return fmt.Errorf("%s is %q, but %s: set it to %q in app.toml", flagAppDBBackend, backend, cause, nodeconfig.DBBackend)
	}
	// Left empty, it would follow CometBFT's database. prune reads the flag alone.
	settings.Set(flagAppDBBackend, nodeconfig.DBBackend)
	if cmd.Flag(flagAppDBBackend) != nil {
		return cmd.Flags().Set(flagAppDBBackend, nodeconfig.DBBackend)
	}
	return nil
}
