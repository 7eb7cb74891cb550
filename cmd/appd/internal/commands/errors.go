package commands

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"syscall"

	sdkclient "github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/cmd/appd/internal/trading"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// The SDK wraps the bank's error in the same one when it cannot take a fee.
const feeUnpaid = ": insufficient funds: insufficient funds"

var (
	rpcWrapping = regexp.MustCompile(`error in json rpc client.* RPC error -\d+ - Internal error: `)
	unknownKey  = regexp.MustCompile(`([^\s:]+)(?:\.info: key not found|\.address: key not found| is not a valid name or address)`)
	noAccount   = regexp.MustCompile(`account (\w+) not found`)
	unknownTx   = regexp.MustCompile(`tx \((\w+)\) not found`)
	negative    = regexp.MustCompile(`^unknown shorthand flag: '[0-9.]' in (\S+)`)
)

// explain turns a command's error into one short message that says what to do.
func explain(cmd *cobra.Command, err error) error {
	text := rpcWrapping.ReplaceAllString(client.Typed(err).Error(), "")
	if cmd.Context() == nil {
		return err
	}
	clientCtx := sdkclient.GetClientContextFromCmd(cmd)
	key, account, tx := unknownKey.FindStringSubmatch(text), noAccount.FindStringSubmatch(text), unknownTx.FindStringSubmatch(text)
	switch {
	case strings.Contains(text, "connection refused") && clientCtx.NodeURI != "" && topLevelName(cmd) != "start":
		address := clientCtx.NodeURI
		if f := cmd.Flag(flags.FlagGRPC); f != nil && f.Changed {
			address = f.Value.String()
		}
		return fmt.Errorf(`no node answers at %s: start one with "appd devnet" or "appd start", or give --home or --node`, address)
	case strings.Contains(text, "no node answers gRPC"):
		return fmt.Errorf(`%s: start one with "appd devnet" or "appd start", or give --home or --grpc-addr`, text)
	case strings.HasSuffix(text, "available: insufficient funds"), strings.HasSuffix(text, clob.ErrRateLimited.Error()):
		return fmt.Errorf("%s; %s", text, trading.LessOrDeposit)
	case strings.HasSuffix(text, feeUnpaid):
		return fmt.Errorf(`%s: the key cannot pay for gas; send it some with "appd tx bank send"`, strings.TrimSuffix(text, feeUnpaid))
	case strings.Contains(text, "spendable balance"):
		return fmt.Errorf(`%s; "appd query bank balances KEY" shows what the key has outside the exchange`, text)
	case key != nil && !hasClientFile(clientCtx.HomeDir):
		// A key that is added now would stand in the devnet's way.
		return fmt.Errorf(`there is no key %q, and no chain is set up in %s: start "appd devnet" for its keys, or give --home`, key[1], clientCtx.HomeDir)
	case key != nil:
		return fmt.Errorf(`there is no key %q in the keyring of %s: see "appd keys list", add it with "appd keys add", or give --home`,
			key[1], clientCtx.KeyringDir)
	case account != nil:
		return fmt.Errorf(`account %s is not on this chain yet: send it coins first, with "appd tx bank send"`, account[1])
	case tx != nil:
		return fmt.Errorf("transaction %s was not found: it is in no block yet, or this node does not keep it", tx[1])
	case strings.Contains(text, "address must be provided in simulation mode"):
		return errors.New(`--dry-run opens no keyring: name the signer by its address, which "appd keys show NAME -a" prints`)
	case strings.Contains(text, "decoding bech32 failed") && !strings.Contains(text, "valid address"):
		return fmt.Errorf(`an address is not valid (%s): "appd keys list" shows those of your keys`, text)
	case strings.Contains(text, syscall.EAGAIN.Error()):
		return fmt.Errorf("the database in %s is locked: stop the node that runs there first", clientCtx.HomeDir)
	}
	return errors.New(reword(text))
}

func hasClientFile(home string) bool {
	_, err := os.Stat(nodeconfig.ClientFile(home))
	return err == nil
}

// explainUsageErrors makes each mistake in a command line give a line of help
// and a failing exit code.
func explainUsageErrors(cmd *cobra.Command) {
	if !cmd.HasParent() {
		cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
			if number := negative.FindStringSubmatch(err.Error()); number != nil {
				err = fmt.Errorf("%s is negative: sizes, prices and amounts are written without a sign", number[1])
			}
			return fmt.Errorf("%w; see \"%s --help\"", err, cmd.CommandPath())
		})
	} else if cmd.HasSubCommands() && (!cmd.Runnable() || cmd.DisableFlagParsing) {
		cmd.DisableFlagParsing, cmd.FParseErrWhitelist.UnknownFlags = false, true
		cmd.SuggestionsMinimumDistance = 2
		cmd.RunE = runGroup
	}
	if check := cmd.Args; check != nil {
		cmd.Args = func(cmd *cobra.Command, args []string) error {
			if err := check(cmd, args); err != nil {
				return fmt.Errorf("%w; usage: %s", err, cmd.UseLine())
			}
			return nil
		}
	}
	for _, sub := range cmd.Commands() {
		explainUsageErrors(sub)
	}
}

func runGroup(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return cmd.Help()
	}
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		return fmt.Errorf("%q has no command %q; did you mean %s?", cmd.CommandPath(), args[0], strings.Join(near, " or "))
	}
	return fmt.Errorf("%q has no command %q; see \"%[1]s --help\"", cmd.CommandPath(), args[0])
}
