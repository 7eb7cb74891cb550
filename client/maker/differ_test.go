package maker

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/client/tracker"
	"github.com/clobchain/clobchain/internal/testkit/seeded"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestMain(m *testing.M) { seeded.Main(m) }

const now = 100

var testGrid = grid{market: &exchange.Market{TickSubticks: 1, StepQuantums: 1, MinValue: units.New(1500)}, spacing: 10, spread: 10_000, size: 4, levels: 3}

func bids(middle units.Subticks, room int64) []tracker.Quote {
	return testGrid.quotes(client.Buy, exchange.Nanoticks(middle), units.New(room))
}

func resting(quotes []tracker.Quote) (orders []tracker.Order) {
	for _, q := range quotes {
		q.GoodTilHeight = now + quoteBlocks
		orders = append(orders, tracker.Order{ID: clob.OrderId{ClientId: uint64(q.Subticks)}, Status: tracker.Resting, Quote: q})
	}
	return orders
}

func (a actions) list() (list []string) {
	for _, id := range a.cancels {
		list = append(list, fmt.Sprint("cancel ", id.ClientId))
	}
	for _, m := range a.modifies {
		list = append(list, fmt.Sprintf("modify %d to %d@%d until %d", m.id.ClientId, m.to.Quantums, m.to.Subticks, m.to.GoodTilHeight))
	}
	for _, q := range a.places {
		list = append(list, fmt.Sprintf("place %d@%d", q.Quantums, q.Subticks))
	}
	return list
}

func TestGrid(t *testing.T) {
	show := func(quotes []tracker.Quote) (text string) {
		for _, q := range quotes {
			text += fmt.Sprintf("%d@%d ", q.Quantums, q.Subticks)
		}
		return text
	}
	require.Equal(t, "4@990 4@980 4@970 ", show(bids(1000, 100)))
	require.Equal(t, "4@1010 4@1020 4@1030 ", show(testGrid.quotes(client.Sell, exchange.Nanoticks(1000), units.New(100))))
	require.Equal(t, "4@990 2@980 ", show(bids(1000, 6)))
	require.Equal(t, "4@990 ", show(bids(1000, 5)), "1 at 980 is below the least value")
	require.Empty(t, bids(1000, -3))
	require.Empty(t, bids(7, 100))
}

func TestDifferSendsTheFewestActions(t *testing.T) {
	for name, c := range map[string]struct {
		edit   func([]tracker.Order) []tracker.Order
		middle units.Subticks
		room   int64
		want   []string
	}{
		"nothing changed":       {nil, 1000, 100, nil},
		"the price rose a step": {nil, 1010, 100, []string{"modify 970 to 0@1000 until 135"}},
		"one filled":            {func(o []tracker.Order) []tracker.Order { return o[1:] }, 1000, 100, []string{"place 4@990"}},
		"one filled a little":   {func(o []tracker.Order) []tracker.Order { o[0].Quantums = 3; return o }, 1000, 100, nil},
		"one filled by half":    {func(o []tracker.Order) []tracker.Order { o[0].Quantums = 2; return o }, 1000, 100, []string{"modify 990 to 4@990 until 135"}},
		"one expires soon":      {func(o []tracker.Order) []tracker.Order { o[1].GoodTilHeight = now + 10; return o }, 1000, 100, []string{"modify 980 to 0@980 until 135"}},
		"less room":             {nil, 1000, 8, []string{"cancel 970"}},
		"a cancel in flight":    {func(o []tracker.Order) []tracker.Order { o[0].Status = tracker.PendingCancel; return o }, 1000, 100, nil},
	} {
		orders := resting(bids(1000, 100))
		if c.edit != nil {
			orders = c.edit(orders)
		}
		require.Equal(t, c.want, diff(testGrid.market, orders, bids(c.middle, c.room), units.New(c.room), now).list(), name)
	}
}

func TestARestThatTheMarketWouldRefuseIsCancelledAndNotRenewed(t *testing.T) {
	market := *testGrid.market
	market.StepQuantums = 2
	for open, want := range map[units.Quantums]string{2: "modify 990 to 0@990 until 135", 3: "cancel 990"} {
		orders := resting(bids(1000, 4))
		orders[0].Quantums, orders[0].GoodTilHeight = open, now+renewBlocks
		require.Equal(t, []string{want}, diff(&market, orders, bids(1000, 4), units.New(4), now).list())
	}
}

func TestDifferAddsNothingThatCouldPassTheLimit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		orders, exposed := resting(bids(units.Subticks(rapid.IntRange(970, 1030).Draw(t, "before")), 100)), int64(0)
		for i := range orders {
			orders[i].Quantums = units.Quantums(rapid.IntRange(1, 6).Draw(t, "size"))
			orders[i].GoodTilHeight -= rapid.Int64Range(0, quoteBlocks).Draw(t, "age")
			orders[i].Status = rapid.SampledFrom([]tracker.Status{tracker.Resting, tracker.PendingPlace, tracker.PendingCancel}).Draw(t, "status")
			exposed += int64(orders[i].Quantums)
		}
		room := rapid.Int64Range(-2, 30).Draw(t, "room")
		a := diff(testGrid.market, orders, bids(1000, room), units.New(room), now)

		// At worst every order fills just before its request runs, and then all that was asked for does.
		worst, slots := exposed, map[tracker.Slot]bool{}
		for _, q := range a.places {
			worst, slots[q.Slot] = worst+int64(q.Quantums), true
		}
		for _, m := range a.modifies {
			worst, slots[m.to.Slot] = worst+int64(m.to.Quantums), true
		}
		require.LessOrEqual(t, worst, max(room, exposed))
		require.Len(t, slots, len(a.places)+len(a.modifies))
	})
}
