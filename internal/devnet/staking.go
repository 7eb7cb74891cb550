package devnet

import (
	"cosmossdk.io/math"
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	stakingtypes "github.com/cosmos/cosmos-sdk/x/staking/types"
)

// ownStake is what an operator needs in order to unjail its validator.
var ownStake = math.NewIntWithDecimal(1, 6)

// Validator is a validator besides the feeder's.
type Validator struct {
	Name     string
	Operator sdk.AccAddress
	Key      cryptotypes.PubKey
}

// stakingGenesis gives the validators equal stakes. Nearly all of each is the feeder's, so that its vote
// alone passes a proposal. They are left unbonded: bonding in InitChain is what gives them a slashing record.
func stakingGenesis(spec Spec) (*stakingtypes.GenesisState, error) {
	genesis := stakingtypes.DefaultGenesisState()
	for _, v := range append([]Validator{{"devnet", spec.Feeder, spec.Validator}}, spec.Others...) {
		operator := sdk.ValAddress(v.Operator).String()
		validator, err := stakingtypes.NewValidator(operator, v.Key, stakingtypes.Description{Moniker: v.Name})
		if err != nil {
			return nil, err
		}
		delegate := func(from sdk.AccAddress, amount math.Int) {
			var shares math.LegacyDec
			validator, shares = validator.AddTokensFromDel(amount)
			genesis.Delegations = append(genesis.Delegations, stakingtypes.NewDelegation(from.String(), operator, shares))
		}
		if !v.Operator.Equals(spec.Feeder) {
			delegate(v.Operator, ownStake)
		}
		delegate(spec.Feeder, stake.Amount.Sub(validator.Tokens))
		genesis.Validators = append(genesis.Validators, validator)
	}
	return genesis, nil
}
