package node_test

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func testFunds(t *testing.T, c cli) {
	c.text("tx exchange deposit 100usdc --subaccount 1 --from alice")
	c.text("tx exchange withdraw 500000uusdc --subaccount 1 --from alice")
	c.text("tx exchange transfer 0 1 1.5ETH --from alice")
	c.text("tx exchange send alice 0.25usdc --to-subaccount 1 --from bob")
	c.refused("tx exchange withdraw 100usdc --subaccount 1 --from alice", "99.75 USDC")
	c.refused("tx exchange deposit 100usd --from alice", `there is no token "usd"`)
	account := c.json("query exchange subaccount alice 1")
	require.Equal(t, []string{"aeth 1.5 1.5", "uusdc 99.75 99.75"}, account.rows("balances", "denom", "total", "available"))
	require.Empty(t, account.rows("positions"))

	c.refused("tx insurance underwrite ETHUSD 100usdc --from bob", "the nearest are ETH-USD")
	c.refused("tx insurance redeem ETH-USD all --from bob", "you have no such shares")
	c.text("tx insurance create-fund NEW-USD 100usdc --from bob")
	c.text("tx insurance underwrite new-usd 100usdc --from bob")
	c.text("tx insurance underwrite eth-usd 100usdc --from bob")
	c.text("tx insurance redeem ETH-USD 40usdc --from bob")
	require.Equal(t, []string{"ETH-USD 40"}, c.json("query insurance redemptions bob").rows("redemptions", "ticker", "value"))
}

func testLiquidation(t *testing.T, c cli) {
	c.text("tx exchange set-leverage BTC-USD 20 --isolated --from carol")
	c.place("BTC-USD buy 1 20000 --from carol")
	require.Equal(t, "-1000", c.json("tx exchange set-leverage BTC-USD 10 --from carol").get("freed"))
	c.place("BTC-USD sell 1 20000 --from bob")
	c.text("tx exchange increase-margin BTC-USD 100 --from carol")
	require.Equal(t, []string{"BTC-USD 1 20000 2100 17900"},
		c.json("query exchange subaccount carol").rows("positions", "market", "size", "entry_price", "margin", "bankruptcy_price"))
	c.text("tx exchange decrease-margin BTC-USD 100usdc --from carol")
	c.refused("tx exchange liquidate BTC-USD carol --from alice", "not liquidatable")

	// With an empty book the chain cannot close the position itself.
	c.text("tx oracle set-price btc 18500 --from feeder")
	require.Equal(t, []string{"BTC-USD 500"}, c.json("query exchange liquidatable").rows("positions", "market", "equity"))
	c.refused("tx exchange liquidate BTC-USD carol --from alice", "no order near enough")
	closed := c.json("tx exchange liquidate BTC-USD carol --price 18500 --size 1 --from alice")
	require.Equal(t, "liquidated 0.3707 18500 17.144875 17.144875", closed.get("outcome", "size", "price", "liquidator_reward", "fund_reward"))
	require.Equal(t, "1 100017.144875", c.json("query exchange market BTC-USD").get("open_interest", "insurance_fund"))
}
