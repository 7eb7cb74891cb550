package release_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	indexed "github.com/clobchain/clobchain/indexer/types"
)

func TestTheReleasedChainUpgradesByGovernance(t *testing.T) {
	begin(t)
	h := releasedChain(t, 1)[0]
	h.startScene()
	halt := h.WaitForHeight(1) + 50 + lastBlocks
	h.schedule("v2", halt)
	h.Stop()
	h.current().refused("start", "Governance has scheduled it for height "+itoa(halt))

	h.old().Start()
	h.endScene(halt)
	h.awaitLog(`UPGRADE "v2" NEEDED at height: ` + itoa(halt))
	history := h.history(halt - 1)
	h.Stop()
	before := h.export()
	before.requireComplete(t)

	// The release's own way through the settlement is the measure for the others.
	reference := h.clone(t).old()
	reference.Launch("start", "--unsafe-skip-upgrades", itoa(halt))
	imported := h.clone(t).current()
	h.current().refused("start --unsafe-skip-upgrades "+itoa(halt), "the state has not had the upgrade v2")
	require.Equal(t, before.property(), h.export().property(), "the new binary's export of the old state")

	imported.run("genesis validate " + before.path)
	imported.run("comet unsafe-reset-all")
	require.NoError(t, os.Rename(before.path, imported.ConfigFile("genesis.json")))
	for _, chain := range []home{h, imported} {
		chain.runUntil(halt + 1)
		after := chain.export()
		require.Equal(t, before.property(), after.property())
		after.requireMigrated(t)
		chain.requireQueue()
		chain.Launch("start")
	}
	settled := reference.awaitSettlement()
	reference.Kill()
	for _, chain := range []home{h, imported} {
		require.Equal(t, settled, chain.awaitSettlement())
		chain.requireUpgradedAt(halt)
		require.Contains(t, chain.run("tx clob place-order BTC-USD-FUT buy 0.25 10000 --owner alice --from faucet"), "filled 0.25 at 10000")
	}

	h.refused("query exchange markets --height "+itoa(halt-1), "is from before the upgrade v2")
	require.Contains(t, h.run("query bank balances alice --height "+itoa(halt-1)), "uusdc")
	h.run("query exchange markets --height " + itoa(halt))
	later := h.old().history(h.WaitForHeight(1))
	for list, rows := range history {
		require.True(t, strings.HasPrefix(later[list], rows), "%s was:\n%s\nand is:\n%s", list, rows, later[list])
	}
	require.Greater(t, len(later["fills alice"]), len(history["fills alice"]), "the history goes on")

	h.Stop()
	h.Launch("start")
	h.awaitLog("upgrade handler is missing for v2")
}

// requireQueue sells into the three bids, with blocks so slow that the short-term one cannot expire first.
func (h home) requireQueue() {
	h.t.Helper()
	h.Configure("config.toml", map[string]any{"consensus.timeout_commit": "1s"})
	h.Launch("start")
	h.WaitForHeight(1)
	seller := h.trader("faucet")
	desk, err := seller.Desk(h.ctx(), "BTC-USD")
	require.NoError(h.t, err)
	sold, err := desk.Place(h.ctx(), client.Order{Side: client.Sell, Size: "0.25", Price: bidPrice})
	require.NoError(h.t, err)
	block, err := seller.Client().BlockEvents(h.ctx(), sold.Height, "")
	require.NoError(h.t, err)
	var makers []uint64
	for _, event := range block.Events {
		if fill := event.GetFill(); fill != nil {
			makers = append(makers, fill.Maker.OrderId.ClientId)
		}
	}
	require.Equal(h.t, []uint64{firstBid, secondBid, thirdBid}, makers)
	h.Stop()
	h.Configure("config.toml", map[string]any{"consensus.timeout_commit": "50ms"})
}

// history returns some lists as CSV, oldest first, once the node has indexed a height.
func (h home) history(height int64) map[string]string {
	h.t.Helper()
	h.awaitHistory(height)
	lists := map[string]string{}
	for _, list := range []string{"fills alice", "orders bob", "transfers alice --subaccount 1", "trades BTC-USD", "settlements alice --subaccount 1"} {
		lists[list] = h.run("query history " + list + " --all --oldest-first --output csv")
	}
	require.Contains(h.t, lists["fills alice"], "BTC-USD-FUT")
	return lists
}

func (h home) awaitHistory(height int64) {
	h.t.Helper()
	api := indexed.NewQueryClient(h.Conn())
	await(h.t, "the history", func() bool {
		status, err := api.Status(h.ctx(), &indexed.QueryStatusRequest{})
		return err == nil && status.Height >= height
	})
}
