package streams_test

import (
	"context"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/testutil/node"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// randomSteps sends a batch of places, cancels and modifies, of which many cross.
func (d desk) randomSteps(random *rand.Rand, live *[]clob.OrderId, steps int, shortTerm bool) {
	var batch client.Batch
	for range steps {
		size, price := "0."+strconv.Itoa(1+random.IntN(9)), strconv.Itoa(1985+random.IntN(30))
		switch kind := random.IntN(4); {
		case kind == 0 && len(*live) > 0:
			batch.Cancels = append(batch.Cancels, (*live)[random.IntN(len(*live))])
		case kind == 1 && len(*live) > 0:
			batch.Changes = append(batch.Changes, client.Change{ID: (*live)[random.IntN(len(*live))], Size: size, Price: price})
		default:
			order := client.Order{Side: client.Buy, Size: size, Price: strconv.Itoa(1975 + random.IntN(30)), ShortTerm: shortTerm}
			if random.IntN(2) == 0 {
				order.Side, order.Price = client.Sell, strconv.Itoa(1995+random.IntN(30))
			}
			batch.Orders = append(batch.Orders, order)
		}
	}
	reports, err := d.Batch(d.scene.ctx, batch)
	require.NoError(d.scene.t, err)
	for _, r := range reports[len(reports)-len(batch.Orders):] {
		*live = append((*live)[max(len(*live)-40, 0):], r.ID)
	}
}

// collectBooks follows a book until the returned function is called with the last height that is wanted.
func (s scene) collectBooks(api *client.Client, depth int) func(last int64) map[int64]client.Book {
	ctx, cancel := context.WithCancel(s.ctx)
	s.t.Cleanup(cancel)
	feed := make(chan client.Book, 100_000)
	go func() {
		defer close(feed)
		for book, err := range api.WatchBook(ctx, "eth-usd", depth) {
			if err == nil {
				feed <- book
			}
		}
	}()
	first := <-feed
	return func(last int64) map[int64]client.Book {
		defer cancel()
		books := map[int64]client.Book{first.Height: first}
		for height := first.Height + 1; height <= last; height++ {
			books[height] = <-feed
			require.Equal(s.t, height, books[height].Height)
		}
		return books
	}
}

func testBookFeed(s scene) {
	whole, top := s.collectBooks(s.proxied, 0), s.collectBooks(s.proxied, 5)
	// The rule has a source of its own, so that the steps do not depend on timing.
	faults, dropped := rand.New(rand.NewPCG(38, 1)), 0
	s.proxy.SetRule(func(m node.Message) node.Fate {
		fate := node.Fate{Drop: faults.IntN(10) == 0, Twice: m.Method == subscribe && m.Reply != nil && faults.IntN(5) == 0}
		if fate.Delay = time.Duration(faults.IntN(20)) * time.Millisecond; fate.Drop {
			dropped++
		}
		return fate
	})

	// A node answers only for its latest book, so that is asked for again and again.
	queried, stop, stopped := map[int64]*clob.QueryBookResponse{}, make(chan struct{}), make(chan struct{})
	alice, bob := s.desk(s.direct, "alice", "ETH-USD"), s.desk(s.direct, "bob", "ETH-USD")
	go func() {
		defer close(stopped)
		for {
			if book, err := s.direct.Clob.Book(s.ctx, &clob.QueryBookRequest{MarketId: alice.Market.Id}); err == nil {
				queried[book.Height] = book
			}
			select {
			case <-stop:
				return
			case <-s.ctx.Done():
				return
			case <-time.After(10 * time.Millisecond):
			}
		}
	}()
	random := rand.New(rand.NewPCG(38, 2))
	var alices, bobs []clob.OrderId
	for range 20 {
		alice.randomSteps(random, &alices, 30, true)
		bob.randomSteps(random, &bobs, 20, false)
	}
	close(stop)
	<-stopped

	last := s.height()
	wholes, tops, deep := whole(last), top(last), 0
	s.proxy.SetRule(nil)
	for height, want := range queried {
		require.Equal(s.t, client.Book{Height: height, Bids: want.Bids, Asks: want.Asks}, wholes[height])
		require.Equal(s.t, client.Book{Height: height, Bids: want.Bids[:min(5, len(want.Bids))], Asks: want.Asks[:min(5, len(want.Asks))]}, tops[height])
		if len(want.Bids) > 5 && len(want.Asks) > 5 {
			deep++
		}
	}
	s.t.Logf("compared %d of %d heights, with %d messages dropped", len(queried), len(wholes), dropped)
	require.Greater(s.t, deep, 20)
	require.Positive(s.t, dropped)
	require.NoError(s.t, alice.CancelAll(s.ctx))
	require.NoError(s.t, bob.CancelAll(s.ctx))
}

func testWatch(s scene) {
	watch := s.Spawn("query", "clob", "book", "eth-usdc", "--watch", "--output", "json")
	watch.Await(`"bids":[]`)
	s.desk(s.direct, "carol", "ETH-USDC").place(client.Order{Side: client.Buy, Size: "2", Price: "1999.5"})
	watch.Await(`"bids":[{"price":"1999.5","size":"2","orders":1}]`)
	s.waitBlocks(2)
	require.Equal(s.t, 2, strings.Count(watch.Stop(os.Interrupt), "\n"), "a line for each change")

	res := s.Run("query", "clob", "book", "ETHUSD", "--watch")
	require.Equal(s.t, 1, res.ExitCode)
	require.Contains(s.t, res.Stderr, "ETH-USD")
}
