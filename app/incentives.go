package app

import (
	stakingtypes "github.com/cosmos/cosmos-sdk/x/staking/types"

	exchangekeeper "github.com/clobchain/clobchain/x/exchange/keeper"
	incentiveskeeper "github.com/clobchain/clobchain/x/incentives/keeper"
	incentivestypes "github.com/clobchain/clobchain/x/incentives/types"
)

// initIncentives connects the module that the exchange and x/staking call back.
func (app *App) initIncentives() {
	k := incentiveskeeper.NewKeeper(app.encoding.Codec, app.store(incentivestypes.StoreKey), incentiveskeeper.Modules{
		Accounts: app.AccountKeeper, Bank: app.BankKeeper, Staking: app.StakingKeeper,
		FeePool: app.DistributionKeeper.FeePool, Exchange: app.ExchangeKeeper, Events: app.EventsKeeper,
	}, Authority())
	app.IncentivesKeeper = k
	app.ExchangeKeeper.SetIncentives(k)
	app.StakingKeeper.SetHooks(stakingtypes.NewMultiStakingHooks(app.DistributionKeeper.Hooks(), app.SlashingKeeper.Hooks(), k.Hooks()))
	app.ExchangeKeeper.AddInvariants(
		exchangekeeper.Invariant{Name: "the rewards being paid out equal their bank balance", Check: k.CheckBalance},
		exchangekeeper.Invariant{Name: "traders' points add up to those of their reward pools", Check: k.CheckPoints},
	)
}
