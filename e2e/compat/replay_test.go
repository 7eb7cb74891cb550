// Package compat_test shows that this release opens a recorded state, and replays recorded blocks to the
// same results. "make record" records them again.
package compat_test

import (
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
)

const genesisFile, blocksFile = "testdata/genesis.json", "testdata/blocks.json"

var record = flag.Bool("record", false, "write the genesis and the blocks anew")

// block is what went into a block, and what came of it.
type block struct {
	Time time.Time `json:"time"`
	Txs  [][]byte  `json:"txs"`
	// Effects are what traders see. Consensus is what else validators must agree on.
	Effects   effects   `json:"effects"`
	Consensus consensus `json:"consensus"`
}

type effects struct {
	Codes  []uint32       `json:"codes"`
	Events map[string]int `json:"events"`
	Digest string         `json:"events_sha256"`
}

type consensus struct {
	GasUsed []int64 `json:"gas_used"`
	Replies string  `json:"replies_sha256"`
	AppHash string  `json:"app_hash"`
}

func run(t *testing.T, c *tu.Chain, txs ...[]byte) block {
	t.Helper()
	b := block{Time: c.Now(), Txs: txs, Effects: effects{Events: map[string]int{}}}
	result, replies := c.NextBlock(txs...), sha256.New()
	for _, tx := range result.Txs {
		b.Effects.Codes, b.Consensus.GasUsed = append(b.Effects.Codes, tx.Code), append(b.Consensus.GasUsed, tx.GasUsed)
		replies.Write(tx.Data)
	}
	list, _, _, err := c.App().EventsKeeper.Block(result.Height)
	require.NoError(t, err)
	for _, entry := range list.Entries() {
		b.Effects.Events[entry.Kind]++
	}
	b.Effects.Digest = fmt.Sprintf("%x", sha256.Sum256(list))
	b.Consensus.Replies, b.Consensus.AppHash = fmt.Sprintf("%x", replies.Sum(nil)), fmt.Sprintf("%X", result.AppHash)
	return b
}

func TestRecordedBlocksReplay(t *testing.T) {
	if *record {
		recordChain(t)
	}
	text, err := os.ReadFile(blocksFile)
	require.NoError(t, err)
	var recorded, replayed []block
	require.NoError(t, json.Unmarshal(text, &recorded))
	require.NotEmpty(t, recorded)

	c := tu.ImportChain(t, genesisFile)
	for i, want := range recorded {
		c.SetTime(want.Time)
		replayed = append(replayed, run(t, c, want.Txs...))
		require.Equal(t, want.Effects, replayed[i].Effects, "block %d does something else now: the release needs an upgrade, and make record", c.Height())
	}
	for i, want := range recorded {
		require.Equal(t, want.Consensus, replayed[i].Consensus, "the blocks do the same, with other gas or state: the release needs an upgrade, and make record")
	}
}
