package app

import (
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/x/auth/ante"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
)

// anteAccounts is the account keeper of the SDK's decorators, which each read the signer's account and the
// parameters anew. It reads them once a transaction, on every node alike.
type anteAccounts struct{ ante.AccountKeeper }

// anteReads is what one run of the ante chain has read.
type anteReads struct {
	params   *authtypes.Params
	accounts map[string]sdk.AccountI
}

type anteReadsKey struct{}

// rememberReads must come before every decorator that has an anteAccounts.
func rememberReads(ctx sdk.Context, _ sdk.Tx, _ bool) (sdk.Context, error) {
	return ctx.WithValue(anteReadsKey{}, &anteReads{accounts: map[string]sdk.AccountI{}}), nil
}

func readsOf(ctx context.Context) *anteReads { return ctx.Value(anteReadsKey{}).(*anteReads) }

func (k anteAccounts) GetParams(ctx context.Context) authtypes.Params {
	reads := readsOf(ctx)
	if reads.params == nil {
		params := k.AccountKeeper.GetParams(ctx)
		reads.params = &params
	}
	return *reads.params
}

func (k anteAccounts) GetAccount(ctx context.Context, address sdk.AccAddress) sdk.AccountI {
	accounts := readsOf(ctx).accounts
	if accounts[string(address)] == nil {
		accounts[string(address)] = k.AccountKeeper.GetAccount(ctx, address)
	}
	return accounts[string(address)]
}

func (k anteAccounts) SetAccount(ctx context.Context, account sdk.AccountI) {
	k.AccountKeeper.SetAccount(ctx, account)
	readsOf(ctx).accounts[string(account.GetAddress())] = account
}
