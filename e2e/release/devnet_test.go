package release_test

import (
	"net"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// offset returns the devnet's --port-offset.
func (h home) offset() string {
	h.t.Helper()
	settings, err := devnet.ReadSettings(h.Home)
	require.NoError(h.t, err)
	return itoa(int64(settings.PortOffset))
}

func TestASimulatedDevnetGoesOn(t *testing.T) {
	begin(t)
	h := releasedDevnet(t, 1)[0]
	// Only "appd devnet" itself writes a home with a simulation.
	offset := h.offset()
	require.NoError(t, os.RemoveAll(h.Home))
	h.StartWith("devnet", "--port-offset", offset, "--block-time", "100ms")
	h.run("tx clob place-order BTC-USD buy 1 15000 --client-id 7 --from alice")
	h.Stop()

	h.current().Launch("devnet")
	height := h.loggedHeight()
	h.requireUpgradedAt(height)
	require.Contains(t, h.run("query clob order alice BTC-USD 7"), "15000")
	api := client.New(h.Conn())
	next := height + clob.ShortTermBlocks // the quotes of the release have expired by then
	await(t, "a simulated trade", func() bool {
		next++
		h.WaitForHeight(next)
		block, err := api.BlockEvents(h.ctx(), next, "")
		require.NoError(t, err)
		for _, event := range block.Events {
			if event.GetFill() != nil {
				return true
			}
		}
		return false
	})
	require.NotContains(t, h.Log(), "has stopped")

	h.Stop()
	h.StartWith("devnet")
	require.Equal(t, 1, strings.Count(h.Log(), "upgrading to"))
}

func TestADevnetThatNeverRanStartsUnderTheNewRules(t *testing.T) {
	begin(t)
	h := releasedDevnet(t, 1)[0].current()
	h.Start()
	h.requireUpgradedAt(1)
	h.Stop()
	h.old().Launch("start")
	h.awaitLog("upgrade handler is missing for v2")
}

func TestADevnetsValidatorsUpgradeTogether(t *testing.T) {
	begin(t)
	for _, command := range []string{"devnet", "start"} {
		t.Run(command, func(t *testing.T) {
			nodes := releasedDevnet(t, 4)
			first, behind := nodes[0], nodes[3]
			for _, h := range nodes {
				h.Launch("start")
			}
			behind.WaitForHeight(2)
			behind.Kill()
			first.run("tx clob place-order BTC-USD buy 1 19000 --from alice")
			first.WaitForHeight(first.WaitForHeight(1) + 2)
			behind.current().refused("start", "must all be stopped first")
			for _, h := range nodes {
				h.Kill()
				h.current()
			}

			first.Launch(command)
			if command == "start" {
				for _, h := range nodes[1:] {
					h.Launch(command)
				}
			}
			height := first.loggedHeight()
			for _, h := range nodes {
				await(t, "the node at "+h.RPC, func() bool { return listens(h.GRPC) })
				h.requireUpgradedAt(height)
			}
			require.Contains(t, first.run("tx clob place-order BTC-USD sell 1 19000 --from bob --node tcp://"+behind.RPC), "filled 1 at 19000")
			behind.awaitHistory(height)
			first.Stop()
		})
	}
}

func listens(address string) bool {
	conn, err := net.Dial("tcp", address)
	return err == nil && conn.Close() == nil
}
