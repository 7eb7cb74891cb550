package bridge

import (
	sdk "github.com/cosmos/cosmos-sdk/types"
	auth "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/stretchr/testify/require"

	exchange "github.com/clobchain/clobchain/x/exchange/types"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

// Remainders checks, from the chain alone, that the exchange has nothing of any trader's but what a pool's
// shortage keeps there. It returns what the exchange still has, by whose it is.
func (p *Pair) Remainders() map[string]sdk.Coins {
	t, app, ctx := p.t, p.Chain.App(), p.Chain.Ctx()
	state := app.ExchangeKeeper.ExportGenesis(ctx)
	require.Empty(t, state.Claims, "claims are left")
	var stranded sdk.Coins
	for _, s := range state.Subaccounts {
		for _, b := range s.Balances {
			stranded = stranded.Add(sdk.NewCoin(b.Denom, b.Total.Int()))
		}
		require.False(t, s.HasExposure(), "%s has a position left", s.Id.Name())
		require.Zero(t, s.StatefulOrderCount+s.ShortTermOrderCount, "%s has orders left", s.Id.Name())
	}
	require.Equal(t, sdk.Coins(state.Shortages).String(), stranded.String(), "the balances that are left")
	var dust, insured sdk.Coins
	for _, s := range state.MarketStates {
		m, err := app.ExchangeKeeper.Market(ctx, s.MarketId)
		require.NoError(t, err)
		dust = dust.Add(sdk.NewCoin(m.Market.QuoteDenom, s.FundingRemainder.DivFloor(m.Market.NanoDivisor()).Int()))
	}
	funds := app.InsuranceKeeper.ExportGenesis(ctx)
	require.Empty(t, funds.Redemptions, "redemptions are left")
	for _, f := range funds.Funds {
		insured = insured.Add(sdk.NewCoin(f.Denom, f.Balance))
		for _, h := range funds.Holdings {
			require.True(t, h.Owner == cast.Blocked || h.Ticker != f.Ticker || h.Denom != f.Denom || h.Epoch != f.Epoch, "shares are left: %v", h)
		}
	}
	for module, named := range map[string]sdk.Coins{
		exchange.ModuleName: dust.Add(state.Fees...), insurance.ModuleName: insured,
		incentives.ModuleName: nil,
	} {
		require.Equal(t, named.String(), app.BankKeeper.GetAllBalances(ctx, auth.NewModuleAddress(module)).String(), "what %s has left", module)
	}
	return map[string]sdk.Coins{
		"fees not yet paid to stakers": state.Fees, "funding's rounding, owed to insurance funds": dust, "insurance funds": insured,
		"balances that a shortage keeps": stranded,
	}
}
