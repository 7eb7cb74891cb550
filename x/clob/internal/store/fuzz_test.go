package store

import (
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/testkit/fuzz"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// FuzzKeys reads back the key of any id that could be stored. Keys never come from outside.
func FuzzKeys(f *testing.F) {
	seed := types.OrderId{Subaccount: exchange.SubaccountId{Owner: "owner", Number: 1 << 24}, MarketId: 1<<32 - 1, ClientId: 1 << 63, Kind: types.ORDER_KIND_TWAP, Leg: 256}
	fuzz.Run(f, 2000, [][]byte{must.Get(seed.Marshal())}, func(t *testing.T, data []byte) {
		var id types.OrderId
		if id.Unmarshal(data) != nil || types.OrderKind_name[int32(id.Kind)] == "" {
			return
		}
		id.Subaccount.Owner = sdk.AccAddress(id.Subaccount.Owner).String()
		require.Equal(t, id, readID(appendID(nil, id)))
	})
}
