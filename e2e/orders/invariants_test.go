package orders_test

import (
	"testing"

	"cosmossdk.io/collections"
	"github.com/cosmos/cosmos-sdk/codec"
	"github.com/cosmos/cosmos-sdk/runtime"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Every other test relies on the invariants, so each must be able to fail.
func TestEachInvariantFindsItsFault(t *testing.T) {
	d := newDesk(t)
	d.aliceGoesLong("1")
	ask := d.bob.Sell(d.spot, "1", "2100")
	d.block(d.alice.Buy(d.spot, "1", "1900"), ask)

	// The keeper has no way to spoil its state, so the test opens the store by its prefixes.
	schema := collections.NewSchemaBuilder(runtime.NewKVStoreService(d.App().StoreKey(exchange.StoreKey)))
	account := collections.PairKeyCodec(collections.StringKey, collections.Uint32Key)
	subaccounts := collections.NewMap(schema, collections.NewPrefix(3), "subaccounts", account, codec.CollValue[exchange.Subaccount](app.GetEncoding().Codec))
	fees := collections.NewMap(schema, collections.NewPrefix(5), "fees", collections.StringKey, sdk.IntValue)
	exposed := collections.NewKeySet(schema, collections.NewPrefix(19), "exposed", account)

	keeper, key, unit := d.App().ExchangeKeeper, collections.Join(d.alice.ID.Owner, d.alice.ID.Number), units.New(1)
	inAlice := func(spoil func(*exchange.Subaccount)) func(sdk.Context) {
		return func(ctx sdk.Context) {
			s := d.alice.Subaccount().Subaccount
			spoil(&s)
			require.NoError(t, subaccounts.Set(ctx, key, s))
		}
	}
	const positions = "positions sum to zero and explain each market's cash"
	for _, fault := range []struct {
		spoil func(sdk.Context)
		fails []string
	}{
		{
			func(ctx sdk.Context) {
				require.NoError(t, fees.Set(ctx, "uusdc", keeper.Fees(ctx).AmountOf("uusdc").AddRaw(1)))
			},
			[]string{"the bank balance equals balances, cash and fees"},
		},
		{inAlice(func(s *exchange.Subaccount) { s.Positions[0].Quantums++ }), []string{positions}},
		{inAlice(func(s *exchange.Subaccount) { s.Positions[0].Margin = s.Positions[0].Margin.Add(unit) }), []string{positions}},
		{
			inAlice(func(s *exchange.Subaccount) { s.Balance("uusdc").Available = s.Available("uusdc").Add(unit) }),
			[]string{"holds and counts equal what live orders need"},
		},
		{
			inAlice(func(s *exchange.Subaccount) {
				b, lost := s.Balance("uusdc"), units.Pow10(13)
				b.Total, b.Available = b.Total.Sub(lost), b.Available.Sub(lost)
			}),
			[]string{"the bank balance equals balances, cash and fees", "each debt has a position behind it, and its market counts it"},
		},
		{inAlice(func(s *exchange.Subaccount) { s.CancelTime = 1 }), []string{"the order indexes agree with the orders"}},
		{
			func(ctx sdk.Context) { require.NoError(t, exposed.Remove(ctx, key)) },
			[]string{"the exchange's indexes agree with its state"},
		},
		{func(ctx sdk.Context) {
			genesis := d.App().ClobKeeper.ExportGenesis(ctx)
			for i := range genesis.Orders {
				if o := &genesis.Orders[i].Order; o.Id == ask.Order.Id {
					o.Subticks = d.spot.Price("1900")
				}
			}
			require.ErrorIs(t, d.App().ClobKeeper.InitGenesis(ctx, genesis), clob.ErrInvalidGenesis)
		}, []string{"the MemClob equals a rebuild", "no book is crossed"}},
	} {
		ctx := d.Ctx()
		fault.spoil(ctx)
		var fails []string
		for _, result := range keeper.CheckInvariants(ctx) {
			if result.Failure != "" {
				fails = append(fails, result.Name)
			}
		}
		require.Equal(t, fault.fails, fails)
	}
}

func TestAnImportThatMakesMoneyIsRefused(t *testing.T) {
	d := newDesk(t)
	keeper, ctx := d.App().ExchangeKeeper, d.Ctx()
	genesis := exchange.DefaultGenesis()
	genesis.Fees = sdk.NewCoins(tu.USDC("0.000001"))

	err := keeper.InitGenesis(ctx, genesis)
	require.ErrorIs(t, err, exchange.ErrInvalidGenesis)
	require.ErrorContains(t, err, "come to 1uusdc")
}
