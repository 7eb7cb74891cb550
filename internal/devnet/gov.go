package devnet

import (
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"

	"github.com/clobchain/clobchain/chain"
)

// VotingPeriod lets a proposal be tried in a minute, and leaves time to paste the command that votes.
const VotingPeriod = 30 * time.Second

func govGenesis() *gov.GenesisState {
	genesis := gov.DefaultGenesisState()
	voting, expedited, deposit := VotingPeriod, VotingPeriod/2, 10*time.Minute
	p := genesis.Params
	p.VotingPeriod, p.ExpeditedVotingPeriod, p.MaxDepositPeriod = &voting, &expedited, &deposit
	p.MinDeposit = sdk.NewCoins(sdk.NewInt64Coin(chain.StakingDenom, 1_000_000))
	p.ExpeditedMinDeposit = sdk.NewCoins(sdk.NewInt64Coin(chain.StakingDenom, 5_000_000))
	return genesis
}
