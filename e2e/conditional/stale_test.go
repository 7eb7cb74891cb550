package conditional_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestOrderPlacedWithoutAPriceWaitsForOne(t *testing.T) {
	d := newDesk(t, tu.WithPriceAge(time.Minute))
	stop := func(trigger string, options ...tu.OrderOption) placed {
		return d.alice.Sell(d.btc, "1", "25000", append(options, tu.Stop(trigger))...)
	}
	d.Advance(time.Minute)
	older := stop("19600")
	d.carol.Must(d.carol.Buy(d.btc, "1", "15000"))
	d.alice.Must(older)
	require.Equal(t, clob.ORDER_STATUS_ACTIVE, d.Order(older).Status, "a price of exactly the limit's age is fresh")

	d.Advance(time.Second)
	pending := d.bob.Buy(d.btc, "1", "20000", tu.Stop("19000"))
	d.bob.Must(pending)
	require.Equal(t, clob.ORDER_STATUS_PENDING_PRICE, d.Order(pending).Status, "though the last price meets it")
	require.True(t, tu.Events[*clob.EventConditionalOrderPlaced](d.Chain)[0].PendingPrice)
	require.Equal(t, "2000", d.bob.Held())
	err := d.bob.Do(tu.Cancel(pending)).Err()
	require.ErrorIs(t, err, clob.ErrPendingPrice)
	require.ErrorContains(t, err, "cancel-all")
	require.ErrorIs(t, d.bob.Do(d.moveTrigger(pending, "22000")).Err(), clob.ErrPendingPrice)
	d.bob.Must(cancelAll(d.bob))
	d.requireEnded(pending, clob.ORDER_STATUS_CANCELLED, clob.REMOVAL_REASON_USER_CANCELLED)
	require.Equal(t, "0", d.bob.Held())

	met, unmet, expires := stop("19600"), stop("19000"), stop("19600", tu.GoodFor(time.Second))
	trailing := d.alice.Sell(d.btc, "1", "25000", tu.Trail(100_000))
	d.alice.Must(met, unmet, expires, trailing)
	d.Advance(time.Second)
	d.SetPrice("BTC", "19500")
	d.requireEnded(expires, clob.ORDER_STATUS_CANCELLED, clob.REMOVAL_REASON_EXPIRED)
	require.Len(t, tu.Events[*clob.EventOrderActivated](d.Chain), 3)
	d.requireFired(older, met)
	require.Equal(t, clob.ORDER_STATUS_ACTIVE, d.Order(unmet).Status)
	require.Equal(t, "17550", d.trigger(trailing), "it trails from the first price that it sees")
	require.ErrorIs(t, d.alice.Do(d.moveTrigger(unmet, "19500")).Err(), clob.ErrInvalidTrigger)
	d.alice.Must(tu.Cancel(unmet))
}

func TestOnlyAPendingOrderSkipsTheCheckAtTheMark(t *testing.T) {
	d := newDesk(t, tu.WithPriceAge(time.Minute), tu.WithBalance("alice", tu.USDC("4000")))
	d.buyFromBob(d.alice, "1", "20000")
	d.SetPrice("BTC", "19999")
	buy := func(price string) error { return d.alice.Do(d.alice.Buy(d.btc, "1", price, tu.Stop("21000"))).Err() }
	require.ErrorIs(t, buy("20000"), exchange.ErrInsufficientFunds, "2,000 is available, less a loss of 1")
	d.Advance(time.Hour)
	require.ErrorIs(t, buy("20001"), exchange.ErrInsufficientFunds)
	require.NoError(t, buy("20000"))
}

func TestNothingMovesAfterAnOutageUntilAPriceComes(t *testing.T) {
	d := newDesk(t, tu.WithPriceAge(time.Minute), withStepCap(1), tu.WithBalance("carol", tu.USDC("2000")))
	eth := d.Market("ETH-USD")
	d.buyFromBob(d.carol, "1", "20000")
	stop := func() placed { return d.alice.Sell(d.btc, "0.1", "18000", tu.Stop("19000"), tu.AtMarket) }
	fired, due, resting := stop(), stop(), d.alice.Buy(d.btc, "1", "10000")
	ethStop := d.alice.Sell(eth, "1", "1800", tu.Stop("1900"), tu.AtMarket)
	d.MustBlock(d.bob.Tx(d.bob.Buy(d.btc, "2", "18500"), d.bob.Buy(eth, "1", "1890")), d.alice.Tx(fired, due, resting, ethStop))
	// The last block leaves one stop to match, one to fire and carol to liquidate.
	d.SetPrice("BTC", "18500")
	d.requireFired(fired)
	require.True(t, d.carol.Position(d.btc).Liquidatable)

	d.Advance(8 * time.Hour)
	block := d.NextBlock(
		d.alice.Tx(tu.Cancel(resting), &exchange.MsgDeposit{Sender: d.alice.String(), Amount: tu.USDC("5")}),
		d.alice.Tx(d.alice.Sell(d.btc, "1", "18500")),
		d.alice.Tx(d.alice.Sell(d.btc, "1", "18500", tu.ShortTerm)),
		d.bob.Tx(&exchange.MsgLiquidatePosition{Sender: d.bob.String(), Subaccount: d.carol.ID, MarketId: d.btc.Id}),
		d.bob.Tx(&exchange.MsgWithdraw{Sender: d.bob.String(), Amount: tu.USDC("1")}),
	)
	require.NoError(t, block.Txs[0].Err())
	for i, tx := range block.Txs[1:] {
		require.ErrorIs(t, tx.Err(), exchange.ErrStalePrice, "transaction %d", i+1)
	}
	d.requireFired()
	require.Equal(t, "1000005", d.alice.Total())

	d.SetPrice("ETH", "1900")
	d.requireFired(ethStop)
	d.MustBlock()
	require.Equal(t, "-1", d.alice.Size(eth))
	d.MustBlock()
	require.Equal(t, []string{"2@18500"}, d.btc.Bids(), "nothing has traded in BTC")
	require.Equal(t, clob.ORDER_STAGE_UNTRIGGERED, d.Order(due).Stage)

	d.SetPrice("BTC", "18500")
	d.requireFired(due)
	for range 3 {
		d.MustBlock()
	}
	require.Equal(t, "-0.2", d.alice.Size(d.btc))
	require.Equal(t, "0", d.carol.Size(d.btc))
}

func TestProposerLeavesNewOrdersOutOfTheFirstBlockAfterAnOutage(t *testing.T) {
	d := newDesk(t, tu.WithPriceAge(time.Minute))
	resting := d.alice.Buy(d.btc, "1", "20000")
	d.alice.Must(resting)
	d.SetProposerAhead(8 * time.Hour)
	// By the block's old time the price is fresh, so this stop would fire at once and trade.
	block := d.ProposeBlock(
		d.bob.Tx(d.bob.Sell(d.btc, "1", "20000", tu.Stop("20000"))),
		d.carol.Tx(d.carol.Sell(d.btc, "1", "0", tu.Twap(5*time.Minute, time.Minute, 0))),
		d.alice.Tx(tu.Cancel(resting)),
	)
	require.Len(t, block.Txs, 1)
	require.Equal(t, clob.REMOVAL_REASON_USER_CANCELLED, d.Removal(resting))
}
