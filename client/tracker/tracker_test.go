package tracker_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client/tracker"
	"github.com/clobchain/clobchain/internal/must"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (c *chain) tell(m *maker) {
	for _, message := range c.take() {
		message.deliver(m)
	}
}

func TestReconcileFindsOrphansAndGhostsButNothingInFlight(t *testing.T) {
	m, c := newMaker(), &chain{height: 1}
	for level := range int64(3) {
		c.place(must.Get(m.Place(uint64(level), bid(level, 5))), bid(level, 5))
	}
	c.tell(m)
	ghost, cancelled, kept := c.live[0], c.live[1], c.live[2]
	must.Get(m.Cancel(cancelled.Order.Id))
	must.Get(m.Place(3, bid(3, 5)))
	require.Zero(t, m.Reconcile(0, nil), "a list from before they were placed")

	c.height++
	orphan := kept.Order.Id
	orphan.ClientId = 99
	c.admit(orphan, bid(2, 5))
	c.remove(ghost, clob.REMOVAL_REASON_EXPIRED)
	c.remove(cancelled, clob.REMOVAL_REASON_USER_CANCELLED)
	require.Equal(t, 1, m.Reconcile(c.height, c.orders()))

	var statuses []tracker.Status
	for _, o := range m.Orders() {
		statuses = append(statuses, o.Status)
	}
	require.Equal(t, []tracker.Status{tracker.PendingCancel, tracker.Resting, tracker.PendingPlace}, statuses)
	require.False(t, m.Adopt(c.height, c.find(orphan), 2), "its level is taken")
	require.Equal(t, []clob.OrderId{orphan}, m.TakeOrphans(10))
}

func TestAMoveHoldsBothLevelsUntilItsReply(t *testing.T) {
	m, c := newMaker(), &chain{height: 1}
	c.place(must.Get(m.Place(1, bid(1, 5))), bid(1, 5))
	c.tell(m)
	old := *c.live[0]
	r := must.Get(m.Modify(old.Order.Id, bid(2, 5)))
	for level := int64(1); level <= 2; level++ {
		_, err := m.Place(2, bid(level, 5))
		require.ErrorIs(t, err, tracker.ErrSlotTaken)
	}
	_, err := m.Cancel(old.Order.Id)
	require.ErrorIs(t, err, tracker.ErrNotResting)

	c.height++
	c.modify(r, bid(2, 5))
	c.tell(m)
	_, found := m.ByHash(old.Hash)
	require.False(t, found)
	_, err = m.Place(2, bid(1, 5))
	require.NoError(t, err)
}

func TestTheLatest5000TradeIDsAreRemembered(t *testing.T) {
	m, c := newMaker(), &chain{height: 1}
	c.place(must.Get(m.Place(1, bid(1, 9000))), bid(1, 9000))
	c.tell(m)
	for range 5001 {
		c.fill(c.live[0], 1)
	}
	fills := c.out
	c.tell(m)
	fills[1].deliver(m)
	require.EqualValues(t, 5001, m.bought)
	fills[0].deliver(m)
	require.EqualValues(t, 5002, m.bought, "the set is bounded")
}

func TestDeleveragingCountsOnceAndOnlyForItsOwnSide(t *testing.T) {
	own, other := exchange.SubaccountId{Owner: "maker"}, exchange.SubaccountId{Owner: "other"}
	record := tracker.New(own, 1)
	event := exchange.EventDeleveraging{Subaccount: own, Counterparty: other, MarketId: 1, Side: exchange.SIDE_BUY, Quantums: 3, Price: exchange.Nanoticks(90)}
	fill, isNew := record.Apply(5, &event)
	require.True(t, isNew)
	require.Equal(t, tracker.Fill{Side: exchange.SIDE_BUY, Quantums: 3, Subticks: 90, Deleveraged: true}, fill)

	theirs, elsewhere := event, event
	theirs.Subaccount, theirs.Counterparty, elsewhere.MarketId = other, own, 2
	for _, ignored := range []*exchange.EventDeleveraging{&event, &theirs, &elsewhere} {
		_, isNew = record.Apply(5, ignored)
		require.False(t, isNew, ignored)
	}
	_, isNew = record.Apply(6, &event)
	require.True(t, isNew, "the same again, in the next block")
}
