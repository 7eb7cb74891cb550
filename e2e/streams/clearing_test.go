package streams_test

import (
	"context"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/client/maker"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/testutil/node"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestDeleveraging(t *testing.T) {
	start(t, node.New(t)).run("of a maker", testDeleveragedMaker)
}

// testDeleveragedMaker has a maker at a fixed price sell to a trader whom a gap then bankrupts.
func testDeleveragedMaker(s scene) {
	carol, bob := s.desk(s.direct, "carol", "BTC-USD"), s.desk(s.direct, "bob", "BTC-USD")
	var last atomic.Pointer[maker.Status]
	config := maker.Config{
		Market: "BTC-USD", Size: "1", Levels: 1, Spacing: "10", Price: "20000", MaxPosition: "1", StopLimit: patience,
		OnStatus: func(status maker.Status) { last.Store(&status) },
	}
	ctx, stop := context.WithCancel(s.ctx)
	defer stop()
	stopped := make(chan error, 1)
	go func() { stopped <- must.Get(maker.New(s.ctx, carol.trader, config)).Run(ctx) }()
	carol.awaitQuotes("buy 1@19990", "sell 1@20010")
	must.Get(bob.trader.Do(s.ctx, &exchange.MsgSetLeverage{Sender: bob.trader.Address(), MarketId: bob.Market.Id, MarginMode: exchange.MARGIN_MODE_ISOLATED}))
	before := bob.place(client.Order{Side: client.Buy, Size: "1", Price: "20010"}).Height

	s.MustRun("tx", "oracle", "set-price", "BTC-USD", "17000", "--from", "feeder")
	s.await("the deleveraging", func() bool { return !last.Load().Deleveraged.IsZero() })
	status, one := last.Load(), must.Get(carol.Market.ParseSize("1", 0)).Amount()
	require.Equal(s.t, maker.Inventory{Fills: 1, Bought: one, Sold: one, Fees: status.Fees, Deleveraged: one}, status.Inventory)
	require.Equal(s.t, "0", carol.position())

	// Its bid lies beyond the band, and is not sent again in every block.
	carol.awaitQuotes("sell 1@20010")
	s.await("the reason", func() bool { return last.Load().Refusal != nil })
	require.ErrorContains(s.t, last.Load().Refusal, "beyond the band of 10%")
	stop()
	require.NoError(s.t, <-stopped)

	ws := s.socket()
	ws.send(`{"op":"subscribe","topic":"` + carol.trader.Topic() + `","cursor":` + strconv.FormatInt(before, 10) + `}`)
	var told []string
	for height := before; height < status.Height; height++ {
		for _, event := range ws.next("update")["events"].([]any) {
			if fields := event.(map[string]any); fields["type"] == "deleveraging" {
				told = append(told, text(fields["data"]))
			}
		}
	}
	require.Equal(s.t, []string{
		`{"closed_out":false,"cost":"0","counterparty":"` + bob.trader.Address() + `/0","mark_price":"17000","market":"BTC-USD",` +
			`"price":"17000","side":"buy","size":"1","value":"17000"}`,
	}, told, "its own side, and not the other's")
}
