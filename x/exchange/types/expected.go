package types

import (
	"context"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"

	oracletypes "github.com/clobchain/clobchain/x/oracle/types"
)

// AccountKeeper creates the module's account.
type AccountKeeper interface {
	GetModuleAccount(ctx context.Context, name string) sdk.ModuleAccountI
}

// BankKeeper moves money in and out of the module's account.
type BankKeeper interface {
	HasSupply(ctx context.Context, denom string) bool
	BlockedAddr(addr sdk.AccAddress) bool
	IsSendEnabledCoins(ctx context.Context, coins ...sdk.Coin) error
	GetBalance(ctx context.Context, addr sdk.AccAddress, denom string) sdk.Coin
	GetAllBalances(ctx context.Context, addr sdk.AccAddress) sdk.Coins
	SendCoinsFromAccountToModule(ctx context.Context, from sdk.AccAddress, module string, amount sdk.Coins) error
	SendCoinsFromModuleToModule(ctx context.Context, from, to string, amount sdk.Coins) error
	SendCoinsFromModuleToAccount(ctx context.Context, module string, to sdk.AccAddress, amount sdk.Coins) error
}

// OracleKeeper gives the prices that marks are made from.
type OracleKeeper interface {
	Price(ctx context.Context, kind oracletypes.OracleType, symbol string) (oracletypes.Price, error)
}

// InsuranceKeeper keeps each derivative market's fund.
type InsuranceKeeper interface {
	Balance(ctx context.Context, ticker, denom string) (math.Int, bool)
	Credit(ctx context.Context, fromModule, ticker string, amount sdk.Coin) error
	Debit(ctx context.Context, toModule, ticker string, amount sdk.Coin) error
}

// EventRecorder builds the block's event list.
type EventRecorder interface {
	// Append encodes an event onto a list. Cutting the list back to an earlier length undoes that.
	Append(list []byte, event proto.Message) []byte
	// Record adds a list to the block's. It is dropped if the transaction fails.
	Record(ctx context.Context, list []byte)
}
