// Package keeper serves the exchange's messages, queries and genesis. The rules are in x/internal/ledger.
package keeper

import (
	"context"
	"sync"

	"cosmossdk.io/core/store"
	"github.com/cosmos/cosmos-sdk/codec"
	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"

	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/ledger"
)

// Modules are those that the exchange works with.
type Modules struct {
	Accounts  types.AccountKeeper
	Bank      types.BankKeeper
	Oracle    types.OracleKeeper
	Insurance types.InsuranceKeeper
	Events    types.EventRecorder
}

// handle lets the order book's keeper reach the ledger.
type handle = ledger.Handle

// Keeper is the exchange module.
type Keeper struct {
	handle
	env   *ledger.Env
	store *ledger.Store

	accounts  types.AccountKeeper
	bank      types.BankKeeper
	address   sdk.AccAddress
	authority string
	listing   Listing

	invariants []Invariant
	// checking lets one query at a time read the whole state.
	checking sync.Mutex
}

// NewKeeper returns the module. authority is the address that may change its parameters.
func NewKeeper(cdc codec.BinaryCodec, service store.KVStoreService, transient store.TransientStoreService, with Modules, authority string) *Keeper {
	env := &ledger.Env{Store: ledger.NewStore(cdc, service, transient), Oracle: with.Oracle, Insurance: with.Insurance, Events: with.Events}
	k := &Keeper{
		handle: ledger.NewHandle(env), env: env, store: env.Store, accounts: with.Accounts, bank: with.Bank,
		address: authtypes.NewModuleAddress(types.ModuleName), authority: authority,
	}
	k.invariants = []Invariant{
		{"the bank balance equals balances, cash and fees", k.checkBank},
		{"positions sum to zero and explain each market's cash", k.checkMarkets},
		{"the exchange's indexes agree with its state", k.checkIndexes},
	}
	return k
}

// SetIncentives connects fee discounts and trading rewards. A chain may do without them.
func (k *Keeper) SetIncentives(incentives types.IncentivesKeeper) { k.env.Incentives = incentives }

// update runs work on a Ledger, and writes the result unless it fails.
func (k *Keeper) update(ctx context.Context, work func(*ledger.Ledger) error) error {
	l := k.read(ctx)
	if err := work(l); err != nil {
		return err
	}
	l.Flush()
	return nil
}

func (k *Keeper) read(ctx context.Context) *ledger.Ledger {
	return k.env.Open(sdk.UnwrapSDKContext(ctx))
}
