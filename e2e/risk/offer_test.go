package risk_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func (w *world) offer(by, target tu.Trader, size, price string) []byte {
	msg := request(by, target, w.btc)
	msg.Order = &exchange.LiquidatorOrder{SubaccountNumber: by.ID.Number, ClientId: 1, Quantums: w.btc.Size(size), Subticks: w.btc.Price(price)}
	return by.Tx(msg)
}

func TestLiquidatorsOrderTakesWhatTheBookLeaves(t *testing.T) {
	w := newWorld(t)
	w.isolatedLong()
	desk := w.carol.Sub(3)
	w.MustBlock(w.PriceTx("BTC", "18500"), w.dave.Tx(w.dave.Buy(w.btc, "0.3", "18450"), w.dave.Buy(w.btc, "1", "18300")),
		w.carol.Tx(&exchange.MsgSubaccountTransfer{Sender: w.carol.String(), DestinationSubaccountNumber: 3, Amount: tu.USDC("3000")}))

	w.MustBlock(w.offer(desk, w.alice, "1.5", "18400"))
	require.Equal(t, []outcome{{size: "1", payout: "415", reward: "207.5", fundReward: "207.5"}}, w.liquidations())
	require.Equal(t, "0.7", desk.Size(w.btc))
	require.Equal(t, "1919.5", desk.Available(), "less a margin of 1,288, plus the reward")
	require.Empty(t, desk.Orders())
	require.Equal(t, []string{"1@18300"}, w.btc.Bids())
}

func TestLiquidatorsOrderIsCheckedAndNeverRests(t *testing.T) {
	w := newWorld(t, withoutChecks(), tu.WithMarket("BTC-USD", func(m *exchange.Market) { m.MinValue = m.Value(10*m.StepQuantums, 20_000*m.TickSubticks) }))
	w.isolatedLong()
	w.MustBlock(w.PriceTx("BTC", "18500"), w.dave.Tx(w.dave.Sell(w.btc, "1", "18000")))
	block := w.NextBlock(
		w.offer(w.carol, w.alice, "1", "18400.5"),
		w.offer(w.carol, w.alice, "0.50005", "18400"),
		w.offer(w.carol, w.alice, "0.001", "18400"),
		w.offer(w.carol, w.alice, "0", "18400"),
		w.offer(w.carol.Sub(1), w.alice, "1", "18400"),
		w.offer(w.carol, w.alice, "1", "17000"),
	)
	invalid := exchange.ErrInvalidAmount
	for i, want := range []error{invalid, invalid, invalid, invalid, exchange.ErrInsufficientFunds, nil} {
		require.ErrorIs(t, block.Txs[i].Err(), want, "transaction %d", i)
	}
	require.Empty(t, w.liquidations(), "17,000 is too far from the mark")
	require.Empty(t, w.btc.Bids())
	require.Equal(t, "1000000", w.carol.Available())

	// Two offers with one client id, both above dave's ask, which they must not take.
	w.MustBlock(w.offer(w.carol, w.alice, "0.25", "18400"), w.offer(w.carol, w.alice, "0.75", "18400"))
	require.Equal(t, []string{"0", "1"}, []string{w.alice.Size(w.btc), w.carol.Size(w.btc)})
	require.Equal(t, []string{"1@18000"}, w.btc.Asks())
}
