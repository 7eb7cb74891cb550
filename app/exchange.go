package app

import (
	"cmp"

	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/runtime"
	stakingtypes "github.com/cosmos/cosmos-sdk/x/staking/types"

	clobkeeper "github.com/clobchain/clobchain/x/clob/keeper"
	clobtypes "github.com/clobchain/clobchain/x/clob/types"
	eventskeeper "github.com/clobchain/clobchain/x/events/keeper"
	eventstypes "github.com/clobchain/clobchain/x/events/types"
	exchangekeeper "github.com/clobchain/clobchain/x/exchange/keeper"
	exchangetypes "github.com/clobchain/clobchain/x/exchange/types"
	incentiveskeeper "github.com/clobchain/clobchain/x/incentives/keeper"
	incentivestypes "github.com/clobchain/clobchain/x/incentives/types"
	insurancekeeper "github.com/clobchain/clobchain/x/insurance/keeper"
	insurancetypes "github.com/clobchain/clobchain/x/insurance/types"
	oraclekeeper "github.com/clobchain/clobchain/x/oracle/keeper"
	oracletypes "github.com/clobchain/clobchain/x/oracle/types"
)

// eventsPrefix sets the event lists apart from the stores in the application's database. Sharing its
// write-ahead log means that a commit which survives a crash has its list too.
var eventsPrefix = []byte("events/")

// initExchange connects the chain's own modules. Each depends only on those before it, and the last
// lines give the earlier ones their ways to call back.
func (app *App) initExchange(db dbm.DB, config Config) {
	cdc, authority := app.encoding.Codec, Authority()

	app.EventsKeeper = eventskeeper.NewKeeper(app.transientKeys[eventstypes.TransientStoreKey], dbm.NewPrefixDB(db, eventsPrefix),
		cmp.Or(config.KeepEventBlocks, eventskeeper.DefaultKeepBlocks))
	app.OracleKeeper = oraclekeeper.NewKeeper(cdc, app.store(oracletypes.StoreKey), oraclekeeper.Modules{Events: app.EventsKeeper}, authority)
	app.InsuranceKeeper = insurancekeeper.NewKeeper(cdc, app.store(insurancetypes.StoreKey), insurancekeeper.Modules{
		Accounts: app.AccountKeeper, Bank: app.BankKeeper, Events: app.EventsKeeper,
	}, authority)
	app.ExchangeKeeper = exchangekeeper.NewKeeper(cdc, app.store(exchangetypes.StoreKey),
		runtime.NewTransientStoreService(app.transientKeys[exchangetypes.TransientStoreKey]), exchangekeeper.Modules{
			Accounts: app.AccountKeeper, Bank: app.BankKeeper, Staking: app.StakingKeeper, Distribution: app.DistributionKeeper,
			Proposals: app.GovKeeper.Proposals, Oracle: app.OracleKeeper, Insurance: app.InsuranceKeeper, Events: app.EventsKeeper,
		}, authority)
	app.ClobKeeper = clobkeeper.NewKeeper(app.keys[clobtypes.StoreKey], app.transientKeys[clobtypes.TransientStoreKey], clobkeeper.Modules{
		Accounts: app.AccountKeeper, Exchange: app.ExchangeKeeper,
	}, authority)
	app.IncentivesKeeper = incentiveskeeper.NewKeeper(cdc, app.store(incentivestypes.StoreKey), incentiveskeeper.Modules{
		Accounts: app.AccountKeeper, Bank: app.BankKeeper, Staking: app.StakingKeeper,
		FeePool: app.DistributionKeeper.FeePool, Exchange: app.ExchangeKeeper, Events: app.EventsKeeper,
	}, authority)

	app.InsuranceKeeper.SetRedemptionHold(app.ExchangeKeeper.HoldsRedemptions)
	app.ExchangeKeeper.SetIncentives(app.IncentivesKeeper)
	app.ExchangeKeeper.AddInvariants(append(app.ClobKeeper.Invariants(), app.IncentivesKeeper.Invariants()...)...)
	app.GovKeeper.SetHooks(app.ExchangeKeeper.GovHooks())
	app.StakingKeeper.SetHooks(stakingtypes.NewMultiStakingHooks(
		app.DistributionKeeper.Hooks(), app.SlashingKeeper.Hooks(), app.IncentivesKeeper.StakingHooks()))
}

// loadBook builds the MemClob at start, so that the first query or block need not. On old state
// that is left to the block of the upgrade.
func (app *App) loadBook() {
	if app.LastBlockHeight() > 0 && !app.oldState {
		app.ClobKeeper.LatestView(app.CheckContext())
	}
}
