// Package devnet makes the genesis and the home directory of a chain for development.
package devnet

import (
	"fmt"
	"slices"
	"time"

	"cosmossdk.io/math"
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	govtypes "github.com/cosmos/cosmos-sdk/x/gov/types"
	stakingtypes "github.com/cosmos/cosmos-sdk/x/staking/types"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/chain"
)

// The devnet's tokens, besides the staking token.
const (
	USDC = "uusdc"
	ETH  = "aeth"
)

// FeederName is the key that sets prices and operates the validator.
const FeederName = "feeder"

// TraderNames are the keys that start with money to trade.
var TraderNames = []string{"alice", "bob", "carol"}

var (
	gasMoney    = sdk.NewCoin(chain.StakingDenom, math.NewIntWithDecimal(1_000_000, 6))
	stake       = sdk.NewCoin(chain.StakingDenom, math.NewIntWithDecimal(1_000_000, 6))
	traderFunds = sdk.NewCoins(
		sdk.NewCoin(USDC, math.NewIntWithDecimal(1_000_000, 6)),
		sdk.NewCoin(ETH, math.NewIntWithDecimal(1_000, 18)),
	)
)

// Spec says who is on a new chain.
type Spec struct {
	// Traders get account numbers from 0, in this order. The feeder gets the next.
	Traders []sdk.AccAddress
	Feeder  sdk.AccAddress
	// Validator is the consensus key of the feeder's validator.
	Validator cryptotypes.PubKey
	// Others are any further validators. Their operators get the next account numbers.
	Others []Validator
	// Time is the genesis time.
	Time time.Time
	// Simulated is set when a background task will keep prices fresh.
	Simulated bool
}

// Genesis returns each module's genesis for a chain that is ready to use.
func Genesis(spec Spec) (app.GenesisState, error) {
	cdc, genesis := app.GetEncoding().Codec, app.DefaultGenesis()

	operators := []sdk.AccAddress{spec.Feeder}
	for _, v := range spec.Others {
		operators = append(operators, v.Operator)
	}
	var accounts authtypes.GenesisAccounts
	for number, address := range slices.Concat(spec.Traders, operators) {
		accounts = append(accounts, authtypes.NewBaseAccount(address, nil, uint64(number), 0))
	}
	genesis[authtypes.ModuleName] = cdc.MustMarshalJSON(authtypes.NewGenesisState(authtypes.DefaultParams(), accounts))

	staking, err := stakingGenesis(spec)
	if err != nil {
		return nil, fmt.Errorf("make the validators: %w", err)
	}
	genesis[stakingtypes.ModuleName] = cdc.MustMarshalJSON(staking)
	genesis[govtypes.ModuleName] = cdc.MustMarshalJSON(govGenesis())

	// The supply is left out, so that the bank adds it up from the balances.
	bank := banktypes.DefaultGenesisState()
	bank.DenomMetadata = []banktypes.Metadata{
		metadata(ETH, "eth", "ETH", "Ether", 18),
		metadata(chain.StakingDenom, "clob", "CLOB", "Clobchain staking token", 6),
		metadata(USDC, "usdc", "USDC", "USD Coin", 6),
	}
	bank.Balances = []banktypes.Balance{moduleBalance(stakingtypes.NotBondedPoolName, sdk.NewCoin(stake.Denom, stake.Amount.MulRaw(int64(len(operators)))))}
	for _, operator := range operators {
		bank.Balances = append(bank.Balances, banktypes.Balance{Address: operator.String(), Coins: sdk.NewCoins(gasMoney)})
	}
	bank.Balances = append(bank.Balances, addExchange(genesis, spec)...)
	for _, trader := range spec.Traders {
		bank.Balances = append(bank.Balances, banktypes.Balance{Address: trader.String(), Coins: traderFunds.Add(gasMoney)})
	}
	genesis[banktypes.ModuleName] = cdc.MustMarshalJSON(bank)
	return genesis, nil
}

func moduleBalance(module string, coins ...sdk.Coin) banktypes.Balance {
	return banktypes.Balance{Address: authtypes.NewModuleAddress(module).String(), Coins: sdk.NewCoins(coins...)}
}

func metadata(base, display, symbol, name string, decimals uint32) banktypes.Metadata {
	return banktypes.Metadata{
		Base: base, Display: display, Symbol: symbol, Name: name,
		DenomUnits: []*banktypes.DenomUnit{{Denom: base}, {Denom: display, Exponent: decimals}},
	}
}
