// Package busy_test queries a node while it runs blocks. It is alone in its package so that it is
// cheap to run under the race detector.
package busy_test

import (
	"errors"
	"fmt"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	readers = 50
	blocks  = 200
)

func TestQueriesAndSimulationsBesideBlocksChangeNothing(t *testing.T) {
	c := tu.NewChain(t, tu.WithAccounts("dave"), tu.WithReopenEvery(50))
	btc, alice, bob, carol, dave := c.Market("BTC-USD"), c.Trader("alice"), c.Trader("bob"), c.Trader("carol"), c.Trader("dave")
	c.MustBlock(carol.Tx(carol.Sell(btc, "100", "20100")))
	// dave sends nothing, so this stays valid. It reads the book, and would trade if it leaked.
	simulated := c.SignTxWith(dave.Account, tu.TxOptions{Sequence: new(uint64(0))}, dave.Buy(btc, "1", "20100", tu.AtMarket))

	ctx, orders, accounts := t.Context(), clob.NewQueryClient(c.Conn()), exchange.NewQueryClient(c.Conn())
	reads := []func() error{
		func() error {
			_, _, err := c.Simulate(simulated)
			return err
		},
		func() error {
			book, err := orders.Book(ctx, &clob.QueryBookRequest{MarketId: btc.Id})
			if err == nil && len(book.Bids) > 0 && book.Bids[0].Subticks >= book.Asks[0].Subticks {
				return fmt.Errorf("the book of height %d is crossed", book.Height)
			}
			return err
		},
		func() error {
			_, err := orders.Orders(ctx, &clob.QueryOrdersRequest{Owner: alice.String()})
			return err
		},
		func() error {
			_, err := accounts.Subaccount(ctx, &exchange.QuerySubaccountRequest{Owner: bob.String()})
			return err
		},
		func() error {
			_, err := events.NewQueryClient(c.Conn()).BlockEvents(ctx, &events.QueryBlockEventsRequest{})
			return err
		},
	}

	for block := range blocks {
		price := strconv.Itoa(19_900 + block%50)
		quotes := alice.Batch(alice.Buy(btc, "0.02", price, tu.ShortTerm), alice.Sell(btc, "0.02", "20050", tu.ShortTerm))
		quotes.CancelAllMarketIds = []uint32{btc.Id}
		txs := [][]byte{alice.Tx(quotes), bob.Tx(bob.Sell(btc, "0.01", price, tu.IOC))}

		// The readers start at different times, so that they meet every phase of a block.
		var group sync.WaitGroup
		errs := make([]error, readers)
		for i := range readers {
			group.Go(func() {
				time.Sleep(time.Duration(i) * 100 * time.Microsecond)
				errs[i] = reads[(i+block)%len(reads)]()
			})
		}
		// The chain compares the busy replica's hash, results and book with those of the other two.
		result := c.NextBlock(txs...)
		group.Wait()
		require.NoError(t, errors.Join(append(errs, result.Err())...), "height %d", c.Height())
	}
	require.Equal(t, "2", alice.Size(btc))
	require.Equal(t, "0", dave.Size(btc))
	require.Equal(t, "0", dave.Held())
}
