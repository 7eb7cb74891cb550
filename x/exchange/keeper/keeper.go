// Package keeper serves the exchange's messages, queries and genesis. The rules are in x/internal/clearing.
package keeper

import (
	"context"
	"sync"

	"cosmossdk.io/core/store"
	"github.com/cosmos/cosmos-sdk/codec"
	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"

	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Modules are the others that the Keeper works with.
type Modules struct {
	Accounts     types.AccountKeeper
	Bank         types.BankKeeper
	Staking      types.StakingKeeper
	Distribution types.DistributionKeeper
	Proposals    types.Proposals
	Oracle       types.OracleKeeper
	Insurance    types.InsuranceKeeper
	Events       types.EventRecorder
}

// handle lets the order book's keeper reach the ledger.
type handle = clearing.Handle

// Keeper is the exchange module.
type Keeper struct {
	handle
	env   *clearing.Env
	store *state.Store

	with      Modules
	address   sdk.AccAddress
	authority string

	invariants []types.Invariant
	// checking lets one query at a time read the whole state.
	checking sync.Mutex
}

// NewKeeper returns the module. authority is the address that may change its parameters. The app must
// give x/auth the module account types.ModuleName, have x/bank refuse sends to it, give x/gov the
// Keeper's GovHooks, and give x/insurance its HoldsRedemptions.
func NewKeeper(cdc codec.BinaryCodec, service store.KVStoreService, transient store.TransientStoreService, with Modules, authority string) *Keeper {
	env := &clearing.Env{Env: &state.Env{Store: state.NewStore(cdc, service, transient), Oracle: with.Oracle, Insurance: with.Insurance, Events: with.Events}}
	k := &Keeper{
		handle: clearing.NewHandle(env), env: env, store: env.Store, with: with,
		address: authtypes.NewModuleAddress(types.ModuleName), authority: authority,
	}
	k.invariants = []types.Invariant{
		{Name: "the insurance funds equal their bank balance and their shares", Check: with.Insurance.CheckInvariants},
		{Name: "the bank balance equals balances, cash and fees", Check: k.checkBank},
		{Name: "positions sum to zero and explain each market's cash", Check: k.checkMarkets},
		{Name: "each debt has a position behind it, and its market counts it", Check: k.checkDebts},
		{Name: "the exchange's indexes agree with its state", Check: k.checkIndexes},
	}
	return k
}

// SetIncentives connects fee discounts and trading rewards. A chain may do without them.
func (k *Keeper) SetIncentives(incentives types.IncentivesKeeper) { k.env.Incentives = incentives }

// update runs work on a Ledger, and writes the result unless it fails.
func (k *Keeper) update(ctx context.Context, work func(*state.Ledger) error) error {
	l := k.read(ctx)
	if err := work(l); err != nil {
		return err
	}
	l.Flush()
	return nil
}

func (k *Keeper) read(ctx context.Context) *state.Ledger {
	return k.env.Open(sdk.UnwrapSDKContext(ctx))
}
