package commands

import (
	"context"
	"errors"

	"cosmossdk.io/log"
	sdkclient "github.com/cosmos/cosmos-sdk/client"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/cmd/appd/internal/simulate"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/nodeconfig"
)

// simulation returns what runs beside a devnet that has its first block, and the line that tells of it.
// A home that was made bare stays so: its genesis has no maker.
func (d *devnetCmd) simulation() (tasks []nodeTask, notice string) {
	const still = "Prices change only by set-price, and nothing quotes."
	switch {
	case !d.settings.Simulated:
		return nil, "This devnet is bare. " + still
	case d.bare:
		// This genesis lets prices go stale.
		return []nodeTask{walkPrices(0)}, still
	}
	return []nodeTask{walkPrices(simulate.WalkPpm), tradeAs(devnet.MakerName, simulate.Quote), tradeAs(devnet.TakerName, simulate.Trade)},
		"Prices and quotes are simulated: a random walk, which goes on from any price that you set, a market maker that follows it, and a small taker."
}

// tradeAs leaves it to walkPrices to report a node without gRPC.
func tradeAs(keyName string, trade func(context.Context, *client.Client, client.Signer, log.Logger) error) nodeTask {
	return func(ctx context.Context, clientCtx sdkclient.Context, logger log.Logger) error {
		key, err := client.KeyringSigner(clientCtx.Keyring, keyName)
		if err == nil && clientCtx.GRPCClient != nil {
			err = trade(ctx, client.New(clientCtx.GRPCClient), key, logger)
		}
		if err != nil && ctx.Err() == nil {
			logger.Warn("a simulated trader has stopped", "key", keyName, "err", err)
		}
		return nil
	}
}

func walkPrices(stepPpm int64) nodeTask {
	return func(ctx context.Context, clientCtx sdkclient.Context, logger log.Logger) error {
		if clientCtx.GRPCClient == nil {
			return errors.New("the simulation needs gRPC: set grpc.enable in app.toml, or run the node with appd start")
		}
		feeder, err := client.KeyringSigner(clientCtx.Keyring, devnet.FeederName)
		if err != nil {
			return err
		}
		config, err := nodeconfig.ReadClient(clientCtx.HomeDir)
		if err != nil {
			return err
		}
		prices, err := sdk.ParseDecCoins(config.GasPrices)
		if err != nil {
			return err
		}
		simulate.Walk{Conn: clientCtx.GRPCClient, Feeder: feeder, ChainID: devnet.ChainID, GasPrices: prices, StepPpm: stepPpm}.Run(ctx, logger)
		return nil
	}
}
