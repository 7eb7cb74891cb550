// Package trading holds the commands of Clobchain's own modules. People give and read tickers, key names
// and decimals; quantums and subticks stay on the wire.
package trading

import (
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/cmd/appd/internal/txflow"
)

// TxCommands returns the groups under "appd tx".
func TxCommands() []*cobra.Command {
	return []*cobra.Command{
		group("clob", "Place, change and cancel orders",
			placeOrderCmd(), cancelOrderCmd(), modifyOrderCmd(), cancelAllCmd(), batchCmd(), scheduleCancelCmd(), registerKeyCmd(), revokeKeyCmd(),
			updateClobParamsCmd()),
		group("exchange", "Move money, set margin, liquidate, and launch and change markets",
			depositCmd(), withdrawCmd(), transferCmd(), sendCmd(), setLeverageCmd(), increaseMarginCmd(), decreaseMarginCmd(), liquidateCmd(),
			launchSpotCmd(), launchPerpetualCmd(), launchFutureCmd(), updateMarketCmd(), enableCmd(), setDenomCmd(), updateExchangeParamsCmd()),
		group("oracle", "Report prices and choose feeders", setPriceCmd(), addFeederCmd(), removeFeederCmd(), updateOracleParamsCmd()),
		group("insurance", "Back markets' insurance funds", createFundCmd(), underwriteCmd(), redeemCmd(), updateInsuranceParamsCmd()),
		incentivesTxCmd(),
	}
}

// QueryCommands returns the commands under "appd query".
func QueryCommands() []*cobra.Command {
	return []*cobra.Command{
		group("clob", "Books and orders", bookCmd(), ordersCmd(), orderCmd(), twapCmd(), tradingKeysCmd(), clobParamsCmd()),
		group("exchange", "Markets, balances and positions",
			marketsCmd(), marketCmd(), pendingLaunchesCmd(), subaccountCmd(), liquidatableCmd(), claimsCmd(), feesCmd(), shortagesCmd(),
			invariantsCmd(), exchangeParamsCmd()),
		group("oracle", "Prices", pricesCmd(), oracleParamsCmd()),
		group("insurance", "Insurance funds", fundsCmd(), sharesCmd(), redemptionsCmd(), insuranceParamsCmd()),
		incentivesQueryCmd(),
		eventsCmd(),
	}
}

func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: name, Short: short}
	cmd.AddCommand(commands...)
	return cmd
}

type runner func(s *session, args []string) error

func queryCmd(use, short string, args cobra.PositionalArgs, run runner) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: args, RunE: withSession(false, run)}
	flags.AddQueryFlagsToCmd(cmd)
	return cmd
}

func txCmd(use, short string, args cobra.PositionalArgs, run runner) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: args, RunE: withSession(true, run)}
	txflow.AddFlags(cmd)
	cmd.Flag(flags.FlagOutput).DefValue = flags.OutputFormatText
	return cmd
}

func withSubaccount(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().String(flagSubaccount, "0", "The subaccount's number")
	return cmd
}

// orderTxCmd is for what a trading key may sign too.
func orderTxCmd(use, short string, args cobra.PositionalArgs, run runner) *cobra.Command {
	cmd := withSubaccount(txCmd(use, short, args, run))
	cmd.Flags().String(flagOwner, "", "The subaccount's owner, when --from is one of its trading keys")
	cmd.Flags().Bool(flagShortTerm, false, "Use the short-term lane: free of gas, for orders that live at most 40 blocks")
	return cmd
}
