// Package liquidator is the bot of "appd liquidator". It keeps no state of its own: each block it asks
// the node what can be liquidated.
package liquidator

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	sdkclient "github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	sdk "github.com/cosmos/cosmos-sdk/types"
	bank "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/cmd/appd/internal/grpcaddr"
	"github.com/clobchain/clobchain/units"
)

const (
	flagTakeOver = "take-over"
	flagMax      = "max-per-block"

	// stopLimit is how long a stop waits for the outcome of what was sent, or for a node that hangs.
	stopLimit = 5 * time.Second
)

// Command returns "appd liquidator".
func Command() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "liquidator --from KEY",
		Short: "Watch the chain and liquidate unhealthy positions",
		Long: "Watch the chain and liquidate unhealthy positions, the most at stake first, until interrupted.\n" +
			"Rewards go to subaccount 0 of the key, which pays the gas. While the node is away, the bot waits for it.",
		Args: cobra.NoArgs,
		RunE: run,
	}
	f := cmd.Flags()
	f.String(flags.FlagFrom, "", "The key that signs")
	f.String(flagTakeOver, "", "Also offer to take each position into subaccount 0, this far from the mark in your favour, such as 1%, and no further than the chain would close it")
	f.Int(flagMax, 50, "The most liquidations to ask for in a block")
	grpcaddr.AddFlags(cmd)
	f.String(flags.FlagGasPrices, "", "The price offered for gas, such as 0.0025uclob (default: from client.toml)")
	flags.AddKeyringFlags(f)
	return cmd
}

func run(cmd *cobra.Command, _ []string) error {
	conn, err := grpcaddr.DialNode(cmd)
	if err != nil {
		return err
	}
	defer conn.Close()
	b, err := newBot(cmd, client.New(conn))
	if err != nil {
		return err
	}
	if err := checkGas(cmd, bank.NewQueryClient(conn), b.trader.Address()); err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	b.log.sayf("Watching for positions to liquidate, as %s", b.trader.Address())
	done := make(chan struct{})
	go func() {
		defer close(done)
		b.watch(ctx)
	}()
	<-ctx.Done()
	stop() // a second signal ends the process at once
	select {
	case <-done:
	case <-time.After(stopLimit):
	}
	b.log.sayTotals()
	return nil
}

// checkGas finds a key that cannot pay now, and not at the first liquidation.
func checkGas(cmd *cobra.Command, balances bank.QueryClient, address string) error {
	prices, err := sdk.ParseDecCoins(cmd.Flag(flags.FlagGasPrices).Value.String())
	if err != nil {
		return err
	}
	for _, price := range prices {
		res, err := balances.Balance(cmd.Context(), &bank.QueryBalanceRequest{Address: address, Denom: price.Denom})
		if err != nil {
			return err
		}
		if res.Balance.IsZero() {
			return fmt.Errorf(`%s has no %s to pay for gas: send it some with "appd tx bank send"`, address, price.Denom)
		}
	}
	return nil
}

func newBot(cmd *cobra.Command, api *client.Client) (*bot, error) {
	value := func(name string) string { return cmd.Flag(name).Value.String() }
	b := &bot{api: api}
	if b.limit, _ = cmd.Flags().GetInt(flagMax); b.limit < 1 {
		return nil, fmt.Errorf("--%s is %d, and must be at least 1", flagMax, b.limit)
	}
	if cmd.Flags().Changed(flagTakeOver) {
		discount, err := units.ParsePercent(value(flagTakeOver))
		if err != nil {
			return nil, fmt.Errorf("--%s: %w", flagTakeOver, err)
		}
		b.discount = &discount
	}
	clientCtx, err := sdkclient.GetClientTxContext(cmd)
	if err != nil {
		return nil, err
	}
	if clientCtx.FromName == "" {
		return nil, errors.New("name the key that signs with --from")
	}
	signer, err := client.KeyringSigner(clientCtx.Keyring, clientCtx.FromName)
	if err != nil {
		return nil, err
	}
	options := client.TraderOptions{ChainID: clientCtx.ChainID, GasPrices: value(flags.FlagGasPrices)}
	if b.trader, err = b.api.NewTrader(cmd.Context(), signer, options); err != nil {
		return nil, err
	}
	b.log = &log{out: cmd.OutOrStdout(), rewards: map[string]units.Amount{}}
	b.log.denoms, err = b.api.Denoms(cmd.Context())
	return b, err
}
