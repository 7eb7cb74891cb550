package clearing_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

// With a price that never moves, eve sells to herself at 1, and tries to move the short's balance out
// and take the short over above the mark.
func TestSelfTradeFarFromTheMarkCannotEmptyAFund(t *testing.T) {
	noBand := exchange.StandardTerms()
	noBand.BandPpm = 0
	for name, tc := range map[string]struct {
		terms       exchange.RiskTerms
		size, worth string
	}{
		"the band stops the trade":     {exchange.StandardTerms(), "0", "3000000"},
		"no band, and the money stays": {noBand, "-50", "2999999.97"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorldWithFees(t, tu.WithRiskTerms(tc.terms))
			w.trade(w.btc, w.alice, w.bob, "1", "20000")
			short := w.sub(w.eve, 1, "1050600")
			short.Must(lever(short, w.eth, 1, cross), short.Buy(w.eth, "1050000", "1"))
			w.MustBlock(w.eve.Tx(w.eve.Buy(w.btc, "50", "1")), short.Tx(short.Sell(w.btc, "50", "1", tu.IOC)))
			cancelAll := &clob.MsgCancelAll{Sender: short.String(), Subaccount: short.ID}
			require.Error(t, w.eve.Do(cancelAll, move(short, w.eve, "50000"), takeOver(w.eve, short, w.btc, "50", "20600")).Err())
			w.blocks(untilTheChainActs)

			require.Equal(t, tc.size, short.Size(w.btc))
			require.Equal(t, tc.worth, worth(w.eve, short))
			require.Equal(t, "100000", fund(w.btc))
			w.requireTrading(w.btc, "20000")
		})
	}
}

// eve is long and short 500 BTC at 20x. At 19,500 her long has 250,000 left, and goes bankrupt at 19,000.
// Her own bid of 18,915 gets nothing. dave's 5 BTC fill, for a fee of 487.5 that she shares with the fund.
func TestSolventPositionIsNeverTakenOverAtTheFundsCost(t *testing.T) {
	w := newWorldWithFees(t)
	long := w.sub(w.eve, 1, "505000")
	long.Must(lever(long, w.btc, 20, cross), lever(w.eve, w.btc, 20, cross))
	w.trade(w.btc, long, w.eve, "500", "20000")
	long.Must(move(long, w.eve, "4000"))
	w.MustBlock(w.PriceTx("BTC", "19500"), w.dave.Tx(w.dave.Buy(w.btc, "5", "19500")))
	w.eve.Must(takeOver(w.eve, long, w.btc, "500", "18915"))
	w.blocks(1)

	require.Equal(t, "495", long.Size(w.btc))
	require.Equal(t, "100243.75", fund(w.btc))
	require.Equal(t, "2993756.25", worth(w.eve, long))
}

// dave has half of a fund of 200,000. His redemption falls due in the block of a gap that costs the fund 60,000.
func TestRedemptionBearsALossThatIsKnown(t *testing.T) {
	for name, tc := range map[string]struct {
		terms           exchange.RiskTerms
		bankAfterTheGap string
	}{
		"standard: paid after the close-out": {exchange.StandardTerms(), "970000"},
		"classic: held until there is a bid": {exchange.ClassicTerms(), "900000"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, tu.WithRiskTerms(tc.terms))
			w.Advance(30 * time.Minute) // so that no funding falls due with the redemption
			w.dave.Must(&insurance.MsgUnderwrite{Sender: w.dave.String(), Ticker: "BTC-USD", Amount: tu.USDC("100000")})
			w.redeemAll(w.dave)
			w.Advance(redemptionDelay - time.Minute)
			w.crossLong("30000", "15")
			w.Advance(time.Minute)
			w.SetPrice("BTC", "14000")
			w.blocks(untilTheChainActs)
			require.Equal(t, tc.bankAfterTheGap, w.bank(w.dave))

			w.carol.Must(w.carol.Buy(w.btc, "15", "14000"))
			w.blocks(untilTheChainActs)
			require.Equal(t, "970000", w.bank(w.dave))
			require.Equal(t, "70000", fund(w.btc))
		})
	}
}
