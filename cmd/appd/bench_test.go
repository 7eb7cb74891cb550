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
		"block --batch 10 --actions 2000 --blocks 3 --resting 1000 --waiting 1000": 6000,
		"block --stateful --actions 300 --blocks 2":                                600,
		"node --batch 10 --rate 500 --duration 4s --block-time 100ms":              2000,
	} {
		var result map[string]float64
		require.NoError(t, json.Unmarshal([]byte(n.MustRun(append([]string{"bench"}, strings.Fields(command)...)...)), &result))
		require.InDelta(t, sent, result["actions"]+result["refused"], sent/2, command)
		require.Less(t, result["refused"], result["actions"]/5, command)
		if fills, counted := result["fills"]; counted {
			require.Positive(t, fills, command)
		}
	}
}
