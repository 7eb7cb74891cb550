package keeper_test

import (
	"context"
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
	"github.com/cosmos/cosmos-sdk/codec/address"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	"github.com/cosmos/cosmos-sdk/runtime"
	sdk "github.com/cosmos/cosmos-sdk/types"
	authkeeper "github.com/cosmos/cosmos-sdk/x/auth/keeper"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	bankkeeper "github.com/cosmos/cosmos-sdk/x/bank/keeper"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/insurance/keeper"
	"github.com/clobchain/clobchain/x/insurance/types"
)

const (
	ticker   = "BTC-USD"
	denom    = "uusdc"
	exchange = "exchange"
	delay    = 14 * 24 * 60 * 60
)

var (
	alice     = sdk.AccAddress("alice_______________")
	bob       = sdk.AccAddress("bob_________________")
	blocked   = sdk.AccAddress("blocked_____________")
	authority = authtypes.NewModuleAddress("gov").String()
	wealth    = math.NewIntWithDecimal(1, 60)
)

func usdc(amount int64) sdk.Coin { return sdk.NewInt64Coin(denom, amount) }

type fixture struct {
	t       *testing.T
	ctx     sdk.Context
	cdc     codec.Codec
	bank    bankkeeper.Keeper
	k       *keeper.Keeper
	msgs    types.MsgServer
	queries types.QueryServer
	onEmit  func(proto.Message)
}

// newBareFixture has a bank with funded accounts, and has not run the module's genesis.
func newBareFixture(t *testing.T) *fixture {
	db, err := dbm.NewDB("state", dbm.PebbleDBBackend, t.TempDir())
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, db.Close()) })
	keys := storetypes.NewKVStoreKeys(authtypes.StoreKey, banktypes.StoreKey, types.StoreKey)
	stores := store.NewCommitMultiStore(db, log.NewNopLogger(), metrics.NewNoOpMetrics())
	for _, key := range keys {
		stores.MountStoreWithDB(key, storetypes.StoreTypeIAVL, nil)
	}
	require.NoError(t, stores.LoadLatestVersion())

	registry := codectypes.NewInterfaceRegistry()
	authtypes.RegisterInterfaces(registry)
	f := &fixture{
		t: t, cdc: codec.NewProtoCodec(registry), onEmit: func(proto.Message) {},
		ctx: sdk.NewContext(stores, cmtproto.Header{Time: time.Unix(1_000_000, 0)}, false, log.NewNopLogger()),
	}
	accounts := authkeeper.NewAccountKeeper(f.cdc, runtime.NewKVStoreService(keys[authtypes.StoreKey]), authtypes.ProtoBaseAccount,
		map[string][]string{types.ModuleName: nil, exchange: {authtypes.Minter}},
		address.NewBech32Codec(sdk.Bech32MainPrefix), sdk.Bech32MainPrefix, authority)
	f.bank = bankkeeper.NewBaseKeeper(f.cdc, runtime.NewKVStoreService(keys[banktypes.StoreKey]), accounts,
		map[string]bool{blocked.String(): true}, authority, log.NewNopLogger())
	f.k = keeper.NewKeeper(f.cdc, runtime.NewKVStoreService(keys[types.StoreKey]),
		keeper.Modules{Accounts: accounts, Bank: f.bank, Events: f}, authority)
	f.msgs, f.queries = keeper.NewMsgServer(f.k), keeper.NewQueryServer(f.k)

	require.NoError(t, f.bank.SetParams(f.ctx, banktypes.DefaultParams()))
	require.NoError(t, f.bank.MintCoins(f.ctx, exchange, sdk.Coins{sdk.NewCoin(denom, wealth.MulRaw(4))}))
	for _, owner := range []sdk.AccAddress{alice, bob, blocked} {
		require.NoError(t, f.bank.SendCoins(f.ctx, authtypes.NewModuleAddress(exchange), owner, sdk.Coins{sdk.NewCoin(denom, wealth)}))
	}
	return f
}

// newFixture has a fund that alice created, and checks the invariants when the test ends.
func newFixture(t *testing.T, first int64) *fixture {
	f := newBareFixture(t)
	require.NoError(t, f.k.InitGenesis(f.ctx, types.DefaultGenesis()))
	_, err := f.msgs.CreateFund(f.ctx, &types.MsgCreateFund{Sender: alice.String(), Ticker: ticker, Amount: usdc(first)})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, f.k.CheckInvariants(f.ctx)) })
	return f
}

func (f *fixture) Emit(ctx context.Context, event proto.Message) error {
	f.onEmit(event)
	return sdk.UnwrapSDKContext(ctx).EventManager().EmitTypedEvent(event)
}

func (f *fixture) count(event proto.Message) (n int) {
	for _, e := range f.ctx.EventManager().Events() {
		if e.Type == proto.MessageName(event) {
			n++
		}
	}
	return n
}

func (f *fixture) underwrite(owner sdk.AccAddress, amount int64) math.Int {
	f.t.Helper()
	res, err := f.msgs.Underwrite(f.ctx, &types.MsgUnderwrite{Sender: owner.String(), Ticker: ticker, Amount: usdc(amount)})
	require.NoError(f.t, err)
	return res.Shares
}

func (f *fixture) request(owner sdk.AccAddress, shares math.Int) error {
	_, err := f.msgs.RequestRedemption(f.ctx, &types.MsgRequestRedemption{Sender: owner.String(), Ticker: ticker, Denom: denom, Shares: shares})
	return err
}

func (f *fixture) holding(owner sdk.AccAddress) types.ValuedHolding {
	f.t.Helper()
	res, err := f.queries.Shares(f.ctx, &types.QuerySharesRequest{Owner: owner.String()})
	require.NoError(f.t, err)
	require.Len(f.t, res.Holdings, 1)
	return res.Holdings[0]
}

func (f *fixture) requestAll(owner sdk.AccAddress) {
	f.t.Helper()
	require.NoError(f.t, f.request(owner, f.holding(owner).Holding.Shares))
}

func (f *fixture) blockAfter(seconds int64) {
	f.ctx = f.ctx.WithBlockTime(f.ctx.BlockTime().Add(time.Duration(seconds) * time.Second))
	f.k.EndBlock(f.ctx)
}

// gain is how far the owner's bank balance has moved since the start.
func (f *fixture) gain(owner sdk.AccAddress) int {
	return int(f.bank.GetBalance(f.ctx, owner, denom).Amount.Sub(wealth).Int64())
}

// sendDirectly gives the module account money that no fund knows of.
func (f *fixture) sendDirectly(amount sdk.Coin) {
	require.NoError(f.t, f.bank.SendCoinsFromModuleToModule(f.ctx, exchange, types.ModuleName, sdk.Coins{amount}))
}
