package app

import (
	"cosmossdk.io/core/store"
	upgradekeeper "cosmossdk.io/x/upgrade/keeper"
	upgradetypes "cosmossdk.io/x/upgrade/types"
	"github.com/cosmos/cosmos-sdk/runtime"
	authkeeper "github.com/cosmos/cosmos-sdk/x/auth/keeper"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	authzkeeper "github.com/cosmos/cosmos-sdk/x/authz/keeper"
	bankkeeper "github.com/cosmos/cosmos-sdk/x/bank/keeper"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	consensuskeeper "github.com/cosmos/cosmos-sdk/x/consensus/keeper"
	consensustypes "github.com/cosmos/cosmos-sdk/x/consensus/types"
	distrkeeper "github.com/cosmos/cosmos-sdk/x/distribution/keeper"
	distrtypes "github.com/cosmos/cosmos-sdk/x/distribution/types"
	govkeeper "github.com/cosmos/cosmos-sdk/x/gov/keeper"
	govtypes "github.com/cosmos/cosmos-sdk/x/gov/types"
	govv1beta1 "github.com/cosmos/cosmos-sdk/x/gov/types/v1beta1"
	slashingkeeper "github.com/cosmos/cosmos-sdk/x/slashing/keeper"
	slashingtypes "github.com/cosmos/cosmos-sdk/x/slashing/types"
	stakingkeeper "github.com/cosmos/cosmos-sdk/x/staking/keeper"
	stakingtypes "github.com/cosmos/cosmos-sdk/x/staking/types"
	transferkeeper "github.com/cosmos/ibc-go/v10/modules/apps/transfer/keeper"
	transfertypes "github.com/cosmos/ibc-go/v10/modules/apps/transfer/types"
	ibcexported "github.com/cosmos/ibc-go/v10/modules/core/exported"
	ibckeeper "github.com/cosmos/ibc-go/v10/modules/core/keeper"

	"github.com/clobchain/clobchain/chain"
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

// storeNames lists the persistent stores.
var storeNames = []string{
	lastBlockStore,
	authtypes.StoreKey,
	authzkeeper.StoreKey,
	banktypes.StoreKey,
	consensustypes.StoreKey,
	distrtypes.StoreKey,
	govtypes.StoreKey,
	slashingtypes.StoreKey,
	stakingtypes.StoreKey,
	upgradetypes.StoreKey,
	ibcexported.StoreKey,
	transfertypes.StoreKey,
	clobtypes.StoreKey,
	exchangetypes.StoreKey,
	incentivestypes.StoreKey,
	insurancetypes.StoreKey,
	oracletypes.StoreKey,
}

// transientStoreNames lists the stores that are emptied at each commit.
var transientStoreNames = []string{clobtypes.TransientStoreKey, eventstypes.TransientStoreKey, exchangetypes.TransientStoreKey}

// moduleAccounts lists the module accounts with their permissions.
var moduleAccounts = map[string][]string{
	authtypes.FeeCollectorName:     nil,
	distrtypes.ModuleName:          nil,
	exchangetypes.ModuleName:       nil,
	incentivestypes.ModuleName:     nil,
	insurancetypes.ModuleName:      nil,
	transfertypes.ModuleName:       {authtypes.Minter, authtypes.Burner},
	govtypes.ModuleName:            {authtypes.Burner},
	stakingtypes.BondedPoolName:    {authtypes.Burner, authtypes.Staking},
	stakingtypes.NotBondedPoolName: {authtypes.Burner, authtypes.Staking},
}

// Keepers gives access to each module's state.
type Keepers struct {
	AccountKeeper      authkeeper.AccountKeeper
	AuthzKeeper        authzkeeper.Keeper
	BankKeeper         bankkeeper.BaseKeeper
	ConsensusKeeper    consensuskeeper.Keeper
	DistributionKeeper distrkeeper.Keeper
	GovKeeper          *govkeeper.Keeper
	SlashingKeeper     slashingkeeper.Keeper
	StakingKeeper      *stakingkeeper.Keeper
	UpgradeKeeper      *upgradekeeper.Keeper

	IBCKeeper      *ibckeeper.Keeper
	TransferKeeper transferkeeper.Keeper

	ClobKeeper       *clobkeeper.Keeper
	EventsKeeper     *eventskeeper.Keeper
	ExchangeKeeper   *exchangekeeper.Keeper
	IncentivesKeeper *incentiveskeeper.Keeper
	InsuranceKeeper  *insurancekeeper.Keeper
	OracleKeeper     *oraclekeeper.Keeper
}

// Authority returns the address that may change parameters: the gov module's.
func Authority() string { return authtypes.NewModuleAddress(govtypes.ModuleName).String() }

func (app *App) initKeepers(config Config) {
	e, cdc, authority := app.encoding, app.encoding.Codec, Authority()

	app.ConsensusKeeper = consensuskeeper.NewKeeper(cdc, app.store(consensustypes.StoreKey), authority, runtime.EventService{})
	app.SetParamStore(app.ConsensusKeeper.ParamsStore)

	// Unordered transactions stay off: the SDK lets one run twice when its timeout equals the block time.
	app.AccountKeeper = authkeeper.NewAccountKeeper(cdc, app.store(authtypes.StoreKey), authtypes.ProtoBaseAccount,
		moduleAccounts, e.AccountAddress, chain.Bech32Prefix, authority)
	app.BankKeeper = bankkeeper.NewBaseKeeper(cdc, app.store(banktypes.StoreKey), app.AccountKeeper,
		blockedAddresses(), authority, app.Logger())
	app.AuthzKeeper = authzkeeper.NewKeeper(app.store(authzkeeper.StoreKey), cdc, app.MsgServiceRouter(),
		app.AccountKeeper).SetBankKeeper(app.BankKeeper)

	app.StakingKeeper = stakingkeeper.NewKeeper(cdc, app.store(stakingtypes.StoreKey), app.AccountKeeper,
		app.BankKeeper, authority, e.ValidatorAddress, e.ConsensusAddress)
	app.DistributionKeeper = distrkeeper.NewKeeper(cdc, app.store(distrtypes.StoreKey), app.AccountKeeper,
		app.BankKeeper, app.StakingKeeper, authtypes.FeeCollectorName, authority)
	app.SlashingKeeper = slashingkeeper.NewKeeper(cdc, e.Amino, app.store(slashingtypes.StoreKey), app.StakingKeeper, authority)

	// It is given no BaseApp, whose protocol version would then differ from the blocks' until the next start.
	app.UpgradeKeeper = upgradekeeper.NewKeeper(config.SkipUpgradeHeights, app.store(upgradetypes.StoreKey), cdc,
		config.Home, nil, authority)
	app.GovKeeper = govkeeper.NewKeeper(cdc, app.store(govtypes.StoreKey), app.AccountKeeper, app.BankKeeper,
		app.StakingKeeper, app.DistributionKeeper, app.MsgServiceRouter(), govtypes.DefaultConfig(), authority)
	app.GovKeeper.SetLegacyRouter(govv1beta1.NewRouter().AddRoute(govtypes.RouterKey, govv1beta1.ProposalHandler))
}

func (app *App) store(name string) store.KVStoreService {
	return runtime.NewKVStoreService(app.keys[name])
}

// blockedAddresses are those that a bank send may not reach, since a module must
// be able to explain its whole balance. Gov is open so that proposals can be funded.
func blockedAddresses() map[string]bool {
	blocked := make(map[string]bool, len(moduleAccounts))
	for name := range moduleAccounts {
		blocked[authtypes.NewModuleAddress(name).String()] = true
	}
	delete(blocked, Authority())
	return blocked
}
