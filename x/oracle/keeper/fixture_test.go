package keeper_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"cosmossdk.io/log"
	"cosmossdk.io/math"
	"cosmossdk.io/store"
	"cosmossdk.io/store/metrics"
	storetypes "cosmossdk.io/store/types"
	cmtproto "github.com/cometbft/cometbft/proto/tendermint/types"
	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/codec"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	"github.com/cosmos/cosmos-sdk/runtime"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/oracle/keeper"
	"github.com/clobchain/clobchain/x/oracle/types"
)

const genesisTime = 1_000_000

var (
	cdc       = codec.NewProtoCodec(codectypes.NewInterfaceRegistry())
	authority = feeder(99)
	dec       = math.LegacyMustNewDecFromStr
)

func feeder(i int) string { return sdk.AccAddress(fmt.Sprintf("feeder%014d", i)).String() }

func withFeeders(n int) types.Params {
	params := types.DefaultParams()
	for i := range n {
		params.Feeders = append(params.Feeders, feeder(i))
	}
	return params
}

type fixture struct {
	t      testing.TB
	ctx    sdk.Context
	k      *keeper.Keeper
	msgs   types.MsgServer
	events []proto.Message
}

func newFixture(t testing.TB, genesis types.GenesisState) *fixture {
	db, err := dbm.NewDB("state", dbm.PebbleDBBackend, t.TempDir())
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, db.Close()) })
	key := storetypes.NewKVStoreKey(types.StoreKey)
	stores := store.NewCommitMultiStore(db, log.NewNopLogger(), metrics.NewNoOpMetrics())
	stores.MountStoreWithDB(key, storetypes.StoreTypeIAVL, nil)
	require.NoError(t, stores.LoadLatestVersion())

	f := &fixture{t: t, ctx: sdk.NewContext(stores.CacheMultiStore(), cmtproto.Header{Time: time.Unix(genesisTime, 0)}, false, log.NewNopLogger())}
	f.k = keeper.NewKeeper(cdc, runtime.NewKVStoreService(key), keeper.Modules{Events: f}, authority)
	f.msgs = keeper.NewMsgServer(f.k)
	require.NoError(t, f.k.InitGenesis(f.ctx, &genesis))
	return f
}

func (f *fixture) now() int64 { return f.ctx.BlockTime().Unix() }

func (f *fixture) setTime(now int64) { f.ctx = f.ctx.WithBlockTime(time.Unix(now, 0)) }

func (f *fixture) Emit(_ context.Context, event proto.Message) error {
	f.events = append(f.events, event)
	return nil
}

func report(from int, symbol, price string) *types.MsgSetPrices {
	return &types.MsgSetPrices{Sender: feeder(from), Prices: []types.SymbolPrice{{Symbol: symbol, Price: dec(price)}}}
}

func (f *fixture) set(from int, symbol, price string) {
	f.t.Helper()
	_, err := f.msgs.SetPrices(f.ctx, report(from, symbol, price))
	require.NoError(f.t, err)
}

func (f *fixture) setParams(params types.Params) {
	f.t.Helper()
	_, err := f.msgs.UpdateParams(f.ctx, &types.MsgUpdateParams{Authority: authority, Params: params})
	require.NoError(f.t, err)
}

func (f *fixture) requirePrice(symbol, want string, stale bool) types.Price {
	f.t.Helper()
	got, err := f.k.Price(f.ctx, types.ORACLE_TYPE_FEEDER, symbol)
	require.NoError(f.t, err)
	require.Equal(f.t, dec(want).String(), got.Price.String())
	require.Equal(f.t, stale, got.Stale)
	return got
}
