package risk_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestFundingIsSettledFirstOnEveryPath(t *testing.T) {
	for name, test := range map[string]struct {
		touch  func(*world) sdk.Msg
		margin string
	}{
		"more margin": {func(w *world) sdk.Msg { return addMargin(w.alice, w.alice, w.btc, "100") }, "2102.716666"},
		"less margin": {func(w *world) sdk.Msg {
			return &exchange.MsgDecreasePositionMargin{Sender: w.alice.String(), MarketId: w.btc.Id, Amount: tu.USDC("100")}
		}, "1902.716666"},
		"a new leverage": {func(w *world) sdk.Msg { return setLeverage(w.alice, w.btc, 5, exchange.MARGIN_MODE_UNSPECIFIED) }, "4009.6"},
		"a larger position": {func(w *world) sdk.Msg {
			w.bob.Must(w.bob.Sell(w.btc, "1", "20000"))
			return w.alice.Buy(w.btc, "1", "20000")
		}, "4002.716666"},
		"a liquidation that finds no bid": {func(w *world) sdk.Msg {
			w.SetPrice("BTC", "18500")
			return request(w.alice, w.alice, w.btc)
		}, "2002.716666"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, withoutChecks())
			w.alice.Must(setLeverage(w.alice, w.btc, 10, exchange.MARGIN_MODE_ISOLATED))
			w.trade(w.btc, w.alice, w.bob, "1", "20048")
			w.rateAfter(time.Hour)
			w.alice.Must(test.touch(w))
			p := w.alice.Position(w.btc)
			require.Equal(t, []string{"-2.083334"}, w.payments(w.alice))
			require.Equal(t, []string{test.margin, "0"}, []string{usd(p.Margin), usd(p.UnsettledFunding)})
		})
	}
}
