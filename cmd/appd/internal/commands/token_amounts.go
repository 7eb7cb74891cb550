package commands

import (
	"slices"
	"strings"

	sdkclient "github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
)

// withTokenAmounts lets the named commands of a module take whole tokens, as the exchange's own do, in
// their last argument. It also refuses a fraction of a base unit, which the SDK would drop in silence.
func withTokenAmounts(module *cobra.Command, names ...string) *cobra.Command {
	for _, cmd := range module.Commands() {
		if run := cmd.RunE; slices.Contains(names, cmd.Name()) {
			cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
				last := len(args) - 1
				if args[last], err = inBaseUnits(cmd, args[last]); err != nil {
					return err
				}
				return run(cmd, args)
			}
		}
	}
	return module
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
