package commands

import (
	"fmt"
	"strings"

	sdkclient "github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
)

// amountArgs says which argument of a stock command is an amount, counted from the end.
var amountArgs = map[string]int{
	"send": 1, "multi-send": 1, "fund-community-pool": 1, "fund-validator-rewards-pool": 1, "deposit": 1,
	"delegate": 1, "redelegate": 1, "unbond": 1, "cancel-unbond": 2, "transfer": 1,
}

// withTokenAmounts lets the stock commands below cmd take whole tokens, as the exchange's own do. It also
// refuses a fraction of a base unit, which the SDK would drop in silence.
func withTokenAmounts(cmd *cobra.Command) *cobra.Command {
	for _, sub := range cmd.Commands() {
		withTokenAmounts(sub)
	}
	if run := cmd.RunE; run != nil && !cmd.HasSubCommands() {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			if err := rewriteAmounts(cmd, args); err != nil {
				return err
			}
			return run(cmd, args)
		}
	}
	return cmd
}

func rewriteAmounts(cmd *cobra.Command, args []string) (err error) {
	for _, name := range []string{"deposit", "spend-limit"} {
		if f := cmd.Flag(name); f != nil && f.Value.String() != "" {
			amounts, err := inBaseUnits(cmd, f.Value.String())
			if err != nil {
				return fmt.Errorf("--%s: %w", name, err)
			}
			if err := f.Value.Set(amounts); err != nil {
				return err
			}
		}
	}
	if fromEnd, ok := amountArgs[cmd.Name()]; ok {
		i := len(args) - fromEnd
		args[i], err = inBaseUnits(cmd, args[i])
	}
	return err
}

// inBaseUnits rewrites a list of amounts. Only a node knows the tokens, so a command that is to work
// without one keeps its text.
func inBaseUnits(cmd *cobra.Command, amounts string) (string, error) {
	if offline, _ := cmd.Flags().GetBool(flags.FlagOffline); offline {
		return amounts, nil
	}
	denoms, err := client.New(sdkclient.GetClientContextFromCmd(cmd)).Denoms(cmd.Context())
	if err != nil {
		if unsigned, _ := cmd.Flags().GetBool(flags.FlagGenerateOnly); unsigned {
			return amounts, nil
		}
		return "", err
	}
	coins := strings.Split(amounts, ",")
	for i, text := range coins {
		coin, err := denoms.ParseCoin(text)
		if err != nil {
			return "", err
		}
		coins[i] = coin.String()
	}
	return strings.Join(coins, ","), nil
}
