package clearing_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	st "github.com/clobchain/clobchain/x/internal/state/statetest"
)

func TestWhatAFillLeavesAndWhatItRefuses(t *testing.T) {
	cross := []st.Holding{{Market: st.BTC, Size: "1", Entry: "20000", Margin: "2000"}}
	isolated := []st.Holding{{Market: st.BTC, Size: "1", Entry: "20000", Margin: "2000", Isolated: true}}
	// In each case alice sells. With no balance in want, she is refused.
	for name, test := range map[string]struct {
		holdings                []st.Holding
		balance, mark           string
		size, price, fee        string
		wantBalance, wantMargin string
	}{
		"opening leaves initial margin":         {nil, "2000", "20000", "1", "19000", "0", "100", "1900"},
		"opening too far from the mark":         {nil, "1999", "20000", "1", "19000", "0", "", ""},
		"a cross loss goes to the balance":      {cross, "0", "20000", "0.5", "17000", "0", "-500", "1000"},
		"healthy to unhealthy":                  {cross, "0", "20000", "0.5", "16599", "0", "", ""},
		"unhealthy and no worse":                {cross, "0", "18400", "0.5", "18000", "0", "0", "1000"},
		"unhealthy and worse by the fee":        {cross, "0", "18400", "0.5", "18000", "1", "", ""},
		"closing into a debt":                   {cross, "100", "20000", "1", "17899", "0", "", ""},
		"an isolated fee comes from the payout": {isolated, "0", "20000", "0.5", "20000", "5", "995", "1000"},
		"an isolated loss from the margin":      {isolated, "9000", "20000", "0.5", "17000", "5", "9000", "495"},
		"and never from the balance":            {isolated, "9000", "20000", "1", "18000", "5", "", ""},
		"nor in a flip":                         {isolated, "9000", "18000", "2", "17999", "0", "", ""},
		"a flip with no debt":                   {isolated, "9000", "18000", "2", "18000", "0", "7200", "1800"},
		"a payout ahead of a debt":              {isolated, "0", "17000", "0.5", "18500", "0", "", ""},
	} {
		t.Run(name, func(t *testing.T) {
			e := st.New(t, types.StandardTerms())
			e.Prices["BTC"] = test.mark
			l := e.Open()
			alice, price := st.Give(l, "alice", test.balance, test.holdings...), st.Price(test.price)
			maker := &clearing.Party{Account: st.Give(l, "bob", "1000000"), Side: types.SIDE_BUY, Limit: price}
			taker := &clearing.Party{Account: alice, Side: types.SIDE_SELL, Limit: price, Fee: st.USDC(test.fee)}
			err := l.Try(func() error { return clearing.Trade(l, l.KnownMarket(st.BTC), st.Size(test.size), price, maker, taker) })
			if test.wantBalance == "" {
				require.ErrorIs(t, err, clearing.ErrTakerCannotAfford)
				require.Equal(t, test.balance, alice.Available(st.Denom).Decimal(6))
				return
			}
			require.NoError(t, err)
			require.Equal(t, []string{test.wantBalance, test.wantMargin}, []string{alice.Available(st.Denom).Decimal(6), alice.Position(st.BTC).Margin.Decimal(6)})
		})
	}
}

func TestOutflowNamesWhatStopsIt(t *testing.T) {
	long := st.Holding{Market: st.BTC, Size: "1", Entry: "20000", Margin: "1000"}
	isolated := st.Holding{Market: st.BTC, Size: "1", Entry: "20000", Margin: "1000", Isolated: true}
	for want, test := range map[string]struct {
		holding     st.Holding
		mark, taken string
		stale       bool
	}{
		"has 5000000000uusdc available":                           {long, "30000", "5001", false},
		"unrealised losses leave subaccount 0 with 4000000000":    {long, "19000", "4001", false},
		"debt of an isolated position leaves subaccount 0 with 4": {isolated, "18000", "4001", false},
		"initial margin at the marks leaves subaccount 0 with 45": {st.Holding{Market: st.BTC, Size: "1", Entry: "20000", Margin: "500"}, "20000", "4501", false},
		"backs a position in BTC, whose price is too old":         {long, "20000", "1", true},
	} {
		e := st.New(t, types.ClassicTerms())
		e.Prices["BTC"], e.Stale["BTC"] = test.mark, test.stale
		l := e.Open()
		require.ErrorContains(t, clearing.Debit(l, st.Give(l, "alice", "5000", test.holding), st.Denom, st.USDC(test.taken)), want)
	}
}

func TestModeStaysWhileAClaimIsOwed(t *testing.T) {
	l := st.New(t, types.StandardTerms()).Open()
	alice, m := st.Give(l, "alice", "-500"), l.KnownMarket(st.BTC)
	l.EditClaims(alice, m).Claims = st.USDC("1000")
	_, err := clearing.SetLeverage(l, alice, m, 10, types.MARGIN_MODE_ISOLATED)
	require.ErrorIs(t, err, types.ErrInvalidMarginMode, "the claim would no longer back her balance, and a fund would pay that")
}
