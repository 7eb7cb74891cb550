package commands

import (
	"cosmossdk.io/x/upgrade"
	upgradecli "cosmossdk.io/x/upgrade/client/cli"
	"github.com/cosmos/cosmos-sdk/client/rpc"
	"github.com/cosmos/cosmos-sdk/server"
	"github.com/cosmos/cosmos-sdk/x/auth"
	authcli "github.com/cosmos/cosmos-sdk/x/auth/client/cli"
	authzcli "github.com/cosmos/cosmos-sdk/x/authz/client/cli"
	authz "github.com/cosmos/cosmos-sdk/x/authz/module"
	"github.com/cosmos/cosmos-sdk/x/bank"
	bankcli "github.com/cosmos/cosmos-sdk/x/bank/client/cli"
	"github.com/cosmos/cosmos-sdk/x/consensus"
	"github.com/cosmos/cosmos-sdk/x/distribution"
	distrcli "github.com/cosmos/cosmos-sdk/x/distribution/client/cli"
	"github.com/cosmos/cosmos-sdk/x/gov"
	govcli "github.com/cosmos/cosmos-sdk/x/gov/client/cli"
	"github.com/cosmos/cosmos-sdk/x/slashing"
	"github.com/cosmos/cosmos-sdk/x/staking"
	stakingcli "github.com/cosmos/cosmos-sdk/x/staking/client/cli"
	transfercli "github.com/cosmos/ibc-go/v10/modules/apps/transfer/client/cli"
	ibccli "github.com/cosmos/ibc-go/v10/modules/core/client/cli"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/cmd/appd/internal/autocli"
	"github.com/clobchain/clobchain/cmd/appd/internal/txflow"
)

func newQueryCmd() *cobra.Command {
	cmd := group("query", "Read the chain's state",
		authcli.QueryTxCmd(),
		authcli.QueryTxsByEventsCmd(),
		rpc.WaitTxCmd(),
		rpc.ValidatorCommand(),
		server.QueryBlockCmd(),
		server.QueryBlocksCmd(),
		server.QueryBlockResultsCmd(),
		ibccli.GetQueryCmd(),
		transfercli.GetQueryCmd(),
		autocli.QueryCommand("auth", auth.AppModule{}),
		autocli.QueryCommand("authz", authz.AppModule{}),
		autocli.QueryCommand("bank", bank.AppModule{}),
		autocli.QueryCommand("consensus", consensus.AppModule{}),
		autocli.QueryCommand("distribution", distribution.AppModule{}),
		autocli.QueryCommand("gov", gov.AppModule{}),
		autocli.QueryCommand("slashing", slashing.AppModule{}),
		autocli.QueryCommand("staking", staking.AppModule{}),
		autocli.QueryCommand("upgrade", upgrade.AppModule{}),
	)
	cmd.Aliases = []string{"q"}
	cmd.AddCommand(queryCommands()...)
	return cmd
}

func newTxCmd() *cobra.Command {
	e := app.GetEncoding()
	cmd := group("tx", "Make, sign and send transactions",
		authcli.GetSignCommand(),
		authcli.GetSignBatchCommand(),
		authcli.GetMultiSignCommand(),
		authcli.GetMultiSignBatchCmd(),
		authcli.GetValidateSignaturesCommand(),
		authcli.GetBroadcastCommand(),
		authcli.GetEncodeCommand(),
		authcli.GetDecodeCommand(),
		authcli.GetSimulateCmd(),
		autocli.TxCommand("slashing", slashing.AppModule{}),
	)
	for _, module := range []*cobra.Command{
		withKeyNames(authzcli.GetTxCmd(e.AccountAddress), 0, "grant", "revoke"),
		withKeyNames(bankcli.NewTxCmd(e.AccountAddress), 1, "send", "multi-send"),
		withKeyNames(distrcli.NewTxCmd(e.ValidatorAddress, e.AccountAddress), 0, "set-withdraw-addr"),
		govcli.NewTxCmd(nil),
		stakingcli.NewTxCmd(e.ValidatorAddress, e.AccountAddress),
		upgradecli.GetTxCmd(e.AccountAddress),
		ibccli.GetTxCmd(),
		transfercli.NewTxCmd(),
	} {
		cmd.AddCommand(txflow.Adopt(withTokenAmounts(module)))
	}
	cmd.AddCommand(txCommands()...)
	return cmd
}
