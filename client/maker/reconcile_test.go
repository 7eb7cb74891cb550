package maker

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	auth "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/stream"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// answers stands in for a node's queries, where a real node would have a test wait for a minute.
type answers struct {
	grpc.ClientConnInterface
	info   exchange.MarketInfo
	orders []clob.OrderState
}

func (a *answers) Invoke(_ context.Context, method string, _, reply any, _ ...grpc.CallOption) error {
	switch reply := reply.(type) {
	case *auth.QueryAccountInfoResponse:
		reply.Info = &auth.BaseAccount{}
	case *exchange.QueryMarketsResponse:
		reply.Markets = []exchange.MarketInfo{a.info}
	case *exchange.QueryMarketResponse:
		reply.Market = a.info
	case *clob.QueryOrdersResponse:
		reply.Orders = a.orders
	default:
		return fmt.Errorf("no answer to %s", method)
	}
	return nil
}

// idleMaker has had no price from its stream, so its steps send nothing. The market's price is 20,000.
func idleMaker(t *testing.T, config Config) (*Maker, *answers) {
	t.Helper()
	node := &answers{info: exchange.MarketInfo{
		Market: exchange.Market{Id: 1, Ticker: "A-B", TickSubticks: 4, StepQuantums: 1, MinValue: units.New(1)}, MarkPrice: exchange.Nanoticks(20_000),
	}}
	key := must.Get(client.ParseKey(strings.Repeat("01", 32)))
	trader := must.Get(client.New(node).NewTrader(t.Context(), key, client.TraderOptions{ChainID: "test", GasPrices: "1uclob"}))
	config.Market = "A-B"
	m := must.Get(New(t.Context(), trader, config))
	m.life, m.height, m.reconciled = t.Context(), 1, time.Now()
	return m, node
}

func TestItComparesItsOrdersEachMinuteAndAfterAReconnect(t *testing.T) {
	for name, c := range map[string]struct {
		age                   time.Duration
		reconnected, compares bool
	}{
		"within the minute": {age: 50 * time.Second},
		"after a minute":    {age: 61 * time.Second, compares: true},
		"after a reconnect": {reconnected: true, compares: true},
	} {
		m, node := idleMaker(t, Config{Size: "1"})
		orphan := clob.OrderId{Subaccount: m.trader.Subaccount, MarketId: 1, ClientId: 7, Kind: clob.ORDER_KIND_SHORT_TERM}
		node.orders, m.reconciled = []clob.OrderState{{Order: clob.Order{Id: orphan}}}, time.Now().Add(-c.age)
		m.readSubaccount(client.Update{Update: &stream.Update{Cursor: 2}, Reconnected: c.reconnected})
		m.step()
		require.Equal(t, c.compares, m.reconciling, name)
		if c.compares {
			(<-m.inbox)()
			require.Equal(t, []clob.OrderId{orphan}, m.orders.TakeOrphans(10), name)
		}
	}
}

func TestARefusalThatNewTermsExplainHasItReadThemAtOnce(t *testing.T) {
	for refusal, want := range map[error]bool{
		clob.ErrInvalidPrice: true, clob.ErrInvalidSize: true, clob.ErrValueTooSmall: true, exchange.ErrInsufficientFunds: false,
	} {
		m, _ := idleMaker(t, Config{Size: "1"})
		m.refused(fmt.Errorf("a quote: %w", refusal))
		m.step()
		require.Equal(t, want, m.reconciling, refusal)
	}
}

func TestTheGridFollowsTheMarketsTerms(t *testing.T) {
	for spacing, want := range map[string][]string{
		"":   {"15@19984", "14@19985", "15@19990"},
		"12": {"15@19980", "14@19978", "15@19980"},
	} {
		m, node := idleMaker(t, Config{Size: "15", Spacing: spacing})
		var cause error
		m.quit = func(err error) { cause = err }
		bestBid := func(tick units.Subticks, step units.Quantums, minValue int64) string {
			terms := &node.info.Market
			terms.TickSubticks, terms.StepQuantums, terms.MinValue = tick, step, units.New(minValue)
			m.reconcile()
			(<-m.inbox)()
			q := m.plan.grid.quotes(client.Buy, node.info.MarkPrice, units.New(100))[0]
			return fmt.Sprintf("%d@%d", q.Quantums, q.Subticks)
		}
		require.Equal(t, want, []string{bestBid(4, 1, 1), bestBid(7, 2, 1), bestBid(1, 1, 1)}, "spacing %q", spacing)
		require.NoError(t, cause)

		bestBid(1, 16, 1)
		require.ErrorContains(t, cause, "a quote of 15 is less than the step of A-B, 16")
		bestBid(1, 1, 300_001)
		require.ErrorContains(t, cause, "needs at least 300001")
	}
}
