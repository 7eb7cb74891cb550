package types

import (
	"context"

	sdk "github.com/cosmos/cosmos-sdk/types"
	distribution "github.com/cosmos/cosmos-sdk/x/distribution/types"
	staking "github.com/cosmos/cosmos-sdk/x/staking/types"
	"github.com/cosmos/gogoproto/proto"
)

// AccountKeeper creates the module's account.
type AccountKeeper interface {
	GetModuleAccount(ctx context.Context, name string) sdk.ModuleAccountI
}

// BankKeeper moves rewards.
type BankKeeper interface {
	HasSupply(ctx context.Context, denom string) bool
	GetAllBalances(ctx context.Context, addr sdk.AccAddress) sdk.Coins
	SendCoinsFromModuleToModule(ctx context.Context, from, to string, amount sdk.Coins) error
	SendCoinsFromModuleToAccount(ctx context.Context, from string, to sdk.AccAddress, amount sdk.Coins) error
}

// StakingKeeper tells a trader's stake.
type StakingKeeper interface {
	GetDelegatorDelegations(ctx context.Context, delegator sdk.AccAddress, limit uint16) ([]staking.Delegation, error)
	GetValidator(ctx context.Context, operator sdk.ValAddress) (staking.Validator, error)
}

// FeePool is x/distribution's record of the community pool. Its keeper cannot pay a module account.
type FeePool interface {
	Get(ctx context.Context) (distribution.FeePool, error)
	Set(ctx context.Context, pool distribution.FeePool) error
}

// ExchangeKeeper has the markets and the fee account.
type ExchangeKeeper interface {
	HasMarket(ctx context.Context, id uint32) bool
	PayOutFees(ctx context.Context, toModule string, denoms []string) (sdk.Coins, error)
}

// EventRecorder adds an event to the block's list.
type EventRecorder interface {
	Emit(ctx context.Context, event proto.Message) error
}
