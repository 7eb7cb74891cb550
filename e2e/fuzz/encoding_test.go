package fuzz_test

import (
	"bytes"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/testkit/fuzz"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
)

func FuzzAmount(f *testing.F) {
	seeds := []string{"0", "-1", "999999999999999999", "-9223372036854775808", strings.Repeat("5", 77), `"12"`}
	fuzz.Run(f, 2000, seeds, func(t *testing.T, data string) {
		var a, again units.Amount
		want, isNumber := new(big.Int).SetString(data, 10)
		if err := a.Unmarshal([]byte(data)); err != nil {
			require.False(t, isNumber && want.BitLen() < 256 && want.String() == data, "%q: %s", data, err)
		} else if data != "" {
			require.Equal(t, want.String(), a.String())
			require.Len(t, a.String(), a.Size())
		}
		if a.UnmarshalJSON([]byte(data)) == nil {
			require.NoError(t, again.UnmarshalJSON(must.Get(a.MarshalJSON())))
			require.Equal(t, a, again)
		}
	})
}

func FuzzOrderHash(f *testing.F) {
	hash := new(clob.Order).Hash(1)
	fuzz.Run(f, 500, [][]byte{hash[:], must.Get(hash.MarshalJSON())}, func(t *testing.T, data []byte) {
		var h, again clob.OrderHash
		if h.Unmarshal(data) == nil && h != again {
			require.Equal(t, data, must.Get(h.Marshal()))
		}
		if h.UnmarshalJSON(data) == nil {
			require.NoError(t, again.UnmarshalJSON(must.Get(h.MarshalJSON())))
			require.Equal(t, h, again)
		}
	})
}

func FuzzEventList(f *testing.F) {
	list := events.List(nil).Append(&clob.EventFill{TradeId: 7, Quantums: 1}).Append(&clob.EventOrderRemoved{Reason: clob.REMOVAL_REASON_SELF_TRADE})
	fuzz.Run(f, 1000, [][]byte{list}, func(t *testing.T, data []byte) {
		var joined []byte
		for _, entry := range events.List(data).Entries() {
			require.True(t, bytes.HasSuffix(entry.Encoded, entry.Body))
			joined = append(joined, entry.Encoded...)
			var event events.Event
			if event.Unmarshal(entry.Encoded) == nil && entry.Kind != "" {
				require.NotNil(t, event.Message(), entry.Kind)
			}
		}
		require.True(t, bytes.HasPrefix(data, joined))
	})
}
