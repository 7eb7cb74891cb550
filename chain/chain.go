// Package chain holds the names that identify Clobchain. Importing it points the
// SDK's process-wide address and staking settings at them.
package chain

import sdk "github.com/cosmos/cosmos-sdk/types"

const (
	// Name is the application's name.
	Name = "clobchain"
	// StakingDenom is the token that is staked and that pays for gas.
	StakingDenom = "uclob"

	// Bech32Prefix starts every account address.
	Bech32Prefix = "clob"
	// Bech32ValidatorPrefix starts every validator operator address.
	Bech32ValidatorPrefix = Bech32Prefix + sdk.PrefixValidator + sdk.PrefixOperator
	// Bech32ConsensusPrefix starts every validator consensus address.
	Bech32ConsensusPrefix = Bech32Prefix + sdk.PrefixValidator + sdk.PrefixConsensus
)

// The SDK caches an address's text on first use, so this cannot wait for main.
func init() {
	config := sdk.GetConfig()
	config.SetBech32PrefixForAccount(Bech32Prefix, Bech32Prefix+sdk.PrefixPublic)
	config.SetBech32PrefixForValidator(Bech32ValidatorPrefix, Bech32ValidatorPrefix+sdk.PrefixPublic)
	config.SetBech32PrefixForConsensusNode(Bech32ConsensusPrefix, Bech32ConsensusPrefix+sdk.PrefixPublic)
	sdk.DefaultBondDenom = StakingDenom
}
