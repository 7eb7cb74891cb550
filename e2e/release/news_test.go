package release_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// heightOf waits for the first event that matches, and returns its block.
func (h home) heightOf(what string, matches func(*events.Event) bool) (height int64) {
	h.t.Helper()
	api := client.New(h.Conn())
	await(h.t, what, func() bool {
		for latest := h.WaitForHeight(1); height < latest; {
			height++
			block, err := api.BlockEvents(h.ctx(), height, "")
			require.NoError(h.t, err)
			for i := range block.Events {
				if matches(&block.Events[i]) {
					return true
				}
			}
		}
		return false
	})
	return height
}

// The release's programs meet kinds of event, enum values and fields that they do not know.
func TestTheReleasedProgramsSurviveWhatIsNew(t *testing.T) {
	begin(t)
	h := newNodeWithOldClients(t)
	h.script(`
		tx exchange set-leverage BTC-USD 10 --isolated --from alice
		tx clob place-order BTC-USD buy 1 20000 --from alice
		tx clob place-order BTC-USD sell 1 20000 --from bob => filled 1 at 20000
		tx clob place-order ETH-USD buy 1 200 --from carol
	`)
	banded := h.Run(strings.Fields("tx clob place-order ETH-USD sell 1 200 --client-id 9 --from bob")...)
	require.Equal(t, 1, banded.ExitCode, "an order that fills nothing fails: %s", banded.Stdout)
	require.NotContains(t, banded.Stderr, "goroutine")
	removed := h.heightOf("the band", func(e *events.Event) bool {
		return e.GetOrderRemoved() != nil && e.GetOrderRemoved().Reason == clob.REMOVAL_REASON_PRICE_BAND
	})

	// The maker follows bob's subaccount, and so is told that he is deleveraged.
	maker := h.Spawn("maker", "ETH-USD", "--size", "0.1", "--from", "bob")
	liquidator := h.Spawn("liquidator", "--from", "carol")
	quoted := func(price string) func() bool {
		return func() bool {
			return strings.Contains(h.run("query clob book ETH-USD --output json"), `"asks":[{"price":"`+price)
		}
	}
	await(t, "the maker's quotes", quoted("200"))
	h.run("tx oracle set-price BTC-USD 17000 --from feeder")
	deleveraged := h.heightOf("the deleveraging", func(e *events.Event) bool { return e.GetDeleveraging() != nil })
	h.run("tx oracle set-price ETH-USD 2100 --from feeder")
	await(t, "the maker's next quotes", quoted("210"))
	maker.Stop(os.Interrupt)
	liquidator.Stop(os.Interrupt)

	h.awaitHistory(deleveraged)
	h.script(`
		query events ` + itoa(removed) + ` => order_removed
		query events ` + itoa(deleveraged) + ` => liquidation
		query events ` + itoa(deleveraged) + ` --owner bob --output json => "index"
		query clob order bob ETH-USD 9 => ETH-USD
		query history orders bob => ETH-USD
		query history liquidations alice => BTC-USD
		query history settlements bob
		query history fills bob => 20000
		query exchange subaccount bob --output json => "positions":[]
		query exchange liquidatable
		query exchange invariants
	`)
}

// A proposal of the release's carries all parameters that it knows, and none of the new ones.
func TestAReleasedProposalKeepsTheNewParameters(t *testing.T) {
	begin(t)
	h := newNodeWithOldClients(t)
	api := exchange.NewQueryClient(h.Conn())
	params := func() exchange.Params {
		res, err := api.Params(h.ctx(), &exchange.QueryParamsRequest{})
		require.NoError(t, err)
		return res.Params
	}
	want := params()
	want.DefaultLeverage = 5
	h.script(`
		tx exchange update-params default_leverage=5 --propose --from alice
		tx gov vote 1 yes --from feeder
	`)
	await(t, "the proposal", func() bool { return params().DefaultLeverage == want.DefaultLeverage })
	got := params()
	require.Equal(t, want.String(), got.String())
}
