package watch_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/backing"
	"github.com/clobchain/clobchain/x/internal/state"
	st "github.com/clobchain/clobchain/x/internal/state/statetest"
	"github.com/clobchain/clobchain/x/internal/watch"
)

const traders = 30

// walk changes prices, funding, maintenance ratios and subaccounts at random.
type walk struct {
	*rand.Rand
	*st.Exchange
	prices map[string]int
}

func (w walk) step() *state.Ledger {
	for _, symbol := range []string{"BTC", "ETH"} {
		w.prices[symbol] += w.prices[symbol] * (w.IntN(41) - 20) / 1000
		w.Prices[symbol] = strconv.Itoa(w.prices[symbol])
	}
	l := w.Open()
	m := l.KnownMarket(st.BTC + w.Uint32N(2))
	switch w.IntN(4) {
	case 0:
		s := l.EditMarket(m)
		s.FundingIndex = s.FundingIndex.Add(m.Mark.Nanoticks.Mul(units.New(w.Int64N(21) - 10)).DivFloor(units.New(1000)))
	case 1:
		terms := m.Market
		terms.MaintenanceMarginPpm = units.Ppm(10_000 + w.IntN(39_000))
		l.SetTerms(m, terms)
		l.Flush()
	}
	for range 4 {
		w.trade(l, m)
	}
	return l
}

func (w walk) trade(l *state.Ledger, m *state.Market) {
	a := l.Account(types.SubaccountId{Owner: fmt.Sprint("trader", w.IntN(traders))})
	p := l.EditPosition(a, m)
	if p.Quantums != 0 {
		size := min(p.AbsQuantums(), 1+units.Quantums(w.Uint64N(2*uint64(p.AbsQuantums()))))
		l.AddBalance(a, st.Denom, arith.Close(p, size, m.Value(size, m.Mark.Floor)).DivFloor(units.New(10)))
		return
	}
	size := units.Quantums(1 + w.Uint64N(1<<w.UintN(38)))
	value := m.Value(size, m.Mark.Floor)
	p.Isolated = w.IntN(2) == 0
	arith.Open(p, types.SIDE_BUY+types.Side(w.IntN(2)), size, value, types.MarginCeil(value, 10+w.Uint32N(20)))
}

func summarise(troubles []*backing.Trouble) (lines []string) {
	for _, t := range troubles {
		lines = append(lines, fmt.Sprint(t.ID, t.Equity, t.Stake, t.CloseOutIn, t.LiquidateIn, t.DebtIn(st.BTC), t.DebtIn(st.ETH)))
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func valueEverything(l *state.Ledger) (troubles []*backing.Trouble) {
	for number := range traders {
		a := l.Account(types.SubaccountId{Owner: fmt.Sprint("trader", number)})
		for _, p := range a.Positions {
			b := backing.Of(l, a, l.KnownMarket(p.MarketId))
			if health := b.Health(); p.Quantums != 0 && !health.IsHealthy() {
				troubles = append(troubles, b.Assess(health))
			}
		}
	}
	return troubles
}

func queue(w *watch.Watch, closing types.Side) (owners []string) {
	if w.HasPositions(st.BTC) {
		for a := range w.Queue(st.BTC, closing) {
			owners = append(owners, a.Id.Owner)
		}
	}
	return owners
}

func TestWatchReportsWhatValuingEverythingDoesWheneverItStarted(t *testing.T) {
	found := 0
	for seed := range uint64(20) {
		w := walk{rand.New(rand.NewPCG(seed, 0)), st.New(t, types.StandardTerms()), map[string]int{"BTC": 20_000, "ETH": 2_000}}
		kept := watch.Build(w.Open())
		for step := range 100 {
			w.step().Flush()
			l := w.Open()
			l.RecallMoved()
			l.KnownMarket(st.BTC) // a block's own Ledger has the markets that it changed
			l.KnownMarket(st.ETH)
			kept.Sync(l)

			want, rebuilt := summarise(valueEverything(w.Open())), watch.Build(w.Open())
			require.Equal(t, want, summarise(kept.Troubles()), "seed %d, step %d", seed, step)
			require.Equal(t, want, summarise(rebuilt.Troubles()), "seed %d, step %d", seed, step)
			for _, side := range []types.Side{types.SIDE_BUY, types.SIDE_SELL} {
				require.Equal(t, queue(rebuilt, side), queue(kept, side), "seed %d, step %d", seed, step)
			}
			found += len(want)
		}
	}
	require.Greater(t, found, 1000)
}

func TestQueueHasTheBestEntryFirstAndThenGoesByID(t *testing.T) {
	e := st.New(t, types.StandardTerms())
	l := e.Open()
	for owner, h := range map[string][2]string{
		"a": {"1", "20100"}, "b": {"3", "19900"}, "c": {"2", "19900"}, "d": {"-1", "19900"}, "e": {"-5", "20100"},
	} {
		st.Give(l, owner, "0", st.Holding{Market: st.BTC, Size: h[0], Entry: h[1], Margin: "9000"})
	}
	l.Flush()
	w := watch.Build(l)
	require.Equal(t, []string{"b", "c", "a"}, queue(w, types.SIDE_SELL))
	require.Equal(t, []string{"e", "d"}, queue(w, types.SIDE_BUY))

	c := l.Account(types.SubaccountId{Owner: "c"})
	place, of := w.EndBlock().Place(&l.KnownMarket(st.BTC).Market, c.Id, c.Position(st.BTC))
	require.Equal(t, []int{2, 3}, []int{place, of})
}

func TestOpenInterestValuesAgainOnlyTheDebtsThatReachABalance(t *testing.T) {
	terms := types.ClassicTerms()
	terms.OpenInterestLower, terms.OpenInterestUpper = 100_000, 200_000
	l := st.New(t, terms).Open()
	st.Give(l, "isolated", "1000",
		st.Holding{Market: st.BTC, Size: "1", Entry: "22000", Margin: "1000", Isolated: true},
		st.Holding{Market: st.ETH, Size: "1", Entry: "2000", Margin: "100"})
	cross := st.Give(l, "cross", "0", st.Holding{Market: st.ETH, Size: "1", Entry: "2200", Margin: "100"})
	l.Flush()
	w, crossID := watch.Build(l), backing.Cross(l, cross, st.Denom).ID
	before := w.TroubleOf(crossID)
	require.Equal(t, st.USDC("0"), w.DebtIn(st.BTC), "the balance can pay it all")

	l.EditMarket(l.KnownMarket(st.ETH)).OpenInterestQuantums = st.Size("100").Amount()
	w.Sync(l)
	require.Equal(t, st.USDC("1000"), w.DebtIn(st.BTC), "ETH's initial margin now needs the balance")
	require.Equal(t, st.USDC("100"), w.DebtIn(st.ETH))
	require.Same(t, before, w.TroubleOf(crossID))
}
