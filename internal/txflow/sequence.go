package txflow

import (
	"regexp"
	"strconv"

	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/cosmos/cosmos-sdk/client/tx"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/spf13/cobra"
)

const sequenceAttempts = 5

var expectedSequence = regexp.MustCompile(`account sequence mismatch, expected (\d+)`)

// signAndBroadcast queues behind the key's transactions that wait in the mempool, which the account's
// committed sequence does not count. A refusal for the sequence means that nothing ran.
func signAndBroadcast(cmd *cobra.Command, clientCtx client.Context, factory tx.Factory, msgs []sdk.Msg) (res *sdk.TxResponse, err error) {
	for range sequenceAttempts {
		var signed []byte
		var refusal string
		if signed, err = sign(cmd, clientCtx, factory, msgs); err != nil {
			refusal = err.Error()
		} else if res, err = clientCtx.BroadcastTx(signed); err == nil {
			refusal, clientCtx = res.RawLog, clientCtx.WithSkipConfirmation(true)
		}
		expected := expectedSequence.FindStringSubmatch(refusal)
		if expected == nil || cmd.Flags().Changed(flags.FlagSequence) {
			break
		}
		sequence, _ := strconv.ParseUint(expected[1], 10, 64) // the node printed a uint64
		factory = factory.WithSequence(sequence)
	}
	return res, err
}
