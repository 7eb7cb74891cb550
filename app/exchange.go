package app

import (
	"cmp"
	"context"

	dbm "github.com/cosmos/cosmos-db"
	"github.com/cosmos/cosmos-sdk/runtime"
	sdk "github.com/cosmos/cosmos-sdk/types"

	clobkeeper "github.com/clobchain/clobchain/x/clob/keeper"
	clobtypes "github.com/clobchain/clobchain/x/clob/types"
	eventskeeper "github.com/clobchain/clobchain/x/events/keeper"
	eventstypes "github.com/clobchain/clobchain/x/events/types"
	exchangekeeper "github.com/clobchain/clobchain/x/exchange/keeper"
	exchangetypes "github.com/clobchain/clobchain/x/exchange/types"
	insurancekeeper "github.com/clobchain/clobchain/x/insurance/keeper"
	insurancetypes "github.com/clobchain/clobchain/x/insurance/types"
	oraclekeeper "github.com/clobchain/clobchain/x/oracle/keeper"
	oracletypes "github.com/clobchain/clobchain/x/oracle/types"
)

// eventsPrefix sets the event lists apart from the stores in the application's database. Sharing its
// write-ahead log means that a commit which survives a crash has its list too.
var eventsPrefix = []byte("events/")

// initExchange connects the chain's own modules. Each depends only on those before it.
func (app *App) initExchange(db dbm.DB, config Config) {
	cdc, authority := app.encoding.Codec, Authority()
	clock := func(ctx context.Context) int64 { return sdk.UnwrapSDKContext(ctx).BlockTime().Unix() }

	app.EventsKeeper = eventskeeper.NewKeeper(app.transientKeys[eventstypes.TransientStoreKey], dbm.NewPrefixDB(db, eventsPrefix),
		cmp.Or(config.KeepEventBlocks, eventskeeper.DefaultKeepBlocks))
	app.OracleKeeper = oraclekeeper.NewKeeper(cdc, app.store(oracletypes.StoreKey), app.EventsKeeper, clock, authority)
	app.InsuranceKeeper = insurancekeeper.NewKeeper(cdc, app.store(insurancetypes.StoreKey), app.AccountKeeper, app.BankKeeper,
		app.EventsKeeper, clock, authority)

	app.ExchangeKeeper = exchangekeeper.NewKeeper(cdc, app.store(exchangetypes.StoreKey),
		runtime.NewTransientStoreService(app.transientKeys[exchangetypes.TransientStoreKey]), exchangekeeper.Modules{
			Accounts: app.AccountKeeper, Bank: app.BankKeeper, Oracle: app.OracleKeeper, Insurance: app.InsuranceKeeper, Events: app.EventsKeeper,
		}, authority)
	app.initListing()
	app.ClobKeeper = clobkeeper.NewKeeper(app.keys[clobtypes.StoreKey], app.transientKeys[clobtypes.TransientStoreKey],
		app.ExchangeKeeper, app.AccountKeeper, authority)

	app.ExchangeKeeper.AddInvariants(append(app.ClobKeeper.Invariants(), exchangekeeper.Invariant{
		Name:  "the insurance funds equal their bank balance and their shares",
		Check: func(ctx sdk.Context) error { return app.InsuranceKeeper.CheckInvariants(ctx) },
	})...)
}

// loadBook builds the MemClob at start, so that the first query or block need not. A binary that is about
// to migrate the state may not be able to read it yet, so with an upgrade due that is left to the block.
func (app *App) loadBook() {
	if app.LastBlockHeight() == 0 {
		return
	}
	ctx := app.CheckContext()
	if !app.upgradeDue(ctx.WithBlockHeight(ctx.BlockHeight() + 1)) {
		app.ClobKeeper.LatestView(ctx)
	}
}

func (app *App) upgradeDue(ctx sdk.Context) bool {
	plan, err := app.UpgradeKeeper.GetUpgradePlan(ctx)
	return err == nil && plan.ShouldExecute(ctx.BlockHeight())
}

// restartExchangeHeights is the exchange's part of an export for zero height.
func (app *App) restartExchangeHeights(genesis GenesisState, height int64) {
	for module, state := range map[string]interface {
		sdk.Msg
		RestartHeights(int64)
	}{clobtypes.ModuleName: &clobtypes.GenesisState{}, exchangetypes.ModuleName: &exchangetypes.GenesisState{}} {
		if raw := genesis[module]; raw != nil {
			app.encoding.Codec.MustUnmarshalJSON(raw, state)
			state.RestartHeights(height)
			genesis[module] = app.encoding.Codec.MustMarshalJSON(state)
		}
	}
}
