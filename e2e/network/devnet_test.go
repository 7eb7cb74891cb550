package network_test

import (
	"errors"
	"net"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDevnetRunsItsValidatorsAndTakesThemAlong(t *testing.T) {
	nodes := newNetwork(t, 4)
	first := nodes[0]
	require.Contains(t, first.Run("devnet", "--validators", "3").Stderr, "--validators 4")
	for _, end := range []func(){first.Kill, first.Stop} {
		first.Launch("devnet")
		first.reach(1)
		first.run("tx clob place-order BTC-USD buy 1 19000 --from alice")
		height := first.height()
		for _, m := range nodes {
			await(t, "the order at "+m.RPC, func() error {
				_, err := m.api.BlockEvents(m.ctx(), height, "")
				return err
			})
		}
		end()
		for _, m := range nodes {
			await(t, "the end of "+m.RPC, func() error {
				if conn, err := net.Dial("tcp", m.RPC); err == nil {
					return errors.Join(errors.New("it still listens"), conn.Close())
				}
				// The database is the last thing that a node gives up.
				if res := m.Run("export", "--modules-to-export", "oracle"); res.ExitCode != 0 {
					return errors.New(res.Stderr)
				}
				return nil
			})
		}
	}
}
