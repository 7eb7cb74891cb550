package risk_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func requireSettled(t *testing.T, m *tu.Market, status exchange.MarketStatus) {
	t.Helper()
	info := m.Info()
	require.Equal(t, status, info.Market.Status)
	require.Equal(t, exchange.SETTLEMENT_PHASE_DONE, info.State.Settlement.Phase)
	require.Equal(t, []string{"0", "0", "0"}, []string{usd(info.State.OpenInterestQuantums), usd(info.State.Cash), usd(info.State.Claims)})
	require.Empty(t, slices.Concat(m.Book()))
}

func TestLargeMarketSettlesOverSeveralBlocksAndSurvivesExport(t *testing.T) {
	long, short := holding{"1", "20000", "2000"}, holding{"-1", "20000", "2000"}
	w := newWorld(t, withHoldings(long, long, long, long, short, short), tu.WithFund("BTC-USD", tu.USDC("400")), withoutChecks(),
		withParams(func(p *exchange.Params) { p.SettlementStepsPerBlock = 2 }),
		tu.WithMarket("BTC-USD", func(m *exchange.Market) { m.TakerFeePpm = 500 }))
	last := w.dave.Buy(w.btc, "1", "1000")
	w.MustBlock(w.PriceTx("BTC", "17000"), w.dave.Tx(w.dave.Buy(w.btc, "1", "1001", tu.ShortTerm)), w.dave.Tx(last,
		w.dave.Buy(w.btc, "1", "1002"), w.dave.Buy(w.btc, "1", "1000", tu.Take("900")), w.dave.Buy(w.btc, "1", "1000", tu.Take("800"))))
	w.liquidate(w.alice.Sub(1), w.btc)

	block := w.NextBlock(w.PriceTx("BTC", "25000"), w.dave.Tx(tu.Cancel(last)), w.dave.Tx(w.dave.Buy(w.btc, "1", "1000")),
		w.alice.Tx(addMargin(w.alice, w.alice.Sub(1), w.btc, "1")))
	for i, want := range []error{nil, nil, exchange.ErrMarketNotActive, exchange.ErrMarketNotActive} {
		require.ErrorIs(t, block.Txs[i].Err(), want, "transaction %d", i)
	}

	var phases []exchange.SettlementPhase
	for range 10 {
		phase := w.btc.Info().State.Settlement.Phase
		if phase == exchange.SETTLEMENT_PHASE_DONE {
			break
		}
		if slices.Contains(phases, phase) {
			w.NextBlock()
		} else {
			w, phases = w.reimported(), append(phases, phase)
		}
		steps := len(tu.Events[*clob.EventOrderRemoved](w.Chain)) + len(tu.Events[*exchange.EventPositionSettled](w.Chain)) +
			len(tu.Events[*exchange.EventClaimPaid](w.Chain))
		require.LessOrEqual(t, steps, 2)
	}
	require.Len(t, phases, 3, "it was exported in each phase")
	requireSettled(t, w.btc, exchange.MARKET_STATUS_DEMOLISHED)

	// At 17,000 the longs are 4,000 short. The fund pays 400, and profits of 12,000 are cut by 30%. There is no fee.
	require.Equal(t, []string{"4100", "4100"}, []string{w.alice.Sub(5).Total(), w.alice.Sub(6).Total()})
	require.Equal(t, "992200", w.bob.Total(), "he paid 16,000 for the margins, and gets 4,000 and 4,200")
	require.Equal(t, []string{"1000000", "1000000"}, []string{w.dave.Available(), w.alice.Total()})
}
