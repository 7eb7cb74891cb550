package lane_test

import (
	"bytes"
	"runtime"
	"slices"
	"strconv"
	"syscall"
	"testing"
	"time"

	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
)

// vet asks one replica for its vote.
func vet(t testing.TB, c *tu.Chain, txs [][]byte) bool {
	t.Helper()
	res, err := c.App().ProcessProposal(&abci.RequestProcessProposal{Txs: txs, Height: c.Height() + 1, Time: c.Now()})
	require.NoError(t, err)
	return res.IsAccepted()
}

type blockMaker func(b *testing.B, c *tu.Chain, who tu.Trader) [][]byte

func repeated(count int, body func(tu.Trader) []byte) blockMaker {
	return func(b *testing.B, _ *tu.Chain, who tu.Trader) [][]byte {
		body := body(who)
		return times(count, func(i int) []byte { return withBody(b, who, draft{sequence: uint64(i), gas: 20_000_000}, body) })
	}
}

func costly(count int, name string) blockMaker {
	return repeated(count, func(who tu.Trader) []byte { return costlyBodies(who)[name] })
}

func shortTerm(count, each int, amino bool, edit func([]byte) []byte) blockMaker {
	return func(_ *testing.B, c *tu.Chain, who tu.Trader) [][]byte {
		return times(count, func(i int) []byte { return edit(actions(c, who, each, i, amino)) })
	}
}

func sends(count, each int, d draft, edit func([]byte) []byte) blockMaker {
	return func(b *testing.B, _ *tu.Chain, who tu.Trader) [][]byte {
		return times(count, func(i int) []byte {
			d.sequence = uint64(i)
			return edit(d.sign(b, who, slices.Repeat([]sdk.Msg{bankSend(who, who)}, each)...))
		})
	}
}

// BenchmarkWorstBlocks gives what a block costs a validator, which runs it only if it accepts it, and what it
// would cost to run unvetted. No signature has been seen before. Use -benchtime 1x.
func BenchmarkWorstBlocks(b *testing.B) {
	same := slices.Clone[[]byte]
	for _, block := range []struct {
		name string
		make blockMaker
	}{
		{"past/empty", func(*testing.B, *tu.Chain, tu.Trader) [][]byte { return make([][]byte, 1_000_000) }},
		{"past/forged short-term", shortTerm(50_000, 1, false, forged)},
		{"past/forged ordinary", sends(10_000, 1, draft{gas: 50_000}, forged)},
		{"past/digits", costly(2, "a million digits")},
		{"past/empty coins", costly(20, "empty coins")},
		{"past/empty messages", costly(20, "empty messages")},
		{"past/nesting", costly(20, "deep nesting")},
		{"within/short-term", shortTerm(50_000, 1, false, same)},
		{"within/amino short-term", shortTerm(10_000, 1, true, same)},
		{"within/amino batches", shortTerm(33, 1000, true, same)},
		{"within/ordinary", sends(10_000, 1, draft{gas: 50_000}, same)},
		{"within/amino messages", sends(4, 2000, draft{gas: 5_000_000, amino: true}, same)},
		{"within/messages", sends(5, 6500, draft{gas: 12_000_000}, same)},
		{"within/empty coins", repeated(2, func(who tu.Trader) []byte { return sendOf(who, bytes.Repeat(field(3), 460_000)) })},
		{"honest/short-term", shortTerm(20_000, 1, false, same)},
		{"honest/ordinary", sends(2_499, 1, draft{fee: uclob(500)}, same)},
	} {
		b.Run(block.name, func(b *testing.B) {
			for b.Loop() {
				vetting, running := tu.NewChain(b), tu.NewChain(b)
				txs := block.make(b, vetting, vetting.Trader("alice"))
				accepted := 0.0
				measure(b, "vetted", func() {
					if vet(b, vetting, txs) {
						accepted = 1
						finalize(b, vetting, txs)
					}
				})
				b.ReportMetric(accepted, "accepted")
				measure(b, "unvetted", func() { finalize(b, running, txs) })
			}
		})
	}
}

// BenchmarkProposal times a full block of ordinary transactions from 100 payers, all of which CheckTx has seen.
func BenchmarkProposal(b *testing.B) {
	names := make([]string, 100)
	for i := range names {
		names[i] = "payer " + strconv.Itoa(i)
	}
	for b.Loop() {
		c := tu.NewChain(b, tu.WithAccounts(names...))
		txs := times(2_500, func(i int) []byte {
			who := c.Trader(names[i%len(names)])
			tx := draft{sequence: uint64(i / len(names)), fee: uclob(500)}.sign(b, who, bankSend(who, who))
			require.NoError(b, c.CheckTx(tx).Err())
			return tx
		})
		measure(b, "prepare", func() { require.Len(b, prepare(b, c, txs), len(txs)) })
		measure(b, "process", func() { require.True(b, vet(b, c, txs)) })
		measure(b, "finalize", func() { finalize(b, c, txs) })
	}
}

func finalize(b *testing.B, c *tu.Chain, txs [][]byte) {
	_, err := c.App().FinalizeBlock(&abci.RequestFinalizeBlock{Txs: txs, Height: c.Height() + 1, Time: c.Now()})
	require.NoError(b, err)
}

func measure(b *testing.B, name string, work func()) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	start := cpuTime(b)
	work()
	b.ReportMetric(float64((cpuTime(b) - start).Milliseconds()), name+"-cpu-ms")
	runtime.ReadMemStats(&after)
	b.ReportMetric(float64((after.TotalAlloc-before.TotalAlloc)>>20), name+"-MiB")
}

// cpuTime counts all cores, and so depends little on what else the machine does.
func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
