package conditional_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestUpdateMovesATrigger(t *testing.T) {
	d := newDesk(t, tu.WithBalance("alice", tu.USDC("4500")))
	limit, market := d.alice.Buy(d.btc, "1", "21000", tu.Stop("21000")), d.alice.Buy(d.btc, "1", "23100", tu.Stop("21000"), tu.AtMarket)
	d.alice.Must(limit, market)
	hash := d.Order(limit).Hash

	require.ErrorContains(t, d.alice.Do(d.moveTrigger(limit, "20000")).Err(), "a trigger of 20000 would fire at once, with BTC-USD at 20000")
	require.ErrorIs(t, d.alice.Do(d.moveTrigger(limit, "20500.5")).Err(), clob.ErrInvalidPrice)
	require.ErrorIs(t, d.alice.Do(d.moveTrigger(market, "22000")).Err(), exchange.ErrInsufficientFunds, "its worst price would be 24,200")
	stranger := d.moveTrigger(limit, "20500")
	stranger.Sender = d.bob.String()
	require.ErrorIs(t, d.bob.Do(stranger).Err(), clob.ErrUnauthorized)
	require.Equal(t, "21000", d.trigger(market))
	require.Equal(t, "4410", d.alice.Held())

	d.alice.Must(d.moveTrigger(limit, "22000"), d.moveTrigger(market, "20500"))
	require.Len(t, tu.Events[*clob.EventOrderUpdate](d.Chain), 2)
	require.Equal(t, hash, d.Order(limit).Hash)
	require.Equal(t, "4355", d.alice.Held(), "the limit stays, and the worst price is 22,550: still 10% past its trigger")

	d.SetPrice("BTC", "21000")
	d.requireFired(market)
	d.SetPrice("BTC", "22000")
	d.requireFired(limit)
	require.ErrorIs(t, d.alice.Do(d.moveTrigger(limit, "23000")).Err(), clob.ErrInvalidTrigger, "it has fired")
	require.ErrorIs(t, d.alice.Do(d.moveTrigger(market, "23000")).Err(), clob.ErrCannotModify, "it has ended")
}

func TestOnlyAFixedTriggerCanBeMoved(t *testing.T) {
	d := newDesk(t)
	plain, trailing := d.alice.Buy(d.btc, "1", "19000"), d.alice.Buy(d.btc, "1", "19000", tu.Trail(10_000))
	d.alice.Must(plain, trailing)
	require.ErrorIs(t, d.alice.Do(d.moveTrigger(plain, "21000")).Err(), clob.ErrInvalidTrigger)
	require.ErrorIs(t, d.alice.Do(d.moveTrigger(trailing, "21000")).Err(), clob.ErrInvalidTrigger)
}

func TestModifiedStopKeepsItsTrigger(t *testing.T) {
	d := newDesk(t)
	stop := d.alice.Sell(d.btc, "1", "19000", tu.Stop("19500"))
	d.alice.Must(stop)
	d.alice.Must(d.moveTrigger(stop, "19400"), d.modifyPrice(stop, "19300"))
	require.Equal(t, "1930", d.alice.Held())
	d.SetPrice("BTC", "19500")
	d.requireFired()
	d.SetPrice("BTC", "19400")
	d.requireFired(stop)

	d.MustBlock(d.PriceTx("BTC", "20000"), d.alice.Tx(d.modifyPrice(stop, "19900")))
	require.Equal(t, []string{"1@19900"}, d.btc.Asks(), "once fired, it does not wait again")
}
