package app

import (
	"cosmossdk.io/x/upgrade"
	upgradetypes "cosmossdk.io/x/upgrade/types"
	"github.com/cosmos/cosmos-sdk/types/module"
	"github.com/cosmos/cosmos-sdk/x/auth"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/cosmos/cosmos-sdk/x/authz"
	authzmodule "github.com/cosmos/cosmos-sdk/x/authz/module"
	"github.com/cosmos/cosmos-sdk/x/bank"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/cosmos/cosmos-sdk/x/consensus"
	consensustypes "github.com/cosmos/cosmos-sdk/x/consensus/types"
	"github.com/cosmos/cosmos-sdk/x/distribution"
	distrtypes "github.com/cosmos/cosmos-sdk/x/distribution/types"
	"github.com/cosmos/cosmos-sdk/x/genutil"
	genutiltypes "github.com/cosmos/cosmos-sdk/x/genutil/types"
	"github.com/cosmos/cosmos-sdk/x/gov"
	govtypes "github.com/cosmos/cosmos-sdk/x/gov/types"
	"github.com/cosmos/cosmos-sdk/x/slashing"
	slashingtypes "github.com/cosmos/cosmos-sdk/x/slashing/types"
	"github.com/cosmos/cosmos-sdk/x/staking"
	stakingtypes "github.com/cosmos/cosmos-sdk/x/staking/types"
	"github.com/cosmos/ibc-go/v10/modules/apps/transfer"
	transfertypes "github.com/cosmos/ibc-go/v10/modules/apps/transfer/types"
	ibc "github.com/cosmos/ibc-go/v10/modules/core"
	ibcexported "github.com/cosmos/ibc-go/v10/modules/core/exported"
	ibctm "github.com/cosmos/ibc-go/v10/modules/light-clients/07-tendermint"

	"github.com/clobchain/clobchain/x/clob"
	clobtypes "github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/events"
	eventstypes "github.com/clobchain/clobchain/x/events/types"
	"github.com/clobchain/clobchain/x/exchange"
	exchangetypes "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/incentives"
	incentivestypes "github.com/clobchain/clobchain/x/incentives/types"
	"github.com/clobchain/clobchain/x/insurance"
	insurancetypes "github.com/clobchain/clobchain/x/insurance/types"
	"github.com/clobchain/clobchain/x/oracle"
	oracletypes "github.com/clobchain/clobchain/x/oracle/types"
)

// ModuleBasics returns the part of each module that needs no state: its types,
// its default genesis and its REST routes.
func ModuleBasics() module.BasicManager {
	return module.NewBasicManager(
		auth.AppModuleBasic{},
		authzmodule.AppModuleBasic{},
		bank.AppModuleBasic{},
		consensus.AppModuleBasic{},
		distribution.AppModuleBasic{},
		genutil.NewAppModuleBasic(genutiltypes.DefaultMessageValidator),
		gov.NewAppModuleBasic(nil),
		slashingBasic{},
		staking.AppModuleBasic{},
		upgrade.AppModuleBasic{},
		ibc.AppModuleBasic{},
		ibctm.AppModuleBasic{},
		transfer.AppModuleBasic{},
		clob.NewAppModuleBasic(),
		events.NewAppModuleBasic(),
		exchange.NewAppModuleBasic(),
		incentives.NewAppModuleBasic(),
		insurance.NewAppModuleBasic(),
		oracle.NewAppModuleBasic(),
	)
}

func (app *App) initModules() error {
	e, cdc := app.encoding, app.encoding.Codec
	app.modules = module.NewManager(
		auth.NewAppModule(cdc, app.AccountKeeper, nil, nil),
		authzmodule.NewAppModule(cdc, app.AuthzKeeper, app.AccountKeeper, app.BankKeeper, e.InterfaceRegistry),
		bank.NewAppModule(cdc, app.BankKeeper, app.AccountKeeper, nil),
		consensus.NewAppModule(cdc, app.ConsensusKeeper),
		distribution.NewAppModule(cdc, app.DistributionKeeper, app.AccountKeeper, app.BankKeeper, app.StakingKeeper, nil),
		genutil.NewAppModule(app.AccountKeeper, app.StakingKeeper, app.BaseApp, e.TxConfig),
		gov.NewAppModule(cdc, app.GovKeeper, app.AccountKeeper, app.BankKeeper, nil),
		slashing.NewAppModule(cdc, app.SlashingKeeper, app.AccountKeeper, app.BankKeeper, app.StakingKeeper, nil, e.InterfaceRegistry),
		staking.NewAppModule(cdc, app.StakingKeeper, app.AccountKeeper, app.BankKeeper, nil),
		upgrade.NewAppModule(app.UpgradeKeeper, e.AccountAddress),
		ibc.NewAppModule(app.IBCKeeper),
		transfer.NewAppModule(app.TransferKeeper),
		clob.NewAppModule(app.ClobKeeper),
		events.NewAppModule(app.EventsKeeper),
		exchange.NewAppModule(app.ExchangeKeeper),
		incentives.NewAppModule(app.IncentivesKeeper),
		insurance.NewAppModule(app.InsuranceKeeper),
		oracle.NewAppModule(app.OracleKeeper),
	)

	// The manager panics if a module has a step and is missing from that step's list.
	app.modules.SetOrderPreBlockers(upgradetypes.ModuleName, authtypes.ModuleName)
	app.modules.SetOrderBeginBlockers(
		distrtypes.ModuleName, // before slashing, so that rewards are paid on the stake that earned them
		slashingtypes.ModuleName,
		stakingtypes.ModuleName,
		authz.ModuleName,
		ibcexported.ModuleName,
		incentivestypes.ModuleName,
		clobtypes.ModuleName,
		exchangetypes.ModuleName, // after clob, whose book its settlements need
	)
	app.modules.SetOrderEndBlockers(
		govtypes.ModuleName,
		stakingtypes.ModuleName,
		clobtypes.ModuleName, // after gov, whose proposals may place orders
		exchangetypes.ModuleName,
		insurancetypes.ModuleName, // after liquidations, so that a redemption bears its share of them
		eventstypes.ModuleName,
	)
	app.modules.SetOrderPrepareCheckStaters(clobtypes.ModuleName)
	genesisOrder := []string{
		authtypes.ModuleName,
		banktypes.ModuleName,
		distrtypes.ModuleName,
		stakingtypes.ModuleName,
		slashingtypes.ModuleName,
		govtypes.ModuleName,
		genutiltypes.ModuleName,
		authz.ModuleName,
		upgradetypes.ModuleName,
		consensustypes.ModuleName,
		ibcexported.ModuleName,
		transfertypes.ModuleName,
		oracletypes.ModuleName,
		insurancetypes.ModuleName,
		exchangetypes.ModuleName,
		clobtypes.ModuleName,
		incentivestypes.ModuleName,
	}
	app.modules.SetOrderInitGenesis(genesisOrder...)
	app.modules.SetOrderExportGenesis(genesisOrder...)

	configurator := module.NewConfigurator(cdc, app.MsgServiceRouter(), app.services)
	if err := app.modules.RegisterServices(configurator); err != nil {
		return err
	}
	return app.initUpgrades(configurator)
}
