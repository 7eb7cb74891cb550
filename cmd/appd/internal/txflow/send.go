// Package txflow takes a command's messages to the chain: it works out gas and
// fees, signs, broadcasts and waits for the block.
package txflow

import (
	"fmt"

	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/cosmos/cosmos-sdk/client/tx"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/sending"
)

// flagNoWait makes a command return once a node has accepted its transaction.
const flagNoWait = "no-wait"

// AddFlags gives cmd the SDK's transaction flags and --no-wait.
func AddFlags(cmd *cobra.Command) {
	flags.AddTxFlagsToCmd(cmd)
	addOwnFlags(cmd)
}

func addOwnFlags(cmd *cobra.Command) {
	cmd.Flags().Bool(flagNoWait, false, "Return once the node has accepted the transaction, without waiting for its block")
	cmd.Flag(flags.FlagGas).Usage = "Gas limit (default: found by simulation, or 200000 with --generate-only or --offline)"
}

// SetDefaultGasPrices makes cmd offer prices, unless its flags name a fee or a price.
func SetDefaultGasPrices(cmd *cobra.Command, prices string) {
	if f := cmd.Flag(flags.FlagGasPrices); f != nil && !f.Changed && !cmd.Flags().Changed(flags.FlagFees) {
		// A string flag takes any value.
		_ = cmd.Flags().Set(flags.FlagGasPrices, prices)
	}
}

// Factory returns the transaction settings that cmd's flags ask for. Gas is
// simulated unless a limit is given or the command is to work without a node.
func Factory(cmd *cobra.Command, clientCtx client.Context) (tx.Factory, error) {
	// The SDK panics on a bad fee or price, and ignores a bad gas limit.
	value := func(name string) string { return cmd.Flag(name).Value.String() }
	if _, err := flags.ParseGasSetting(value(flags.FlagGas)); err != nil {
		return tx.Factory{}, fmt.Errorf("--gas is %q: give a whole number or auto", value(flags.FlagGas))
	}
	for _, name := range []string{flags.FlagFees, flags.FlagGasPrices} {
		if _, err := sdk.ParseDecCoins(value(name)); err != nil {
			return tx.Factory{}, fmt.Errorf("%s is %q: give an amount and a denom, such as 500%s", name, value(name), sdk.DefaultBondDenom)
		}
	}
	factory, err := tx.NewFactoryCLI(clientCtx, cmd.Flags())
	if err != nil {
		return factory, err
	}
	if !cmd.Flags().Changed(flags.FlagGasAdjustment) {
		factory = factory.WithGasAdjustment(sending.GasMarginPercent / 100.0)
	}
	if !cmd.Flags().Changed(flags.FlagGas) && !printsOnly(clientCtx) && !clientCtx.Offline {
		factory = factory.WithSimulateAndExecute(true)
	}
	return factory, nil
}

// printsOnly reports whether the flags ask for something other than a broadcast.
func printsOnly(clientCtx client.Context) bool {
	return clientCtx.GenerateOnly || clientCtx.Simulate || clientCtx.IsAux
}

// Send sends msgs in one transaction and returns its result in a block. With
// --no-wait or --broadcast-mode, the result is the node's acceptance and has height 0.
// A refusal gives both the result and an error. With --generate-only, --dry-run or
// --aux it prints what the SDK prints and returns no result.
func Send(cmd *cobra.Command, clientCtx client.Context, factory tx.Factory, msgs ...sdk.Msg) (*sdk.TxResponse, error) {
	if printsOnly(clientCtx) {
		return nil, tx.GenerateOrBroadcastTxWithFactory(clientCtx, factory, msgs...)
	}
	res, err := signAndBroadcast(cmd, clientCtx, factory, msgs)
	if err != nil {
		return nil, err
	}
	noWait, _ := cmd.Flags().GetBool(flagNoWait)
	if res.Code == 0 && !noWait && !cmd.Flags().Changed(flags.FlagBroadcastMode) {
		if res, err = wait(cmd.Context(), clientCtx, res.TxHash); err != nil {
			return nil, err
		}
	}
	if res.Code != 0 {
		return res, fmt.Errorf("transaction %s was refused (%s code %d): %s", res.TxHash, res.Codespace, res.Code, res.RawLog)
	}
	return res, nil
}
