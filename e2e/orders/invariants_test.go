package orders_test

import (
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/exchange/ledger"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Every other test relies on the invariants, so each must be able to fail.
func TestEachInvariantFindsItsFault(t *testing.T) {
	d := newDesk(t)
	d.aliceGoesLong("1")
	ask := d.bob.Sell(d.spot, "1", "2100")
	d.block(d.alice.Buy(d.spot, "1", "1900"), ask)

	keeper, key, unit := d.App().ExchangeKeeper, ledger.KeyOf(d.alice.ID), units.New(1)
	inAlice := func(spoil func(*exchange.Subaccount)) func(sdk.Context) {
		return func(ctx sdk.Context) {
			s := d.alice.Subaccount().Subaccount
			spoil(&s)
			require.NoError(t, keeper.Store.Subaccounts.Set(ctx, key, s))
		}
	}
	const positions = "positions sum to zero and explain each market's cash"
	for _, fault := range []struct {
		spoil func(sdk.Context)
		fails []string
	}{
		{
			func(ctx sdk.Context) { keeper.Store.SetFee(ctx, "uusdc", keeper.Store.Fee(ctx, "uusdc").Add(unit)) },
			[]string{"the bank balance equals balances, cash and fees"},
		},
		{inAlice(func(s *exchange.Subaccount) { s.Positions[0].Quantums++ }), []string{positions}},
		{inAlice(func(s *exchange.Subaccount) { s.Positions[0].Margin = s.Positions[0].Margin.Add(unit) }), []string{positions}},
		{
			inAlice(func(s *exchange.Subaccount) { s.Balance("uusdc").Available = s.Available("uusdc").Add(unit) }),
			[]string{"holds and counts equal what live orders need"},
		},
		{inAlice(func(s *exchange.Subaccount) { s.CancelTime = 1 }), []string{"the order indexes agree with the orders"}},
		{
			func(ctx sdk.Context) { require.NoError(t, keeper.Store.Exposed.Remove(ctx, key)) },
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
