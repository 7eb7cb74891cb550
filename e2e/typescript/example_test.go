// Package typescript_test runs examples/typescript against a real node.
package typescript_test

import (
	"context"
	"flag"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
)

const exampleDir = "../../examples/typescript/"

var built = flag.Bool("example", false, "run the example, which must have been built")

func TestMain(m *testing.M) { node.Main(m) }

func TestDocsShowTheExample(t *testing.T) {
	docs, err := os.ReadFile("../../docs/api.md")
	require.NoError(t, err)
	source, err := os.ReadFile(exampleDir + "src/main.ts")
	require.NoError(t, err)
	_, code, found := strings.Cut(string(docs), "```ts\n")
	require.True(t, found)
	code, _, _ = strings.Cut(code, "```")
	require.NotEmpty(t, code)
	require.Contains(t, string(source), code)
}

func TestCosmjsDepositsPlacesAndCancels(t *testing.T) {
	if !*built {
		t.Skip("it needs Node.js: run make test-typescript")
	}
	n := node.New(t, "--block-time", "500ms")
	n.Start()
	key := n.MustRun("keys", "export", "alice", "--unarmored-hex", "--unsafe", "--yes")

	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "node", exampleDir+"dist/main.js")
	cmd.Env = append(os.Environ(), "RPC_URL=http://"+n.RPC, "PRIVATE_KEY="+key)
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, string(out))
	require.Equal(t, `deposited 1000 USDC
placed a stateful order; live orders: 0.05 at 15000
cancelled it; live orders: none
placed a short-term order; live orders: 0.02 at 16000
cancelled it; live orders: none
`, string(out))

	require.Contains(t, n.MustRun("query", "exchange", "subaccount", "alice", "1", "--output", "json"), `"total":"1000","available":"1000"`)
	require.Equal(t, []clob.OrderKind{clob.ORDER_KIND_LONG_TERM, clob.ORDER_KIND_SHORT_TERM}, cancelledKinds(t, n))
}

// cancelledKinds reads the chain's own record, which tells a cancel from an expiry.
func cancelledKinds(t *testing.T, n *node.Node) (kinds []clob.OrderKind) {
	client := events.NewQueryClient(n.Conn())
	for height, last := int64(1), n.WaitForHeight(1); height <= last; height++ {
		block, err := client.BlockEvents(t.Context(), &events.QueryBlockEventsRequest{Height: height})
		require.NoError(t, err)
		for _, event := range block.Events {
			if removed, ok := event.Message().(*clob.EventOrderRemoved); ok && removed.Reason == clob.REMOVAL_REASON_USER_CANCELLED {
				kinds = append(kinds, removed.OrderId.Kind)
			}
		}
	}
	return kinds
}
