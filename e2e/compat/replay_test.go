// Package compat_test shows that this release opens the state that each release recorded, keeps its
// names, and replays the blocks that were recorded under the same rules. "make record" records the next release.
package compat_test

import (
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/testkit/records"
	tu "github.com/clobchain/clobchain/testutil"
)

const genesisFile, blocksFile = "genesis.json", "blocks.json"

var record = flag.Bool("record", false, "record the names, the genesis and the blocks of the next release")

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

func readBlocks(t *testing.T, dir string) (blocks []block) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(records.Read(t, filepath.Join(dir, blocksFile))), &blocks))
	require.NotEmpty(t, blocks)
	return blocks
}

// split sorts the recorded releases into those from before the latest upgrade, and those with today's rules.
func split(all records.Records) (older, current []string) {
	var dirs []string
	for _, path := range all.Binding(blocksFile, *record) {
		dirs = append(dirs, filepath.Dir(path))
	}
	last := slices.IndexFunc(dirs, func(dir string) bool { return filepath.Base(dir) == app.LatestUpgrade().Previous })
	return dirs[:last+1], dirs[last+1:]
}

func TestRecordedBlocksReplay(t *testing.T) {
	all := records.Open(t, "testdata")
	_, dirs := split(all)
	// Recording every time shows that "make record" still works, before a release depends on it.
	fresh := filepath.Join(t.TempDir(), "fresh")
	if *record {
		fresh = all.Next
	}
	recordChain(t, fresh)
	for _, dir := range append(dirs, fresh) {
		advice := "the release needs an upgrade"
		if dir == all.Next {
			advice = "if that is meant, and belongs to the release's upgrade, run make record"
		}
		t.Run(filepath.Base(dir), func(t *testing.T) { replay(t, dir, advice) })
	}
}

func replay(t *testing.T, dir, advice string) {
	recorded := readBlocks(t, dir)
	c := tu.ImportChain(t, filepath.Join(dir, genesisFile))
	var replayed []block
	for i, want := range recorded {
		c.SetTime(want.Time)
		replayed = append(replayed, run(t, c, want.Txs...))
		require.Equal(t, want.Effects, replayed[i].Effects, "block %d does something else now: %s", c.Height(), advice)
	}
	for i, want := range recorded {
		require.Equal(t, want.Consensus, replayed[i].Consensus, "the blocks do the same, with other gas or state: %s", advice)
	}
}

// An earlier release's blocks give other results now. Its genesis must still start a chain, on which its
// clients' signed transactions are taken or refused as they were.
func TestEarlierReleasesImport(t *testing.T) {
	older, _ := split(records.Open(t, "testdata"))
	require.NotEmpty(t, older)
	for _, dir := range older {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			c := tu.ImportChain(t, filepath.Join(dir, genesisFile))
			for _, want := range readBlocks(t, dir) {
				c.SetTime(want.Time)
				require.Equal(t, want.Effects.Codes, run(t, c, want.Txs...).Effects.Codes, "block %d", c.Height())
			}
		})
	}
}
