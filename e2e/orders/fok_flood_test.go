package orders_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func withSmallFillCaps() tu.Option {
	return withParams(func(p *clob.Params) { p.MaxFillsPerOrder, p.MaxFillsPerBlock = 10, 40 })
}

// restNineAsks leaves a book that looks ten steps deep to alice, whose own ask is the last.
func (d *desk) restNineAsks() (asks []*clob.MsgPlaceOrder) {
	for range 9 {
		asks = append(asks, d.sell(d.bob, "0.001", "20000"))
	}
	d.block(d.bob.Batch(asks...), d.sell(d.alice, "0.001", "20000"))
	return asks
}

func TestFillOrKillsThatAreUndoneHoldUpNoOtherOrder(t *testing.T) {
	d := newDesk(t, withSmallFillCaps())
	asks := d.restNineAsks()
	var undone []*clob.MsgPlaceOrder
	for range 60 { // more than both budgets together
		undone = append(undone, d.buy(d.alice, "0.01", "20000", tu.FOK, tu.ShortTerm))
	}

	deep, spot := d.buy(d.carol, "0.009", "20000", tu.FOK), d.carol.Buy(d.spot, "1", "2000")
	d.block(d.alice.Batch(undone...), deep, d.bob.Sell(d.spot, "1", "2000"), spot)
	d.requireEnded(spot, executed, clob.REMOVAL_REASON_FILLED)
	d.requireEnded(deep, executed, clob.REMOVAL_REASON_FILLED)
	d.requireEnded(asks[8], executed, clob.REMOVAL_REASON_FILLED)
	d.requireEnded(undone[0], failed, clob.REMOVAL_REASON_FOK_UNFILLED)
	d.requireEnded(undone[1], cancelled, clob.REMOVAL_REASON_FILL_LIMIT)
	require.Len(t, d.alice.Orders(), 1)
}

func TestAfterAFloodAFillOrKillGoesAsDeepAsItsEquityEarns(t *testing.T) {
	d := newDesk(t, withSmallFillCaps(), tu.WithBalance("carol", tu.USDC("79")))
	asks := d.restNineAsks()
	flood := func() *clob.MsgPlaceOrder { return d.buy(d.alice, "0.01", "20000", tu.FOK) }
	four := d.buy(d.carol, "0.004", "20000", tu.FOK)
	d.block(flood(), four)
	d.requireEnded(four, cancelled, clob.REMOVAL_REASON_FILL_LIMIT)
	d.block(flood(), d.buy(d.carol, "0.003", "20000", tu.FOK))
	d.requireMakers(asks[:3]...)
	d.block(d.buy(d.carol, "0.004", "20000", tu.FOK))
	d.requireMakers(asks[3:7]...)
}

func TestABlockUndoesABoundedNumberOfFillsHoweverRichTheSenders(t *testing.T) {
	d := newDesk(t, withSmallFillCaps())
	var asks, floods []clob.OrderMsg
	for range 11 {
		asks = append(asks, d.sell(d.bob, "0.001", "20000"))
	}
	// Each meets ten orders and needs an eleventh: one for the shared budget, and four for the reserve.
	for number := range uint32(5) {
		d.alice.Must(&exchange.MsgDeposit{Sender: d.alice.String(), SubaccountNumber: number, Amount: tu.USDC("1000")})
		floods = append(floods, d.buy(d.alice.Sub(number), "0.011", "20000", tu.FOK))
	}
	d.block(asks...)
	two, one := d.buy(d.carol, "0.002", "20000", tu.FOK), d.buy(d.carol, "0.001", "20000", tu.FOK)
	d.block(append(floods, two, one)...)
	d.requireEnded(floods[0].(*clob.MsgPlaceOrder), cancelled, clob.REMOVAL_REASON_FILL_LIMIT)
	d.requireEnded(two, cancelled, clob.REMOVAL_REASON_FILL_LIMIT)
	d.requireEnded(one, executed, clob.REMOVAL_REASON_FILLED)
}

func TestAnUndoneFillCountsTheOrdersOfThePositionThatItClosed(t *testing.T) {
	d := newDesk(t, withSmallFillCaps())
	d.aliceGoesLong("0.001")
	exits := []*clob.MsgPlaceOrder{d.sell(d.alice, "0.001", "20000")}
	for range 10 {
		exits = append(exits, d.sell(d.alice, "0.001", "18000", tu.Stop("19000"), tu.ReduceOnly))
	}
	d.block(d.alice.Batch(exits...), d.sell(d.carol, "0.001", "20000"))

	first, second := d.buy(d.carol, "0.002", "20000", tu.FOK), d.buy(d.carol, "0.002", "20000", tu.FOK)
	d.block(first, second)
	d.requireEnded(first, failed, clob.REMOVAL_REASON_FOK_UNFILLED)
	d.requireEnded(second, cancelled, clob.REMOVAL_REASON_FILL_LIMIT)
	require.Len(t, d.alice.Orders(), len(exits))

	// One more than the budget, and the fill that would end them is not made.
	d.block(d.sell(d.alice, "0.001", "18000", tu.Stop("19000"), tu.ReduceOnly), first)
	d.requireEnded(first, cancelled, clob.REMOVAL_REASON_FILL_LIMIT)
}
