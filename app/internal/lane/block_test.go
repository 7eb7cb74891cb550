package lane_test

import (
	"slices"
	"testing"

	abci "github.com/cometbft/cometbft/abci/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/app/internal/lane"
	"github.com/clobchain/clobchain/x/clob/types"
)

func admitAll(*types.ShortTermTx) error { return nil }

func TestResultsGoBackByIndex(t *testing.T) {
	good := sign(t, false, place(1))
	forged := slices.Clone(good)
	forged[len(forged)-1] ^= 1
	l, state := newLane()
	require.NoError(t, l.Check(state, good, admitAll))

	block := l.Split(state, [][]byte{forged, []byte("junk"), good, nil})
	require.Equal(t, [][]byte{[]byte("junk"), nil}, block.Ordinary)
	require.Len(t, block.Txs, 3)
	block.Txs[1].Result.Err = types.ErrDuplicateTx

	var codes []uint32
	for _, result := range block.Results([]*abci.ExecTxResult{{Code: 101}, {Code: 102}}) {
		codes = append(codes, result.Code)
	}
	require.Equal(t, []uint32{sdkerrors.ErrUnauthorized.ABCICode(), 101, types.ErrDuplicateTx.ABCICode(), 102}, codes)
}

func TestABlockDecodesABoundedNumberOfActionsWhateverCheckTxSaw(t *testing.T) {
	msg := batch(0)
	msg.CancelAllMarketIds = make([]uint32, types.MaxActionsPerTx)
	raw, fit := sign(t, false, msg), lane.MaxBlockActions/types.MaxActionsPerTx
	for _, seen := range []bool{false, true} {
		l, state := newLane()
		if seen {
			require.NoError(t, l.Check(state, raw, admitAll))
		}
		block := l.Split(state, slices.Repeat([][]byte{raw}, fit+1))
		require.Len(t, block.Txs, fit)
		require.Equal(t, types.ErrRateLimited.ABCICode(), block.Results(nil)[fit].Code)
	}
}

// BenchmarkSplit times the app's part of a block whose signatures it has not seen.
func BenchmarkSplit(b *testing.B) {
	for name, size := range map[string]int{"single": 1, "batch100": 100} {
		txs := make([][]byte, 200)
		for i := range txs {
			msg := batch(size)
			msg.Orders[0].Id.ClientId = uint64(i)
			txs[i] = sign(b, false, msg)
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				l, state := newLane()
				require.Len(b, l.Split(state, txs).Txs, len(txs))
			}
			b.ReportMetric(float64(b.N*len(txs)*size)/b.Elapsed().Seconds(), "actions/s")
		})
	}
}

// BenchmarkDecode compares a check of a batch of 100, less the signature, with the SDK's decoder alone.
func BenchmarkDecode(b *testing.B) {
	raw := sign(b, false, batch(100))
	l, state := newLane()
	b.Run("lane", func(b *testing.B) {
		for b.Loop() {
			require.NoError(b, l.Check(state, raw, admitAll))
			l.Forget(raw)
		}
	})
	b.Run("sdk", func(b *testing.B) {
		for b.Loop() {
			_, err := app.GetEncoding().TxConfig.TxDecoder()(raw)
			require.NoError(b, err)
		}
	})
}
