package network_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

var everyNode = []int{0, 1, 2, 3}

func allBut(index int) []int { return slices.Delete(slices.Clone(everyNode), index, index+1) }

func TestFaults(t *testing.T) {
	nodes, random := newNetwork(t, 4), newRandom(t)
	links := nodes.relay(t)
	for _, m := range nodes {
		m.Configure("app.toml", map[string]any{"state-sync.snapshot-interval": snapshotInterval, "state-sync.snapshot-keep-recent": 0})
	}
	nodes.start()
	orders := nodes.startFlow(t, random)
	recovered := func(fault string) {
		nodes.advance(1)
		orders.awaitOrders(everyNode...)
		nodes.requireAgreement(t)
		t.Logf("%s: all agree at height %d", fault, nodes[0].height())
	}
	recovered("no fault")

	kills := 8
	if testing.Short() {
		kills = 1
	}
	for range kills {
		victim := random.IntN(len(nodes))
		time.Sleep(time.Duration(random.Int64N(int64(time.Second))))
		nodes[victim].Kill()
		orders.awaitOrders(allBut(victim)...)
		nodes[victim].Launch("start")
		recovered(fmt.Sprint("SIGKILL of node ", victim))
	}

	nodes[2].Stop()
	nodes[3].Kill()
	nodes[:2].requireHalt(t)
	nodes[2].Launch("start")
	nodes[3].Launch("start")
	recovered("two stopped")

	partition(links, 2)
	nodes.requireHalt(t)
	partition(links, 0)
	recovered("two against two")

	if !testing.Short() {
		partition(links, 1)
		orders.awaitOrders(allBut(0)...)
		nodes[:1].requireHalt(t)
		partition(links, 0)
		recovered("one against three")
	}

	nodes[1].Stop()
	require.Contains(t, nodes[1].run("rollback"), "Rolled back state to height")
	nodes[1].Launch("start")
	recovered("a rollback")

	joiner, snapshot := nodes.join(t)
	all := append(network{nodes[0]}, joiner)
	all.requireAgreement(t)
	all.requireSameEvents(t, snapshot+1, all.advance(1))
	joiner.requireShortTermOrdersFrom(nodes[0], snapshot)

	orders.finish(nodes)
	append(nodes, joiner).requireAgreement(t)
}

// requireHalt shows that nodes without a quorum stand still. On a slow machine it only proves less.
func (nodes network) requireHalt(t *testing.T) {
	t.Helper()
	// The votes for the block after the newest stored one may have arrived already.
	var most int64
	for _, m := range nodes {
		status, err := m.rpc.Status(m.ctx())
		require.NoError(t, err)
		most = max(most, status.SyncInfo.LatestBlockHeight+2)
	}
	time.Sleep(4 * time.Second)
	for _, m := range nodes {
		require.LessOrEqual(t, m.height(), most, "%s went on without a quorum", m.RPC)
	}
}
