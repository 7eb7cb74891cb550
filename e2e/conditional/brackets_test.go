package conditional_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// brackets names the stop-loss and the take-profit of an order, for Order, Removal and Cancel.
func (d desk) brackets(parent placed) (stopLoss, takeProfit placed) {
	d.t.Helper()
	name := func(leg uint64) placed {
		return &clob.MsgPlaceOrder{Sender: parent.Sender, Order: clob.Order{Id: parent.Order.Id.Linked(clob.ORDER_KIND_CONDITIONAL, leg)}}
	}
	leg := d.Order(parent).BracketLeg
	return name(leg), name(leg + 1)
}

// cover returns a trader's live brackets as "0.4@19000": the open size and the trigger.
func (d desk) cover(owner tu.Trader) (cover []string) {
	d.t.Helper()
	for _, o := range owner.Orders() {
		if o.Order.Id.IsBracket() {
			require.True(d.t, o.Order.ReduceOnly)
			cover = append(cover, d.btc.FormatSize(o.Open())+"@"+d.btc.FormatPrice(o.TriggerSubticks))
		}
	}
	return cover
}

func TestBracketsCoverWhatHasFilledAndOneEndsTheOther(t *testing.T) {
	d := newDesk(t)
	buy := d.alice.Buy(d.btc, "1", "20000", tu.StopLoss("19000"), tu.TakeProfit("21000"))
	d.alice.Must(buy)
	require.Empty(t, d.cover(d.alice))
	d.bob.Must(d.bob.Sell(d.btc, "0.4", "20000"))
	require.Equal(t, []string{"0.4@19000", "0.4@21000"}, d.cover(d.alice))
	require.Equal(t, "1200", d.alice.Held(), "the brackets hold nothing")

	stop, take := d.brackets(buy)
	d.MustBlock(d.PriceTx("BTC", "21000"), d.bob.Tx(d.bob.Buy(d.btc, "0.4", "21000")))
	d.requireFired(take)
	d.MustBlock()
	d.requireEnded(take, clob.ORDER_STATUS_EXECUTED, clob.REMOVAL_REASON_FILLED)
	d.requireEnded(stop, clob.ORDER_STATUS_CANCELLED, clob.REMOVAL_REASON_LINKED_ORDER_ENDED)
	require.Equal(t, "1000400", d.alice.Total())

	d.MustBlock(d.PriceTx("BTC", "20000"), d.bob.Tx(d.bob.Sell(d.btc, "0.1", "20000"), d.bob.Sell(d.btc, "0.2", "20000")))
	require.Equal(t, []string{"0.3@19000", "0.3@21000"}, d.cover(d.alice), "later fills are covered anew")
	d.alice.Must(tu.Cancel(buy))
	require.Len(t, d.cover(d.alice), 2, "they outlive their order")
}

func TestEveryKindOfOrderCarriesBrackets(t *testing.T) {
	d := newDesk(t)
	for i, tc := range []struct {
		kind   tu.OrderOption
		oracle string
	}{
		{tu.IOC, "20000"},
		{tu.FOK, "20000"},
		{tu.PostOnly, "20000"},
		{tu.AtMarket, "20000"},
		{tu.Stop("19990"), "19990"},
		{tu.Take("20010"), "20010"},
		{tu.Trail(100), "19998"},
		{tu.Twap(5*time.Minute, 5*time.Minute, 0), "20000"},
	} {
		seller := d.alice.Sub(uint32(i + 1))
		sell := seller.Sell(d.btc, "1", "20000", tc.kind, tu.StopLoss("21000"), tu.TakeProfit("19000"))
		d.MustBlock(d.bob.Tx(d.bob.Buy(d.btc, "1", "20000")),
			d.alice.Tx(&exchange.MsgSubaccountTransfer{Sender: d.alice.String(), DestinationSubaccountNumber: seller.ID.Number, Amount: tu.USDC("5000")}, sell))
		d.SetPrice("BTC", tc.oracle)
		d.SetPrice("BTC", "20000")
		require.Equal(t, []string{"1@21000", "1@19000"}, d.cover(seller), "kind %d", i)
	}
}

