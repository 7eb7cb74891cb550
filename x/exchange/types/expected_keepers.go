package types

import (
	"context"

	"cosmossdk.io/collections"
	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/cosmos/gogoproto/proto"

	oracletypes "github.com/clobchain/clobchain/x/oracle/types"
)

// AccountKeeper creates the module's account.
type AccountKeeper interface {
	GetModuleAccount(ctx context.Context, name string) sdk.ModuleAccountI
}

// BankKeeper moves money in and out of the module's account, and knows each denom's decimals.
type BankKeeper interface {
	GetDenomMetaData(ctx context.Context, denom string) (banktypes.Metadata, bool)
	SetDenomMetaData(ctx context.Context, metadata banktypes.Metadata)
	HasSupply(ctx context.Context, denom string) bool
	BlockedAddr(addr sdk.AccAddress) bool
	IsSendEnabledCoins(ctx context.Context, coins ...sdk.Coin) error
	GetBalance(ctx context.Context, addr sdk.AccAddress, denom string) sdk.Coin
	GetAllBalances(ctx context.Context, addr sdk.AccAddress) sdk.Coins
	SendCoinsFromAccountToModule(ctx context.Context, from sdk.AccAddress, module string, amount sdk.Coins) error
	SendCoinsFromModuleToModule(ctx context.Context, from, to string, amount sdk.Coins) error
	SendCoinsFromModuleToAccount(ctx context.Context, module string, to sdk.AccAddress, amount sdk.Coins) error
}

// StakingKeeper names the staking denom, whose markets give the whole fee to relayers.
type StakingKeeper interface {
	BondDenom(ctx context.Context) (string, error)
}

// DistributionKeeper takes listing fees.
type DistributionKeeper interface {
	FundCommunityPool(ctx context.Context, amount sdk.Coins, sender sdk.AccAddress) error
}

// Proposals is the field of that name in x/gov's keeper.
type Proposals interface {
	Has(ctx context.Context, id uint64) (bool, error)
	Get(ctx context.Context, id uint64) (gov.Proposal, error)
	Walk(ctx context.Context, within collections.Ranger[uint64], visit func(uint64, gov.Proposal) (stop bool, err error)) error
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
	CheckInvariants(ctx sdk.Context) error
}

// EventRecorder builds the block's event list.
type EventRecorder interface {
	// Append encodes an event onto a list. Cutting the list back to an earlier length undoes that.
	Append(list []byte, event proto.Message) []byte
	// Record adds a list to the block's. It is dropped if the transaction fails.
	Record(ctx context.Context, list []byte)
}
