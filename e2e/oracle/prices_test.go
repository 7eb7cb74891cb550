// Package oracle_test follows the validators' price votes through proposals to the markets.
package oracle_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

func TestMedianCountsWithMoreThanTwoThirdsOfTheStake(t *testing.T) {
	n := newNetwork(t)
	require.Empty(t, n.vote("", "", "", "").Txs, "a chain with no validator prices carries no votes")

	n.vote("BTC=100 ETH=5", "BTC=100 ETH=5", "BTC=101", "\xffunreadable")
	require.Equal(t, "100", n.price("BTC"))
	require.Equal(t, "none", n.price("ETH"))
	require.Len(t, tu.EventsAt[*oracle.EventPriceUpdate](n.Chain, n.Height()), 1)

	n.vote("BTC=200", "BTC=200", "", absent)
	require.Equal(t, "100", n.price("BTC"), "those that are absent count in the whole")
	n.vote("BTC=1000000", "BTC=103", "BTC=102", absent)
	require.Equal(t, "103", n.price("BTC"))

	weighted := n.commit("BTC=110", "BTC=111", "BTC=112", "BTC=113")
	weighted.Votes[3].Validator.Power = 4 * power
	n.decide(n.Prepare(weighted))
	require.Equal(t, "113", n.price("BTC"))
	require.Equal(t, "20000", n.Market("BTC-USD").FormatNanoticks(n.Market("BTC-USD").Info().MarkPrice), "the feeders' price is another")
}

func TestMarketFollowsTheValidatorsAndStopsWithoutThem(t *testing.T) {
	n := newNetwork(t, tu.WithoutFees(), tu.WithPriceAge(time.Minute),
		tu.WithMarket("BTC-USD", func(m *exchange.Market) { m.Oracle.Type = oracle.ORACLE_TYPE_VALIDATOR }))
	all := func(vote string) tu.BlockResult { return n.vote(vote, vote, vote, vote) }
	btc, alice, bob := n.Market("BTC-USD"), n.Trader("alice"), n.Trader("bob")
	require.ErrorIs(t, bob.Do(bob.Buy(btc, "1", "19400")).Err(), exchange.ErrStalePrice)

	require.NoError(t, n.CheckTx(alice.Tx(alice.Sell(btc, "1", "19000", tu.Stop("19500")))).Err())
	all("BTC=20000")
	require.NoError(t, n.CheckTx(bob.Tx(bob.Buy(btc, "1", "19400", tu.ShortTerm))).Err())
	require.Len(t, all("BTC=20000").Txs, 2)
	all("BTC=19500")
	n.Advance(time.Minute)
	all("BTC=19500")
	require.Equal(t, "-1", alice.Size(btc))
	require.Empty(t, tu.EventsAt[*oracle.EventPriceUpdate](n.Chain, n.Height()), "the same price only gets a new time")

	n.Advance(time.Minute)
	all("")
	require.Equal(t, "19500", n.price("BTC"))
	n.Advance(time.Second)
	all("")
	require.Equal(t, "19500 stale", n.price("BTC"))
	require.ErrorIs(t, bob.Do(bob.Buy(btc, "1", "19400")).Err(), exchange.ErrStalePrice)
	all("BTC=19500")
	require.Equal(t, "19500", n.price("BTC"))
	require.Len(t, tu.EventsAt[*oracle.EventPriceUpdate](n.Chain, n.Height()), 1)
}

func TestPricesSurviveAnImportAndFollowTheAgeLimit(t *testing.T) {
	n := newNetwork(t)
	n.vote("BTC=100", "BTC=100", "BTC=100", absent)
	n.Advance(time.Hour)
	n = network{n.ExportAndImport(), t}
	require.Equal(t, "100", n.price("BTC"))

	n.MustPass(&oracle.MsgUpdateParams{Authority: app.Authority(), Params: oracle.DefaultParams()})
	require.Equal(t, "100 stale", n.price("BTC"))
	n.vote("BTC=101", "BTC=101", "BTC=101", absent)
	require.Equal(t, "101", n.price("BTC"), "it needs no feeder")
}
