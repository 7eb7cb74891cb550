package txflow

import (
	"bufio"
	"errors"

	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/cosmos/cosmos-sdk/client/input"
	"github.com/cosmos/cosmos-sdk/client/tx"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/sending"
)

// signAndBroadcast queues behind the key's transactions that wait in the mempool, which the account's
// committed sequence does not count.
func signAndBroadcast(cmd *cobra.Command, clientCtx client.Context, factory tx.Factory, msgs []sdk.Msg) (res *sdk.TxResponse, err error) {
	for range sending.SequenceAttempts {
		var signed []byte
		var refusal string
		if signed, err = sign(cmd, clientCtx, factory, msgs); err != nil {
			refusal = err.Error()
		} else if res, err = clientCtx.BroadcastTx(signed); err == nil {
			refusal, clientCtx = res.RawLog, clientCtx.WithSkipConfirmation(true)
		}
		sequence, ok := sending.ExpectedSequence(refusal)
		if !ok || cmd.Flags().Changed(flags.FlagSequence) {
			break
		}
		factory = factory.WithSequence(sequence)
	}
	return res, err
}

func sign(cmd *cobra.Command, clientCtx client.Context, factory tx.Factory, msgs []sdk.Msg) ([]byte, error) {
	if clientCtx.FromAddress.Empty() {
		return nil, errors.New("name the key that signs with --from")
	}
	for _, msg := range msgs {
		if msg, ok := msg.(sdk.HasValidateBasic); ok {
			if err := msg.ValidateBasic(); err != nil {
				return nil, err
			}
		}
	}
	factory, err := factory.Prepare(clientCtx)
	if err != nil {
		return nil, err
	}
	if factory.SimulateAndExecute() {
		if clientCtx.Offline {
			return nil, errors.New("gas cannot be simulated with --offline: give --gas a number")
		}
		_, gas, err := tx.CalculateGas(clientCtx, factory, msgs...)
		if err != nil {
			return nil, err
		}
		factory = factory.WithGas(gas)
	}
	builder, err := factory.BuildUnsignedTx(msgs...)
	if err != nil {
		return nil, err
	}
	if !clientCtx.SkipConfirm {
		if err := confirm(cmd, clientCtx, builder.GetTx()); err != nil {
			return nil, err
		}
	}
	if err := tx.Sign(cmd.Context(), factory, clientCtx.FromName, builder, true); err != nil {
		return nil, err
	}
	return clientCtx.TxConfig.TxEncoder()(builder.GetTx())
}

func confirm(cmd *cobra.Command, clientCtx client.Context, unsigned sdk.Tx) error {
	text, err := clientCtx.TxConfig.TxJSONEncoder()(unsigned)
	if err != nil {
		return err
	}
	cmd.PrintErrln(string(text))
	if ok, err := input.GetConfirmation("Sign and send this transaction?", bufio.NewReader(clientCtx.Input), cmd.ErrOrStderr()); err != nil || !ok {
		return errors.New("nothing was sent: answer y, or give --yes")
	}
	return nil
}