func TestBracketsThatAreRefused(t *testing.T) {
	d := newDesk(t)
	d.buyFromBob(d.alice, "1", "20000")
	for name, tc := range map[string]struct {
		order placed
		want  error
	}{
		"spot":                {d.alice.Buy(d.Market("ETH-USDC"), "1", "2000", tu.StopLoss("1900")), clob.ErrInvalidOrder},
		"short-term":          {d.alice.Buy(d.btc, "1", "20000", tu.ShortTerm, tu.StopLoss("19000")), clob.ErrInvalidOrder},
		"reduce-only":         {d.alice.Sell(d.btc, "1", "20000", tu.ReduceOnly, tu.StopLoss("21000")), clob.ErrInvalidOrder},
		"the wrong way round": {d.alice.Buy(d.btc, "1", "20000", tu.StopLoss("21000"), tu.TakeProfit("19000")), clob.ErrInvalidTrigger},
		"off the tick":        {d.alice.Buy(d.btc, "1", "20000", tu.TakeProfit("21000.5")), clob.ErrInvalidPrice},
	} {
		require.ErrorIs(t, d.alice.Do(tc.order).Err(), tc.want, name)
	}
}

func TestBracketClosesOnlyItsOwnSize(t *testing.T) {
	d := newDesk(t)
	d.buyFromBob(d.alice, "2", "20000")
	stop, take := d.brackets(d.buyFromBob(d.alice, "1", "20000", tu.StopLoss("19000"), tu.TakeProfit("21000")))
	d.MustBlock(d.PriceTx("BTC", "19000"), d.bob.Tx(d.bob.Buy(d.btc, "0.25", "17100"), d.bob.Buy(d.btc, "5", "17099")))
	d.MustBlock()
	d.requireEnded(stop, clob.ORDER_STATUS_CANCELLED, clob.REMOVAL_REASON_IOC_REST)
	require.Equal(t, []string{"0.75@21000"}, d.cover(d.alice), "the stop went 10% past its trigger and no further")

	d.MustBlock(d.PriceTx("BTC", "21000"), d.bob.Tx(d.bob.Buy(d.btc, "5", "21000")))
	d.MustBlock()
	d.requireEnded(take, clob.ORDER_STATUS_EXECUTED, clob.REMOVAL_REASON_FILLED)
	require.Equal(t, "2", d.alice.Size(d.btc))
}

func TestBothBracketsGoWhenThePositionCloses(t *testing.T) {
	d := newDesk(t)
	stop, take := d.brackets(d.buyFromBob(d.alice, "1", "20000", tu.StopLoss("19000"), tu.TakeProfit("21000")))
	// One order closes the long and opens a short, and its own bracket covers only the short.
	d.MustBlock(d.bob.Tx(d.bob.Buy(d.btc, "1.5", "20000")), d.alice.Tx(d.alice.Sell(d.btc, "1.5", "20000", tu.StopLoss("22000"))))
	d.requireEnded(stop, clob.ORDER_STATUS_CANCELLED, clob.REMOVAL_REASON_REDUCE_ONLY)
	d.requireEnded(take, clob.ORDER_STATUS_CANCELLED, clob.REMOVAL_REASON_REDUCE_ONLY)
	require.Equal(t, []string{"0.5@22000"}, d.cover(d.alice))
}

func TestUpdateAddsAndMovesBrackets(t *testing.T) {
	d := newDesk(t)
	buy := d.alice.Buy(d.btc, "1", "20000")
	d.MustBlock(d.alice.Tx(buy), d.bob.Tx(d.bob.Sell(d.btc, "0.4", "20000")))
	update := func(stopLoss, takeProfit string) error {
		terms := d.alice.Buy(d.btc, "1", "20000", tu.StopLoss(stopLoss), tu.TakeProfit(takeProfit)).Order
		return d.alice.Do(&clob.MsgUpdateTriggers{Sender: buy.Sender, OrderId: buy.Order.Id, StopLoss: terms.StopLoss, TakeProfit: terms.TakeProfit}).Err()
	}
	require.NoError(t, update("19000", "21000"))
	require.Equal(t, []string{"0.4@19000", "0.4@21000"}, d.cover(d.alice))
	require.ErrorIs(t, update("20000", "22000"), clob.ErrInvalidTrigger)
	require.ErrorIs(t, update("18000", "20000"), clob.ErrInvalidTrigger)
	require.Equal(t, []string{"0.4@19000", "0.4@21000"}, d.cover(d.alice))
	require.NoError(t, update("19500", "22000"))

	d.alice.Must(d.modifyPrice(buy, "19999"))
	d.bob.Must(d.bob.Sell(d.btc, "0.6", "19999"))
	require.Equal(t, []string{"1@19500", "1@22000"}, d.cover(d.alice), "a modified order keeps its brackets")

	stop, _ := d.brackets(buy)
	d.alice.Must(d.moveTrigger(stop, "19900"))
	d.SetPrice("BTC", "19900")
	d.requireFired(stop)
}
