package node_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

func TestCloseOutsFromTheCommandLine(t *testing.T) {
	t.Parallel()
	c := cli{node.New(t, "--block-time", "300ms"), t}
	switchOffInterest(t, c.Node)
	c.Start()
	c.text("tx exchange set-leverage BTC-USD 10 --isolated --from alice")
	c.place("BTC-USD buy 1 20000 --from alice")
	c.place("BTC-USD sell 1 20000 --from bob")
	require.Equal(t, []string{"18000 1 1"}, c.json("query exchange subaccount alice").rows("positions", "bankruptcy_price", "deleveraging_place", "deleveraging_queue"))
	require.Contains(t, c.json("query exchange subaccount alice").rows("positions", "close_out_price")[0], "18274.11", "18,000 ÷ (1 − 1.5%)")
	require.Contains(t, c.json("query exchange subaccount bob").rows("balances", "token", "initial_margin", "withdrawable", "order_power"), "USDC 1000 997990 997990")
	c.refused("tx clob place-order BTC-USD buy 1 22001 --from carol", "beyond the market's band: no buy trades or rests more than 10% above the mark")

	c.text("tx oracle set-price BTC-USD 17000 --from feeder")
	c.refused("tx exchange liquidate BTC-USD alice --from carol",
		"a close-out got there first, and closed 1 BTC-USD at 17000, 1 of it by deleveraging, the insurance fund pays 1000 USDC")
	fields := []string{"side", "size", "price", "mark_price", "cost", "closed_out"}
	c.awaitRows("query history deleveragings alice", "deleveragings", []string{"sell 1 17000 17000 0 true"}, fields...)
	c.awaitRows("query history deleveragings bob --market btc-usd", "deleveragings", []string{"buy 1 17000 17000 0 false"}, fields...)
	c.awaitRows("query history liquidations alice", "liquidations", []string{"sell 1 17000 17000 0 true 1 1000"},
		"side", "size", "price", "mark_price", "fee", "close_out", "deleveraged", "fund_paid")
	require.Contains(t, c.text("query history deleveragings bob --output csv"), ",BTC-USD,buy,1,17000,17000,17000,0,false,"+c.Address("alice")+"/0,USDC\n")
	require.Len(t, historyAt(c.REST, "markets/1/deleveragings")["deleveragings"], 2)
	require.Empty(t, c.json("query history covered-debts alice").rows("covered_debts"))
	require.Empty(t, c.json("query exchange shortages").rows("shortages"))
	require.Equal(t, "ACTIVE false 99000", c.json("query exchange market BTC-USD").get("status", "close_outs_only", "insurance_fund"))

	t.Run("a negative balance", func(t *testing.T) { testNegativeBalance(cli{c.Node, t}) })
}

// testNegativeBalance closes the losing leg of a hedge, which the other leg's profit then backs.
func testNegativeBalance(c cli) {
	c.text("tx exchange transfer 0 1 4000usdc --from carol")
	c.text("tx oracle set-price BTC 20000 --from feeder")
	c.place("BTC-USD sell 1 20000 --from bob")
	c.place("BTC-USD-FUT buy 1 20000 --from bob")
	c.place("BTC-USD buy 1 20000 --leverage 20 --subaccount 1 --from carol")
	c.place("BTC-USD-FUT sell 1 20000 --leverage 20 --subaccount 1 --from carol")
	c.text("tx oracle set-price BTC 25000 --from feeder")
	c.place("BTC-USD-FUT sell 1 25000 --from alice")
	c.place("BTC-USD-FUT buy 1 25000 --reduce-only --subaccount 1 --from carol")
	require.Equal(c.t, []string{"-2032.5 -2032.5 3967.5 0"}, c.json("query exchange subaccount carol 1").rows("balances", "total", "available", "equity", "withdrawable"))
	c.refused("tx exchange withdraw 1usdc --subaccount 1 --from carol", "insufficient funds")
	c.text("query exchange invariants")
}
