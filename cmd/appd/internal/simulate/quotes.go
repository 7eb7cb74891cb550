package simulate

import (
	"context"
	"time"

	"cosmossdk.io/log"
	"golang.org/x/sync/errgroup"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/client/maker"
	"github.com/clobchain/clobchain/internal/devnet"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// quoteSizes has, by symbol, a quote worth 10,000 USDC at a devnet's first prices and a position of 30 of them.
var quoteSizes = map[string]struct{ size, maxPosition string }{"BTC": {"0.5", "15"}, "ETH": {"5", "150"}}

// Quote runs a market maker on each of a devnet's own markets until ctx ends. They stop with the node, so
// their quotes stay for the next start. One that fails does not stop the node.
func Quote(ctx context.Context, node *client.Client, key client.Signer, logger log.Logger) error {
	trader, err := node.NewTrader(ctx, key, client.TraderOptions{})
	if err != nil {
		return err
	}
	markets, err := node.Markets(ctx)
	if err != nil {
		return err
	}
	var makers errgroup.Group
	for _, market := range devnet.Markets(time.Time{}) {
		if now := markets.ByID(market.Id); now == nil || now.Market.Status != exchange.MARKET_STATUS_ACTIVE {
			continue
		}
		sizes := quoteSizes[market.Oracle.Base]
		// They take, so that an order which a new price has left on the wrong side trades as it would elsewhere.
		config := maker.Config{Market: market.Ticker, Size: sizes.size, MaxPosition: sizes.maxPosition, Levels: 10, AllowTaking: true, CancelAfter: 10 * time.Minute}
		makers.Go(func() error {
			m, err := maker.New(ctx, trader, config)
			if err == nil {
				err = m.Run(ctx)
			}
			if err != nil && ctx.Err() == nil {
				logger.Warn("the simulated quotes have stopped", "market", market.Ticker, "err", err)
			}
			return nil
		})
	}
	return makers.Wait()
}
