package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

// Speed is not judged here: only that the load trades, and that nearly all of it is carried out.
func TestBenchmarksCarryOutTheirLoad(t *testing.T) {
	n := node.New(t)
	for command, sent := range map[string]float64{
		"block --batch 10 --actions 2000 --blocks 3 --resting 1000 --waiting 1000":     6000,
		"block --stateful --actions 300 --blocks 2":                                    600,
		"node --batch 10 --rate 500 --duration 4s --block-time 100ms --subscribers 10": 2000,
	} {
		var result struct {
			Actions, Refused float64
			Fills            *float64
			Messages         int `json:"stream_messages"`
		}
		require.NoError(t, json.Unmarshal([]byte(n.MustRun(append([]string{"bench"}, strings.Fields(command)...)...)), &result))
		require.InDelta(t, sent, result.Actions+result.Refused, sent/2, command)
		require.Less(t, result.Refused, result.Actions/5, command)
		if result.Fills != nil {
			require.Positive(t, *result.Fills, command)
		}
		require.Equal(t, strings.Contains(command, "--subscribers"), result.Messages > 30, command)
	}
}

// The commands themselves fail if the market does not trade on, a calm block liquidates, or an invariant breaks.
func TestCrowdBenchmarksRunToTheirEnd(t *testing.T) {
	n := node.New(t)
	run := func(command string) (figures map[string]float64) {
		out := n.MustRun("bench", command, "--accounts", "1000", "--actions", "1000", "--blocks", "1")
		require.NoError(t, json.Unmarshal([]byte(out), &figures))
		return figures
	}
	crash := run("crash")
	require.Greater(t, crash["closed_positions"], 800.0, "the longs have 1,000 positions, and nine in ten are at 4× or more")
	require.Positive(t, crash["halted_blocks"])
	require.GreaterOrEqual(t, crash["blocks"], crash["halted_blocks"])
	require.InDelta(t, crash["longest_block_ms"]/crash["ordinary_block_ms"], crash["ratio"], 0.01)

	calm := run("calm")
	require.InDelta(t, calm["quiet_many_ms"]/calm["quiet_few_ms"], calm["quiet_ratio"], 0.01)
	require.InDelta(t, calm["full_many_ms"]/calm["full_few_ms"], calm["full_ratio"], 0.01)
}
