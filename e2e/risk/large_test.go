package risk_test

import (
	"testing"
	"time"

	"cosmossdk.io/math"
	"github.com/cosmos/cosmos-sdk/telemetry"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestLargestOrderPassesThroughFundingLiquidationAndSettlement(t *testing.T) {
	_, err := telemetry.New(telemetry.Config{Enabled: true})
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = telemetry.New(telemetry.Config{}) })

	// The size is the last step below 2^62 quantums, and the price is above 2^63 subticks.
	const size, part, margin, wealth = "461168601.8427", "200000000", "46116860184270000000000", "1000000000000000000000000"
	w := newWorld(t, withAlice(margin), tu.WithBalance("bob", tu.USDC(wealth)), tu.WithBalance("dave", tu.USDC(wealth)),
		tu.WithFund("BTC-USD", tu.USDC("0")), withoutChecks())
	number := math.LegacyMustNewDecFromStr
	w.MustBlock(w.PriceTx("BTC", "1000000000000000"), w.alice.Tx(setLeverage(w.alice, w.btc, 10, exchange.MARGIN_MODE_ISOLATED)))
	require.ErrorIs(t, w.bob.Do(w.bob.Sell(w.btc, "461168601.8428", "1000000000000000")).Err(), clob.ErrValueTooLarge)
	w.trade(w.btc, w.alice, w.bob, size, "1000000000000000")

	require.Equal(t, "0.0004166666666666%", w.rateAfter(time.Hour))
	fundingEach := number("4166666666.666")
	require.Equal(t, "1921535841010942554.265438", usd(w.bob.Position(w.btc).UnsettledFunding), "the size times that, rounded down")

	w.fallTo("925000000000000", part)
	payout := number(w.liquidate(w.alice, w.btc)[0].payout)
	exact := number("25000000000000").Sub(fundingEach).Mul(number(part))
	require.True(t, exact.Sub(payout).Abs().LTE(number("0.000001")), "%s, not %s", payout, exact)

	w.SetPrice("BTC", "500000000000000")
	require.Equal(t, exchange.MARKET_STATUS_PAUSED, w.btc.Info().Market.Status, "the chain went on with the rest, which is bankrupt")
	w.NextBlock()
	requireSettled(t, w.btc, exchange.MARKET_STATUS_DEMOLISHED)
	require.Equal(t, []string{"0", "915000000000000000000000", "0"}, []string{w.alice.Total(), w.dave.Total(), fund(w.btc)})
	reward := number(w.carol.Total()).Sub(number("1000000"))
	require.Equal(t, number(wealth).Add(number(margin)).Add(number("85000000000000000000000")).Sub(reward).String(), number(w.bob.Total()).String(),
		"the one winner gets all that the others lost, less the liquidator's reward")
	w.bob.Must(withdraw(w.bob, w.bob.Total()))
}
