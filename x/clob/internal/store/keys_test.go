package store

import (
	"testing"

	"cosmossdk.io/store/dbadapter"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestATwapsTriggerIsItsTimeAndItsSubordersIDWithNoValue(t *testing.T) {
	db, err := dbm.NewDB("twap", dbm.PebbleDBBackend, t.TempDir())
	require.NoError(t, err)
	defer db.Close()
	s := New(dbadapter.Store{DB: db})

	id := types.OrderId{Subaccount: exchange.SubaccountId{Owner: "alice"}, MarketId: 1, ClientId: 7, Kind: types.ORDER_KIND_TWAP}
	s.PutOrder(&types.OrderState{}, &types.OrderState{
		Order:  types.Order{Id: id, Twap: &types.TwapParameters{DurationSeconds: 300, IntervalSeconds: 60}},
		Status: types.ORDER_STATUS_ACTIVE, Stage: types.ORDER_STAGE_SCHEDULED, RemainingLegs: 4, NextLegTime: 0x0102,
	})

	second := id.Linked(types.ORDER_KIND_TWAP_SUBORDER, 2)
	entries := map[string]string{}
	for key, value := range s.under(byte(TwapLegs)) {
		entries[string(key[1:])] = string(value)
	}
	require.Equal(t, map[string]string{string(appendID([]byte{0, 0, 0, 0, 0, 0, 1, 2}, second)): ""}, entries)
	require.Empty(t, s.DueOrders(TwapLegs, 0x0101, 10))
	require.Equal(t, []types.OrderId{second}, s.DueOrders(TwapLegs, 0x0102, 10))
}
