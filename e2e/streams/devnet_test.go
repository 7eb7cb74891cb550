package streams_test

import (
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/testutil/node"
)

func TestTheDevnetQuotesAroundAPriceThatIsSet(t *testing.T) {
	n := node.New(t)
	// "devnet init" has chosen the ports, but its home has no simulation.
	settings, err := devnet.ReadSettings(n.Home)
	require.NoError(t, err)
	require.NoError(t, os.RemoveAll(n.Home))
	n.StartWith("devnet", "--port-offset", strconv.Itoa(settings.PortOffset), "--block-time", "200ms")
	s := connect(t, n)
	for _, ticker := range []string{"BTC-USD", "ETH-USD", "ETH-USDC"} {
		maker := s.desk(s.direct, "maker", ticker)
		s.await("quotes on "+ticker, func() bool { return len(maker.quotes()) == 20 })
	}
	require.Contains(t, s.Log(), "Prices and quotes are simulated")

	s.MustRun("tx", "oracle", "set-price", "BTC-USD", "19000", "--from", "feeder")
	bob := s.desk(s.direct, "bob", "BTC-USD")
	s.await("a fill near the new price", func() bool {
		report, err := bob.Place(s.ctx, client.Order{Side: client.Buy, Size: "0.5", Price: "19200", TimeInForce: client.FOK, ShortTerm: true})
		return err == nil && report.Filled == "0.5"
	})
	s.Stop()
	require.NotContains(t, s.Log(), "simulated quotes have stopped")
}
