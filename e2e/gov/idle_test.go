package gov_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"time"

	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// idleTokens make enough pairs for a third of 1,000 markets.
const idleTokens = 19

// idleChain launches markets of the three kinds in turn, and then leaves them alone.
func idleChain(t testing.TB, markets int) desk {
	t.Helper()
	token := func(i int) string { return fmt.Sprint("token", i%idleTokens) }
	var options []tu.Option
	for i := range idleTokens {
		options = append(options, withToken(token(i), "", 0))
	}
	d := newDesk(t, options...)
	var txs [][]byte
	for i := range markets {
		l := d.instant([]exchange.MarketKind{spot, perpetual, future}[i%3])
		l.Ticker = fmt.Sprint("IDLE-", i)
		msgs := []sdk.Msg{d.createFund(l.Ticker, tu.USDC("1"))}
		switch pair := i / 3; l.Kind {
		case spot:
			msgs, l.Oracle, l.DisplayTick, l.DisplayStep = nil, nil, "1", "1"
			l.BaseDenom, l.QuoteDenom = token(pair), token(pair+1+pair/idleTokens)
		case future:
			l.ExpiryTime = d.Now().AddDate(200, 0, 0).Unix()
		default:
		}
		txs = append(txs, d.alice.Tx(append(msgs, l.Msg())...))
	}
	d.MustBlock(txs...)
	return d
}

// emptyBlock commits a block on one replica alone, an hour after the last, so that funding is due in each.
func (d desk) emptyBlock() {
	d.Advance(time.Hour)
	node := d.App()
	_, err := node.FinalizeBlock(&abci.RequestFinalizeBlock{Height: node.LastBlockHeight() + 1, Time: d.Now()})
	require.NoError(d.t, err)
	_, err = node.Commit()
	require.NoError(d.t, err)
}

// storeOperations counts the keys that a block reads, walks over, writes and deletes.
func (d desk) storeOperations() int {
	var trace bytes.Buffer
	d.App().SetCommitMultiStoreTracer(&trace)
	defer d.App().SetCommitMultiStoreTracer(nil)
	d.emptyBlock()
	return bytes.Count(trace.Bytes(), []byte("\n"))
}

func TestIdleMarketsAddNoStoreOperation(t *testing.T) {
	without, with, traded := idleChain(t, 0), idleChain(t, 60), idleChain(t, 0)
	traded.trade(traded.Market("BTC-USD"), "1", "20000")
	for range 3 {
		want := without.storeOperations()
		require.Equal(t, want, with.storeOperations())
		require.Greater(t, traded.storeOperations(), want, "the count sees the exchange's work")
	}
}

func TestPerpetualIsScheduledOnlyWhileItHasPositions(t *testing.T) {
	d := newDesk(t)
	m := d.launch(d.instant(perpetual))
	payments := func() int {
		d.Advance(time.Hour)
		d.MustBlock()
		return len(tu.Events[*exchange.EventFundingRate](d.Chain))
	}
	for range 2 {
		require.Zero(t, payments())
		states := d.App().ExchangeKeeper.ExportGenesis(d.Ctx()).MarketStates
		stored := states[slices.IndexFunc(states, func(s exchange.MarketState) bool { return s.MarketId == m.Id })]
		require.Zero(t, stored.DueTime)
		require.Equal(t, d.Now().Add(time.Hour).Unix(), m.Info().State.DueTime)

		d.trade(m, "1", "150")
		require.Equal(t, []int{1, 1}, []int{payments(), payments()})
		d.MustBlock(d.alice.Tx(d.alice.Sell(m, "1", "150")), d.bob.Tx(d.bob.Buy(m, "1", "150")))
	}
}

// BenchmarkIdleMarkets times an empty block on disk, from FinalizeBlock to the end of Commit.
func BenchmarkIdleMarkets(b *testing.B) {
	for _, markets := range []int{0, 1000} {
		b.Run(fmt.Sprint(markets), func(b *testing.B) {
			d := idleChain(b, markets)
			d.emptyBlock()
			operations := d.storeOperations()
			b.ReportAllocs()
			for b.Loop() {
				d.emptyBlock()
			}
			b.ReportMetric(float64(operations), "store-ops/op")
		})
	}
}
