package txflow

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"
)

// Adopt makes the SDK's hand-written transaction commands, cmd and all below it,
// send through this package. They offer no hook, so each is asked for its
// unsigned transactions, whose messages are then sent.
func Adopt(cmd *cobra.Command) *cobra.Command {
	for _, sub := range cmd.Commands() {
		Adopt(sub)
	}
	if cmd.RunE == nil || cmd.Flags().Lookup(flags.FlagGenerateOnly) == nil {
		return cmd
	}
	addOwnFlags(cmd)
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		for _, name := range []string{flags.FlagGenerateOnly, flags.FlagDryRun, flags.FlagAux, flags.FlagOffline} {
			if on, _ := cmd.Flags().GetBool(name); on {
				return run(cmd, args)
			}
		}
		if _, err := Factory(cmd, client.GetClientContextFromCmd(cmd)); err != nil {
			return err
		}
		unsigned, err := generate(cmd, args, run)
		if err != nil {
			return err
		}
		// Only now, since some commands take the signer from their first argument.
		clientCtx, err := client.GetClientTxContext(cmd)
		if err != nil {
			return err
		}
		for line := range bytes.Lines(unsigned) {
			tx, err := clientCtx.TxConfig.TxJSONDecoder()(line)
			if err != nil {
				return fmt.Errorf("read the command's transaction: %w", err)
			}
			if err := SendAndPrint(cmd, clientCtx, tx.GetMsgs()...); err != nil {
				return err
			}
		}
		return nil
	}
	return cmd
}

// generate returns what a command prints with --generate-only: one transaction a line.
func generate(cmd *cobra.Command, args []string, run func(*cobra.Command, []string) error) ([]byte, error) {
	var out bytes.Buffer
	original := client.GetClientContextFromCmd(cmd)
	if err := client.SetCmdClientContext(cmd, original.WithGenerateOnly(true).WithOutput(&out)); err != nil {
		return nil, err
	}
	// With --gas auto this pass would simulate too, and print its estimate.
	gas := cmd.Flag(flags.FlagGas).Value
	asked := gas.String()
	err := errors.Join(gas.Set(""), run(cmd, args), gas.Set(asked), client.SetCmdClientContext(cmd, original))
	return out.Bytes(), err
}
