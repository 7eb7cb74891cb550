package commands

import (
	"slices"

	"github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/crypto/keyring"
	"github.com/spf13/cobra"
)

// addressOf returns the address of a key's name, and any other text as it is.
func addressOf(keys keyring.Keyring, name string) string {
	if record, err := keys.Key(name); err == nil {
		if address, err := record.GetAddress(); err == nil {
			return address.String()
		}
	}
	return name
}

// withKeyNames lets the named commands of a module take a key's name for another account's address: each
// argument from first on, except the last of several, which is an amount or a kind of grant.
func withKeyNames(module *cobra.Command, first int, names ...string) *cobra.Command {
	for _, cmd := range module.Commands() {
		if run := cmd.RunE; slices.Contains(names, cmd.Name()) {
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				for i := first; i < max(len(args)-1, 1); i++ {
					args[i] = addressOf(client.GetClientContextFromCmd(cmd).Keyring, args[i])
				}
				return run(cmd, args)
			}
		}
	}
	return module
}
