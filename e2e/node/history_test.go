package node_test

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/testkit/postgres"
	"github.com/clobchain/clobchain/testutil/node"
)

// historyAt returns the reply of a history route, or nil if nothing answers.
func historyAt(rest, route string) (d doc) {
	res, err := http.Get("http://" + rest + "/clobchain/history/v1/" + route)
	if err != nil {
		return nil
	}
	defer res.Body.Close()
	body, _ := io.ReadAll(res.Body)
	_ = json.Unmarshal(body, &d)
	return d
}

// awaitTrades waits until the history at a REST address has exactly these trades in BTC-USD.
func awaitTrades(t *testing.T, rest string, want ...string) {
	t.Helper()
	var got []string
	for deadline := time.Now().Add(time.Minute); len(got) < len(want) && time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		if d := historyAt(rest, "markets/1/trades?pagination.reverse=true"); d["trades"] != nil {
			got = d.rows("trades", "trade_id")
		}
	}
	require.Equal(t, want, got)
}

func TestHistoryInTheNode(t *testing.T) {
	c := cli{node.New(t), t}
	c.Start()
	c.place("BTC-USD sell 1 20000 --from alice")
	c.place("BTC-USD buy 0.25 20000 --from bob")
	c.Restart()
	c.place("BTC-USD buy 0.5 20000 --from bob --short-term")
	awaitTrades(t, c.REST, "1", "2")

	records := must.Get(csv.NewReader(strings.NewReader(c.text("query history fills bob --market btc-usd --since 1h --output csv"))).ReadAll())
	var lines []string
	for _, record := range records {
		lines = append(lines, strings.Join(record[2:11], " "))
	}
	require.Equal(t, []string{
		"market trade_id side price size value fee token maker",
		"BTC-USD 2 buy 20000 0.5 10000 5 USDC false",
		"BTC-USD 1 buy 20000 0.25 5000 2.5 USDC false",
	}, lines)
	require.Equal(t, []string{"short-term 0.5 EXECUTED", "long-term 0.25 EXECUTED"}, c.json("query history orders bob").rows("orders", "kind", "filled", "status"))
	require.Contains(t, [][]string{{"0.75 15000 2"}, {"0.5 10000 1", "0.25 5000 1"}}, // the second if midnight fell between them
		c.json("query history candles BTC-USD --resolution 1d").rows("candles", "volume", "value", "trades"))
	require.Equal(t, "time,height,market,amount,token\n", c.text("query history funding-payments carol --output csv"))
	require.Contains(t, c.Run("query", "history", "trades", "BTC-USD", "--limit", "1").Stderr, "There are more")

	c.refused("query history candles BTC-USD --resolution 2m", "give one of 1m, 5m, 15m, 1h, 4h, 1d")
	c.refused("query history fills bob --since 2030", "give a time such as")

	require.Contains(t, c.text("indexer rewind 0"), "history.db")
	awaitTrades(t, c.REST, "1", "2")
	c.Stop()
	c.refused("query history status", "no node answers gRPC at "+c.GRPC)
}

func TestHistoryInPostgres(t *testing.T) {
	database := postgres.New(t)
	c, ports := cli{node.New(t), t}, must.Get(devnet.Settings{}.WithFreePorts())
	grpcAddress, rest := ports.Address(devnet.GRPCPort), ports.Address(devnet.RESTPort)
	start := func() *node.Program {
		return c.Spawn("indexer", "--postgres", database, "--listen-grpc", grpcAddress, "--listen-rest", rest)
	}
	c.Configure("app.toml", map[string]any{"history.indexer": grpcAddress})
	c.Start()
	indexer := start()
	c.place("BTC-USD sell 1 20000 --from alice")
	c.place("BTC-USD buy 0.25 20000 --from bob")
	awaitTrades(t, rest, "1")

	indexer.Kill()
	c.refused("query history fills bob", "no indexer answers gRPC at "+grpcAddress)
	c.place("BTC-USD buy 0.25 20000 --from bob")
	indexer = start()
	c.Restart()
	c.place("BTC-USD buy 0.25 20000 --from bob")
	awaitTrades(t, c.REST, "1", "2", "3")
	require.Equal(t, historyAt(c.REST, "markets/1/trades")["trades"], historyAt(rest, "markets/1/trades")["trades"])
	require.Equal(t, []string{"3", "2", "1"}, c.json("query history fills bob --indexer "+grpcAddress).rows("fills", "trade_id"))
	require.NoFileExists(t, filepath.Join(c.Home, "data", "history.db"))
	indexer.Stop(os.Interrupt)
}
