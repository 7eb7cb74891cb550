// Tour places each kind of order on a devnet, with a trading key that it makes, and cancels what is left.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/cosmos/cosmos-sdk/crypto/keys/secp256k1"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/client"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func main() {
	node := flag.String("node", "localhost:9090", "the node's gRPC address")
	home := flag.String("home", cmp.Or(os.Getenv("APPD_HOME"), os.ExpandEnv("$HOME/.clobchain")), "the devnet's home")
	flag.Parse()
	if err := tour(context.Background(), *node, *home); errors.Is(err, client.ErrNoNode) {
		log.Fatalf(`%s: start one with "appd devnet", or give -node`, err)
	} else if err != nil {
		log.Fatal(err)
	}
}

func tour(ctx context.Context, node, home string) error {
	conn, err := client.Dial(node)
	if err != nil {
		return err
	}
	api := client.New(conn)
	key, err := client.OpenKey(home, "test", "bob")
	if err != nil {
		return err
	}
	bob, err := api.NewTrader(ctx, key, client.TraderOptions{Subaccount: 1})
	if err != nil {
		return err
	}
	if err := bob.Deposit(ctx, "10000usdc"); err != nil {
		return err
	}
	eth, err := bob.Desk(ctx, "eth-usd")
	if err != nil {
		return err
	}
	return errors.Join(stateful(ctx, eth), withTradingKey(ctx, bob), eth.CancelAll(ctx))
}

func stateful(ctx context.Context, eth *client.Desk) error {
	low, high, err := eth.Quote(ctx, "5%")
	if err != nil {
		return err
	}
	bid, err := eth.Place(ctx, client.Order{Side: client.Buy, Size: "1", Price: low, GoodFor: time.Hour, TakeProfit: high})
	if err != nil {
		return err
	}
	fmt.Println("a bid with a take-profit rests at", low)
	if _, err := eth.Modify(ctx, client.Change{ID: bid.ID, Size: "0.5"}); err != nil {
		return err
	}

	_, err = eth.Place(ctx, client.Order{Side: client.Buy, Size: "1", Price: low, TimeInForce: client.IOC})
	if errors.Is(err, client.Unfilled(clob.REMOVAL_REASON_IOC_REST)) {
		fmt.Println("an IOC found nothing to take")
	} else if err != nil {
		return err
	}

	reports, err := eth.Batch(ctx, client.Batch{AllOrNothing: true, Cancels: []clob.OrderId{bid.ID}, Orders: []client.Order{
		{Side: client.Sell, Size: "1", Price: client.AtMarket, Stop: low},
		{Side: client.Buy, Size: "1", Price: client.AtMarket, Slippage: "0.5%", TwapDuration: 5 * time.Minute},
	}})
	if err == nil {
		fmt.Println("a stop and a TWAP took the bid's place in block", reports[0].Height)
	}
	return err
}

// withTradingKey trades with a key that cannot move funds. It has no tokens, and short-term orders need none.
func withTradingKey(ctx context.Context, owner *client.Trader) error {
	key := secp256k1.GenPrivKey()
	if err := owner.RegisterTradingKey(ctx, sdk.AccAddress(key.PubKey().Address()).String(), time.Minute); err != nil {
		return err
	}
	bot, err := owner.Client().NewTrader(ctx, key, client.TraderOptions{Owner: owner.Address(), Subaccount: owner.Subaccount.Number})
	if err != nil {
		return err
	}
	eth, err := bot.Desk(ctx, "ETH-USD")
	if err != nil {
		return err
	}
	bought, err := eth.Place(ctx, client.Order{Side: client.Buy, Size: "0.12345", Round: true, Price: client.AtMarket, ShortTerm: true})
	if err == nil {
		fmt.Println("a trading key bought", bought.Filled, "at", bought.AveragePrice)
	}
	return err
}
