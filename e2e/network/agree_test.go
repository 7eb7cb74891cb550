package network_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// requireAgreement shows that the nodes have the same hashes and the same book, and that the invariants hold on each.
func (nodes network) requireAgreement(t *testing.T) {
	t.Helper()
	for _, m := range nodes {
		// A header has the hash that the validators signed for the block before it.
		own, err := m.rpc.ABCIInfo(m.ctx())
		require.NoError(t, err)
		next := own.Response.LastBlockHeight + 1
		nodes[0].reach(next)
		signed, err := nodes[0].rpc.Header(m.ctx(), &next)
		require.NoError(t, err)
		require.EqualValues(t, signed.Header.AppHash, own.Response.LastBlockAppHash, "the hash of %s", m.RPC)

		invariants, err := m.api.Exchange.Invariants(m.ctx(), &exchange.QueryInvariantsRequest{})
		require.NoError(t, err)
		require.NotEmpty(t, invariants.Results)
		for _, result := range invariants.Results {
			require.Empty(t, result.Failure, "%s on %s", result.Name, m.RPC)
		}
	}

	books := nodes.booksOfOneHeight(t)
	require.NotEmpty(t, append(books[0].Bids, books[0].Asks...))
	for i, book := range books {
		require.Equal(t, books[0], book, "the book of %s", nodes[i].RPC)
	}
}

// booksOfOneHeight keeps asking until all have answered for the same height: a node shows only its latest book.
func (nodes network) booksOfOneHeight(t *testing.T) (books []*clob.QueryBookResponse) {
	t.Helper()
	seen := map[int64][]*clob.QueryBookResponse{}
	await(t, "the books of one height", func() error {
		for i, m := range nodes {
			book, err := m.api.Clob.Book(m.ctx(), &clob.QueryBookRequest{MarketId: btc.Id})
			if err != nil {
				return err
			}
			if seen[book.Height] == nil {
				seen[book.Height] = make([]*clob.QueryBookResponse, len(nodes))
			}
			books = seen[book.Height]
			if books[i] = book; !slices.Contains(books, nil) {
				return nil
			}
		}
		return errors.New("each was at another")
	})
	return books
}

func (m member) events(height int64) []events.Event {
	m.t.Helper()
	block, err := m.api.BlockEvents(m.ctx(), height, "")
	require.NoError(m.t, err, "block %d of %s", height, m.RPC)
	return block.Events
}

// requireSameEvents compares the event lists of a range of blocks.
func (nodes network) requireSameEvents(t *testing.T, first, last int64) {
	t.Helper()
	for height := first; height <= last; height++ {
		want := nodes[0].events(height)
		for _, m := range nodes[1:] {
			require.Equal(t, want, m.events(height), "block %d of %s", height, m.RPC)
		}
	}
}

// placements returns the height of each order that was placed up to a block, and requires that none was placed twice.
func (m member) placements(last int64) (placed map[clob.OrderId]int64, fills int) {
	m.t.Helper()
	placed = map[clob.OrderId]int64{}
	for height := int64(1); height <= last; height++ {
		place := func(order clob.Order) {
			require.Zero(m.t, placed[order.Id], "%s was placed again in block %d", order.Id.Name(), height)
			placed[order.Id] = height
		}
		for _, event := range m.events(height) {
			switch e := event.Message().(type) {
			case *clob.EventLongTermOrderPlaced:
				place(e.Order)
			case *clob.EventShortTermOrderPlaced:
				place(e.Order)
			case *clob.EventFill:
				fills++
			case *exchange.EventItemFailed:
				require.Fail(m.t, "a block step failed", "block %d: %v", height, e)
			}
		}
	}
	return placed, fills
}

// finish stops the orders, and shows that every node has each reported one exactly once, at the reported height.
func (f *flow) finish(nodes network) {
	f.t.Helper()
	f.stop()
	last := nodes.advance(1)
	nodes.requireSameEvents(f.t, 1, last)
	placed, fills := nodes[0].placements(last)
	for id, height := range f.committed {
		require.Equal(f.t, height, placed[id], id.Name())
	}
	require.Positive(f.t, fills)
	f.t.Logf("%d blocks, %d orders placed, %d of them reported, %d fills", last, len(placed), len(f.committed), fills)
}
