package node_test

import (
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

func TestTwapAndStopFillAndShowInTheMetrics(t *testing.T) {
	c := cli{node.New(t), t}
	metrics := serveMetrics(t, c.Node)
	c.Start()

	c.place("BTC-USD sell 1 20010 --from bob")
	c.place("BTC-USD buy 1 market --twap-duration 2h --twap-interval 1h --stop-loss 19500 --client-id 1 --from alice")
	twap := c.await("query clob twap alice BTC-USD 1", "0.5 20010 1", "remaining", "average_price", "remaining_legs")
	require.NotEmpty(t, twap["next_leg_time"])

	c.place("BTC-USD buy 1 19400 --from carol")
	c.text("tx oracle set-price BTC-USD 19500 --from feeder")
	c.await("query clob order alice BTC-USD 1 --kind stop-loss", "EXECUTED 0.5 19400", "status", "filled", "average_price")
	c.WaitForHeight(c.WaitForHeight(1) + 1)

	res, err := http.Get(metrics)
	require.NoError(t, err)
	defer res.Body.Close()
	page, err := io.ReadAll(res.Body)
	require.NoError(t, err)
	for _, line := range []string{
		`clobchain_orders_placed_total{kind="twap"} 1`,
		`clobchain_orders_placed_total{kind="conditional"} 1`,
		`clobchain_orders_removed_total{reason="filled"} 2`,
		`clobchain_waiting_orders 1`,
	} {
		require.Contains(t, string(page), "\n"+line+"\n")
	}
	require.Regexp(t, `clobchain_block_step_seconds_count\{step="trigger"\} [1-9]`, string(page))
}

// serveMetrics turns the node's Prometheus page on, at a free loopback port, and returns its URL.
func serveMetrics(t *testing.T, n *node.Node) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	require.NoError(t, listener.Close())
	address, path := listener.Addr().String(), filepath.Join(n.Home, "config", "config.toml")
	config, err := os.ReadFile(path)
	require.NoError(t, err)
	for key, value := range map[string]string{"prometheus": "true", "prometheus_listen_addr": `"` + address + `"`} {
		config = regexp.MustCompile(`(?m)^`+key+` = .*$`).ReplaceAllLiteral(config, []byte(key+" = "+value))
	}
	require.NoError(t, os.WriteFile(path, config, 0o600))
	return "http://" + address + "/metrics"
}
