package node_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/pricefeed"
	"github.com/clobchain/clobchain/testutil/node"
)

func TestValidatorVotesForWhatItsSourcesSay(t *testing.T) {
	var price atomic.Int64
	price.Store(20_000)
	mock := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/slow" {
			<-r.Context().Done()
			return
		}
		_, _ = fmt.Fprintf(w, `{"last":"%d","wild":"1"}`, price.Load())
	}))
	t.Cleanup(mock.Close)
	var config string
	for _, source := range [][2]string{{"/a", "last"}, {"/b", "last"}, {"/c", "last"}, {"/a", "wild"}, {"/slow", "last"}} {
		config += fmt.Sprintf("[[source]]\nsymbol = 'BTC'\nurl = '%s'\npath = '%s'\ninterval = '100ms'\n", mock.URL+source[0], source[1])
	}

	c := cli{node.New(t), t}
	c.refused("price-feed", "has no [[source]]")
	require.NoError(t, os.WriteFile(pricefeed.File(c.Home), []byte(config+"timeout = 2"), 0o600))
	c.refused("start", "source 5: timeout")
	require.NoError(t, os.WriteFile(pricefeed.File(c.Home), []byte(config), 0o600))
	require.Regexp(t, `(?s)none: no reply within 2s.*vote +BTC +20000\n`, c.text("price-feed"))

	await := func(want int64) {
		price.Store(want)
		var got string
		for deadline := time.Now().Add(time.Minute); got != fmt.Sprint("BTC ", want) && time.Now().Before(deadline); {
			got = strings.Join(c.json("query oracle prices --oracle-type validator").rows("prices", "symbol", "price"), ",")
		}
		require.Equal(t, fmt.Sprint("BTC ", want), got)
	}
	c.Start()
	await(20_000)
	await(20_100)
	require.Equal(t, "resting", c.place("BTC-USD buy 1 19000 --from alice").get("outcome"))
	require.Contains(t, c.text(fmt.Sprint("query txs --query tx.height=", c.WaitForHeight(1)-1)), "BlockPriceVotes")

	c.Stop()
	exported := c.text("export")
	c.text("comet unsafe-reset-all")
	require.NoError(t, os.WriteFile(filepath.Join(c.Home, "config", "genesis.json"), []byte(exported), 0o600))
	c.Start()
	await(20_200)
}
