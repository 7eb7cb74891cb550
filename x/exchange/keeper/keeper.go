// Package keeper serves the exchange's messages, queries and genesis. The rules are in package ledger.
package keeper

import (
	"context"
	"sync"

	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"

	"github.com/clobchain/clobchain/x/exchange/ledger"
	"github.com/clobchain/clobchain/x/exchange/types"
)

// Keeper is the exchange module.
type Keeper struct {
	*ledger.Env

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
func NewKeeper(env *ledger.Env, accounts types.AccountKeeper, bank types.BankKeeper, authority string) *Keeper {
	k := &Keeper{Env: env, accounts: accounts, bank: bank, address: authtypes.NewModuleAddress(types.ModuleName), authority: authority}
	k.invariants = []Invariant{
		{"the bank balance equals balances, cash and fees", k.checkBank},
		{"positions sum to zero and explain each market's cash", k.checkMarkets},
		{"the exchange's indexes agree with its state", k.checkIndexes},
	}
	return k
}

// update runs work on a Ledger, and writes the result unless it fails.
func (k *Keeper) update(ctx context.Context, work func(*ledger.Ledger) error) error {
	l := k.read(ctx)
	if err := work(l); err != nil {
		return err
	}
	l.Flush()
	return nil
}

func (k *Keeper) read(ctx context.Context) *ledger.Ledger { return k.Open(sdk.UnwrapSDKContext(ctx)) }
