package clearing_test

import (
	"fmt"
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// At 18,250 equity is 250, and the close-out level 273.75.
func TestSolventPositionWithNoBidIsDeleveragedAtItsBankruptcyPrice(t *testing.T) {
	w := newWorld(t)
	long := w.isolatedLong("5000", "1", 10)
	w.SetPrice("BTC", "18500")
	w.blocks(untilTheChainActs)
	require.Equal(t, "1", long.Size(w.btc))

	w.SetPrice("BTC", "18250")
	require.Equal(t, []string{"1 for 18000"}, deleveraged(w, w.btc, long))
	require.Equal(t, "3000", worth(long))
	require.Equal(t, "1002000", w.bob.Total())
	require.Equal(t, "100000", fund(w.btc))
}

func TestFundPaysTheDebtOfAGap(t *testing.T) {
	w := newWorld(t)
	long := w.isolatedLong("5000", "1", 10)
	w.SetPrice("BTC", "17000")

	require.Equal(t, []string{"1 for 17000"}, deleveraged(w, w.btc, long))
	require.Equal(t, "3000", long.Total())
	require.Equal(t, "1003000", w.bob.Total())
	require.Equal(t, "99000", fund(w.btc))
}

// The debt is 50,000 and the fund 1,000. In the block of the gap, bob tries to buy back from himself.
func TestNoWinnerLeavesAheadOfDeleveraging(t *testing.T) {
	w := newWorld(t, tu.WithFund("BTC-USD", tu.USDC("1000")))
	long, quick, slow, helper := w.sub(w.alice, 1, "10000"), w.sub(w.bob, 1, "10000"), w.sub(w.carol, 1, "10000"), w.sub(w.bob, 2, "7000")
	long.Must(lever(long, w.btc, 20, isolated))
	w.trade(w.btc, long, quick, "5", "20000")
	w.trade(w.btc, long, slow, "5", "20000")
	w.MustBlock(w.PriceTx("BTC", "14000"), helper.Tx(helper.Sell(w.btc, "5", "14000")), quick.Tx(quick.Buy(w.btc, "5", "14000", tu.ReduceOnly)),
		w.dave.Tx(request(w.dave, long, w.btc)))

	for _, short := range []tu.Trader{quick, slow} {
		require.Equal(t, []string{"5 for 94500"}, deleveraged(w, w.btc, short))
		require.Equal(t, "15500", short.Total())
	}
	require.Equal(t, "7000", worth(helper))
	require.Equal(t, "0", fund(w.btc))
	w.requireTrading(w.btc, "13999")
}

// Each leg loses 30,000 and carries half of a debt of 20,000. ETH closes first, on an ask that saves 15,000.
func TestWhatOneLegSavesBeyondItsShareLowersTheOthersDebt(t *testing.T) {
	w := newWorld(t)
	hedge := w.hedge(w.alice)
	w.dave.Must(w.dave.Sell(w.eth, "100", "2150"))
	w.prices("17000", "2300")

	require.Equal(t, "0", worth(hedge))
	require.Equal(t, "100000", fund(w.eth))
	require.Equal(t, "95000", fund(w.btc))
}

// Ten longs of 1 BTC each at 2x, 5x, 10x and 20x owe 110,000 at 14,000, where 3 BTC are bid.
func TestCrashUnderFortyLongs(t *testing.T) {
	for name, tc := range map[string]struct{ fund, fundAfter, bought, shortsWorth string }{
		"the fund pays all":  {"200000", "90000", "3", "1240000"},
		"the fund pays half": {"55000", "0", "0", "1185000"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, tu.WithFund("BTC-USD", tu.USDC(tc.fund)))
			leverages := []uint32{2, 5, 10, 20}
			var msgs []sdk.Msg
			for i := range uint32(40) {
				long, leverage := w.alice.Sub(i+1), leverages[i%4]
				mode := []exchange.MarginMode{cross, isolated}[i/20]
				msgs = append(msgs, move(w.alice, long, fmt.Sprint(20_000/leverage)), lever(long, w.btc, leverage, mode), long.Buy(w.btc, "1", "20000"))
			}
			w.MustBlock(w.bob.Tx(w.bob.Sell(w.btc, "40", "20000")), w.bigTx(w.alice, msgs...))
			w.MustBlock(w.PriceTx("BTC", "14000"), w.dave.Tx(w.dave.Buy(w.btc, "3", "14000")))

			for i := range uint32(40) {
				long, size, left := w.alice.Sub(i+1), "0", "0"
				if leverages[i%4] == 2 {
					size, left = "1", "4000"
				}
				require.Equal(t, size, long.Size(w.btc), "long %d", i)
				require.Equal(t, left, worth(long), "long %d", i)
			}
			require.Equal(t, tc.fundAfter, fund(w.btc))
			require.Equal(t, tc.bought, w.dave.Size(w.btc))
			require.Equal(t, tc.shortsWorth, worth(w.bob))
			w.requireTrading(w.btc, "14001")
		})
	}
}

// deleveraged returns what the last block deleveraged of a subaccount, as "size for value".
func deleveraged(w *world, m *tu.Market, t tu.Trader) (trades []string) {
	for _, e := range tu.Events[*exchange.EventDeleveraging](w.Chain) {
		if e.Subaccount == t.ID && e.MarketId == m.Id {
			trades = append(trades, m.FormatQuantums(units.NewUint(uint64(e.Quantums)))+" for "+usd(e.Value))
		}
	}
	return trades
}
