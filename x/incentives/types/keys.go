// Package types holds the incentives module's messages and state, and their validation.
package types

const (
	// ModuleName also names the module account that holds the rewards being paid out.
	ModuleName = "incentives"
	// StoreKey names the module's store.
	StoreKey = ModuleName

	// VolumeDecimals says how fine volumes and points are: millionths of a whole quote token.
	VolumeDecimals = 6
)

// These limits keep a trader's record, and what a block reads once, small.
const (
	MaxBuckets     = 100
	MaxTiers       = 20
	MaxQuoteDenoms = 16
	// MaxListedMarkets bounds the excluded markets, and the multipliers.
	MaxListedMarkets = 1000
	MaxPools         = 400
	MaxRewardDenoms  = 8
	// MaxFeeDenoms is low because x/distribution rewrites each denom that it has ever been given, for
	// each validator, in every block.
	MaxFeeDenoms = 16
	// MaxMultiplierPpm is 100 times a fill's value.
	MaxMultiplierPpm = 100_000_000

	// MinPeriodSeconds and MaxPeriodSeconds bound a bucket, a pool's period and the fee interval.
	MinPeriodSeconds = 10
	MaxPeriodSeconds = 366 * 86_400

	// MaxDelegations is how many of a trader's delegations count as its stake.
	MaxDelegations = 100
	// StakeLifeSeconds is how long a stake that was read is believed, unless the trader changes it.
	StakeLifeSeconds = 3600

	// maxTime is the end of the year 9999, in Unix seconds.
	maxTime     = 253_402_300_799
	maxDecimals = 24
)
