// Quoter keeps a bid and an ask around the oracle's price on a devnet, and prints its fills.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"log"
	"os"
	"os/signal"
	"time"

	"github.com/clobchain/clobchain/client"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

var (
	node = flag.String("node", "localhost:9090", "the node's gRPC address")
	home = flag.String("home", cmp.Or(os.Getenv("APPD_HOME"), os.ExpandEnv("$HOME/.clobchain")), "the devnet's home")
	from = flag.String("from", "alice", "the key that signs")
)

func main() {
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	conn := must(client.Dial(*node))
	api := client.New(conn)
	trader := must(api.NewTrader(ctx, must(key()), client.TraderOptions{}))
	btc := must(trader.Desk(ctx, "BTC-USD"))
	go printFills(ctx, trader, btc)

	var live []clob.OrderId
	for ; ctx.Err() == nil; time.Sleep(time.Second) {
		bid, ask, err := btc.Quote(ctx, "0.02%")
		if err != nil {
			log.Print(err)
			continue
		}
		// An interrupt does not end this call, so that nothing is on its way when the quotes are cancelled.
		reports, err := btc.Batch(context.Background(), client.Batch{Cancels: live, Orders: []client.Order{
			{Side: client.Buy, Size: "0.01", Price: bid, TimeInForce: client.PostOnly, ShortTerm: true},
			{Side: client.Sell, Size: "0.01", Price: ask, TimeInForce: client.PostOnly, ShortTerm: true},
		}})
		if err != nil {
			log.Print(err) // whatever is left on the book expires in 20 blocks
			continue
		}
		placed := reports[len(live):]
		live = []clob.OrderId{placed[0].ID, placed[1].ID}
		if err := errors.Join(placed[0].Err, placed[1].Err); err != nil {
			log.Print(err)
		} else {
			log.Printf("block %d: quoting %s / %s", placed[0].Height, bid, ask)
		}
	}
	stop()
	if err := btc.CancelShortTerm(context.Background()); err != nil {
		log.Print(err)
	}
}

// key prefers a key in hex, as a bot has that runs where there is no keyring.
func key() (client.Signer, error) {
	if text := os.Getenv("QUOTER_KEY"); text != "" {
		return client.ParseKey(text)
	}
	return client.OpenKey(*home, "test", *from)
}

func printFills(ctx context.Context, trader *client.Trader, btc *client.Desk) {
	for update, err := range trader.Client().Subscribe(ctx, trader.Topic(), 0) {
		for _, event := range must(update, err).Events {
			if fill := event.GetFill(); fill != nil && fill.MarketId == btc.Market.Id {
				log.Printf("filled %s at %s", btc.Market.FormatSize(fill.Quantums), btc.Market.FormatPrice(fill.Subticks))
			}
		}
	}
}

func must[T any](value T, err error) T {
	if errors.Is(err, client.ErrNoNode) {
		log.Fatalf(`%s: start one with "appd devnet", or give -node`, err)
	} else if err != nil {
		log.Fatal(err)
	}
	return value
}
