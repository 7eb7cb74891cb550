package watch_test

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/clobchain/clobchain/x/exchange/types"
	st "github.com/clobchain/clobchain/x/internal/state/statetest"
	"github.com/clobchain/clobchain/x/internal/watch"
)

// BenchmarkSyncOfABacklog values 60,000 bankrupt backings at a new price, as each block of a crash does.
func BenchmarkSyncOfABacklog(b *testing.B) {
	e := st.New(b, types.StandardTerms())
	l := e.Open()
	w := watch.Build(l)
	for i := range 60_000 {
		holdings := []st.Holding{{Market: st.BTC, Size: "1", Entry: strconv.Itoa(19_900 + i%200), Margin: "2000", Isolated: i%4 < 2}}
		if i%4 == 3 {
			holdings = append(holdings, st.Holding{Market: st.ETH, Size: "10", Entry: "2000", Margin: "2000"})
		}
		st.Give(l, fmt.Sprint("trader", i), "50", holdings...)
	}
	for _, id := range []uint32{st.BTC, st.ETH} {
		m := l.KnownMarket(id)
		l.EditMarket(m).ClearedMark = m.Mark.Nanoticks
	}
	w.Sync(l)
	for i := 0; b.Loop(); i++ {
		e.Prices["BTC"], e.Prices["ETH"] = strconv.Itoa(14_000+i%2), strconv.Itoa(1_400+i%2)
		w.Sync(e.Open())
	}
}
