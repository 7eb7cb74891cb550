package simulate

import (
	"context"
	"math/rand/v2"
	"time"

	"cosmossdk.io/log"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	tradeInterval = time.Second
	// tradeReach is how far from the oracle a trade may be.
	tradeReach    = "0.3%"
	maxTradeSteps = 300
)

// Trade takes a little from a random one of a devnet's own markets each second, so that charts move, until ctx ends.
func Trade(ctx context.Context, node *client.Client, key client.Signer, logger log.Logger) error {
	trader, err := node.NewTrader(ctx, key, client.TraderOptions{})
	if err != nil {
		return err
	}
	for markets := devnet.Markets(time.Time{}); ; {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(tradeInterval):
		}
		// People pause markets and make prices jump, so a refusal is no fault.
		if err := takeOnce(ctx, trader, &markets[rand.IntN(len(markets))]); err != nil {
			logger.Debug("a simulated trade was not made", "err", err)
		}
	}
}

func takeOnce(ctx context.Context, trader *client.Trader, market *exchange.Market) error {
	desk, err := trader.Desk(ctx, market.Ticker)
	if err != nil {
		return err
	}
	low, high, err := desk.Quote(ctx, tradeReach)
	if err != nil {
		return err
	}
	order := client.Order{
		Side: exchange.SIDE_BUY, Price: high, Size: market.FormatSize(market.StepQuantums * (1 + rand.N[units.Quantums](maxTradeSteps))),
		TimeInForce: clob.TIME_IN_FORCE_IOC, ShortTerm: true,
	}
	if rand.IntN(2) == 0 {
		order.Side, order.Price = exchange.SIDE_SELL, low
	}
	_, err = desk.Place(ctx, order)
	return err
}
