package txflow

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	sdk "github.com/cosmos/cosmos-sdk/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types"
	"github.com/spf13/cobra"
)

// SendAndPrint sends msgs and says what became of them. As JSON, it prints the whole result, as the SDK does.
func SendAndPrint(cmd *cobra.Command, clientCtx client.Context, msgs ...sdk.Msg) error {
	factory, err := Factory(cmd, clientCtx)
	if err != nil {
		return err
	}
	res, err := Send(cmd, clientCtx, factory, msgs...)
	switch {
	case res == nil:
		return err
	case strings.EqualFold(clientCtx.OutputFormat, flags.OutputFormatJSON):
		return errors.Join(err, clientCtx.PrintProto(res))
	case err != nil:
		return err
	case res.Height == 0:
		return clientCtx.PrintString(fmt.Sprintf("Sent\nTransaction %s\n", res.TxHash))
	}
	return clientCtx.PrintString(fmt.Sprintf("%s\nTransaction %s in block %d\n", outcome(res), res.TxHash, res.Height))
}

// outcome names a new proposal's number, which the next command needs.
func outcome(res *sdk.TxResponse) string {
	for _, event := range res.Events {
		for _, attribute := range event.Attributes {
			if event.Type == gov.EventTypeSubmitProposal && attribute.Key == gov.AttributeKeyProposalID {
				return "Done: it is proposal " + attribute.Value
			}
		}
	}
	return "Done"
}
