package backing_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/backing"
	st "github.com/clobchain/clobchain/x/internal/state/statetest"
)

var (
	long         = st.Holding{Market: st.BTC, Size: "1", Entry: "20000", Margin: "2000"}
	isolatedLong = st.Holding{Market: st.BTC, Size: "1", Entry: "20000", Margin: "2000", Isolated: true}
	etherLong    = st.Holding{Market: st.ETH, Size: "10", Entry: "2000", Margin: "2000"}
	etherShort   = st.Holding{Market: st.ETH, Size: "-10", Entry: "2000", Margin: "2000"}
)

func TestWithdrawableAndOrderPower(t *testing.T) {
	standard, classic := types.StandardTerms(), types.ClassicTerms()
	for name, test := range map[string]struct {
		terms               types.RiskTerms
		holdings            []st.Holding
		btc, eth, cleared   string
		withdrawable, power string
	}{
		"a loss":                          {standard, []st.Holding{long}, "15000", "2000", "0", "5000", "5000"},
		"a profit":                        {standard, []st.Holding{long}, "24000", "2000", "0", "10000", "14000"},
		"a profit with no weight":         {classic, []st.Holding{long}, "24000", "2000", "0", "10000", "10000"},
		"initial margin at the marks":     {standard, []st.Holding{long, etherShort}, "60000", "6000", "0", "8000", "8000"},
		"a rise that is not cleared":      {standard, []st.Holding{long}, "24000", "2000", "19000", "9000", "9000"},
		"a fall that is not cleared":      {standard, []st.Holding{long}, "19000", "2000", "24000", "9000", "9000"},
		"an isolated debt that stops":     {standard, []st.Holding{isolatedLong}, "15000", "2000", "0", "10000", "10000"},
		"an isolated debt that reaches":   {classic, []st.Holding{isolatedLong}, "15000", "2000", "0", "7000", "7000"},
		"an isolated profit backs no one": {standard, []st.Holding{isolatedLong, etherLong}, "30000", "1500", "0", "5000", "5000"},
	} {
		t.Run(name, func(t *testing.T) {
			e := st.New(t, test.terms)
			e.Prices["BTC"], e.Prices["ETH"] = test.btc, test.eth
			l := e.Open()
			l.EditMarket(l.KnownMarket(st.BTC)).ClearedMark = st.Nanoticks(test.cleared)
			a := st.Give(l, "alice", "10000", test.holdings...)
			room, available := backing.RoomOf(l, a, st.Denom, backing.Cautious), a.Available(st.Denom)
			require.Equal(t, []string{test.withdrawable, test.power}, []string{room.Withdrawable(available).Decimal(6), room.OrderPower(available).Decimal(6)})
		})
	}
}

func TestCrossDebtIsSharedByLosses(t *testing.T) {
	standard, classic := types.StandardTerms(), types.ClassicTerms()
	for name, test := range map[string]struct {
		terms                  types.RiskTerms
		btcCleared, ethCleared string
		staleEther             bool
		want                   map[uint32]string
	}{
		// BTC is at 14,000 and ETH at 1,800, so the debt is 4,000.
		"since the cleared marks":    {standard, "17000", "1900", false, map[uint32]string{st.BTC: "3000", st.ETH: "1000"}},
		"a gain carries none":        {standard, "20000", "1700", false, map[uint32]string{st.BTC: "4000"}},
		"by maintenance margin":      {standard, "14000", "1800", false, map[uint32]string{st.BTC: "1750", st.ETH: "2250"}},
		"and then on what can close": {standard, "14000", "1800", true, map[uint32]string{st.BTC: "4000"}},
		"since the entries":          {classic, "14000", "2000", false, map[uint32]string{st.BTC: "3000", st.ETH: "1000"}},
	} {
		t.Run(name, func(t *testing.T) {
			e := st.New(t, test.terms)
			e.Prices["BTC"], e.Prices["ETH"], e.Stale["ETH"] = "14000", "1800", test.staleEther
			l := e.Open()
			l.EditMarket(l.KnownMarket(st.BTC)).ClearedMark = st.Nanoticks(test.btcCleared)
			l.EditMarket(l.KnownMarket(st.ETH)).ClearedMark = st.Nanoticks(test.ethCleared)
			shares := map[uint32]string{}
			for _, share := range backing.Cross(l, st.Give(l, "alice", "0", long, etherLong), st.Denom).Debts() {
				shares[share.MarketID] = share.Debt.Decimal(6)
			}
			require.Equal(t, test.want, shares)
		})
	}
}

// A new position stands last until its subaccount is written. A node that has read it back must find the same shares.
func TestDebtSharesDoNotDependOnTheOrderOfOpening(t *testing.T) {
	e := st.New(t, types.ClassicTerms())
	e.Prices["BTC"], e.Prices["ETH"] = "16000", "1800"
	l := e.Open()
	want := []backing.Share{{MarketID: st.BTC, Debt: st.USDC("1333.333333")}, {MarketID: st.ETH, Debt: st.USDC("666.666667")}}
	require.ElementsMatch(t, want, backing.Cross(l, st.Give(l, "alice", "0", long, etherLong), st.Denom).Debts())
	require.ElementsMatch(t, want, backing.Cross(l, st.Give(l, "bob", "0", etherLong, long), st.Denom).Debts())
}

func TestTroubleNamesWhoseTurnItTakes(t *testing.T) {
	standard, classic := types.StandardTerms(), types.ClassicTerms()
	for name, test := range map[string]struct {
		terms                   types.RiskTerms
		btc                     string
		stale                   bool
		closeOutIn, liquidateIn uint32
	}{
		"above the close-out level": {standard, "18275", false, 0, st.BTC},
		"below it":                  {standard, "18274", false, st.BTC, st.BTC},
		"bankrupt":                  {standard, "17000", false, st.BTC, 0},
		"bankrupt with no level":    {classic, "17000", false, 0, st.BTC},
		"stale":                     {standard, "17000", true, 0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			e := st.New(t, test.terms)
			e.Prices["BTC"], e.Stale["BTC"] = test.btc, test.stale
			l := e.Open()
			b := backing.Of(l, st.Give(l, "alice", "0", isolatedLong), l.KnownMarket(st.BTC))
			trouble := b.Assess(b.Health())
			require.Equal(t, []uint32{test.closeOutIn, test.liquidateIn}, []uint32{trouble.CloseOutIn, trouble.LiquidateIn})
		})
	}
}
