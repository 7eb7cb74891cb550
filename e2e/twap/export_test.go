package twap_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestImportedTwapCarriesOn(t *testing.T) {
	for name, until := range map[string]func(scene){
		"before a leg's first match": func(scene) {},
		"while a leg rests":          func(s scene) { s.after(time.Second) },
		"between two legs":           func(s scene) { s.after(30 * time.Second) },
		"while the price is stale":   func(s scene) { s.after(30 * time.Second); s.after(time.Hour) },
	} {
		t.Run(name, func(t *testing.T) {
			s := sceneOf(t, tu.NewChain(t, tu.WithPriceAge(10*time.Minute), tu.WithReopenEvery(4)))
			twap := s.alice.Buy(s.btc, "10", "0", tu.Twap(5*time.Minute, 100*time.Second, 10_000), tu.StopLoss("15000"))
			s.MustBlock(s.bob.Tx(s.bob.Sell(s.btc, "4", "20000")), s.alice.Tx(twap))
			s.after(100 * time.Second)
			until(s)

			s.RequireSameAfterImport(func(c *tu.Chain) {
				s := sceneOf(t, c)
				s.after(100*time.Second, s.PriceTx("BTC", "20050"), s.bob.Tx(s.bob.Sell(s.btc, "10", "20100")))
				require.Equal(t, []string{"6@20251"}, s.legs(s.btc))
				s.after(time.Second)
				require.Equal(t, clob.REMOVAL_REASON_FILLED, s.Removal(twap))
				require.Equal(t, "200600", s.btc.FormatQuote(s.Order(twap).FilledValue))
				require.Equal(t, s.btc.Size("10"), s.alice.Orders()[0].Order.Quantums, "the stop-loss")
			})
		})
	}
}
