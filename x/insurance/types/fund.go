package types

import "cosmossdk.io/math"

const (
	// SharesPerUnit is what one base unit buys in an empty fund.
	SharesPerUnit = 1_000_000_000_000_000_000
	// MergeRatio is how many shares a merge turns into one.
	MergeRatio = SharesPerUnit
	// MaxBalanceBits keeps deposits from taking a balance to 2^128, which leaves room for credits.
	MaxBalanceBits = 128
)

// NewFund returns a fund with no money and no shares.
func NewFund(ticker, denom string) Fund {
	return Fund{Ticker: ticker, Denom: denom, Balance: math.ZeroInt(), TotalShares: math.ZeroInt(), OwnShares: math.ZeroInt()}
}

// Recount returns a holding in the fund's present shares, rounded down. Doing that when a holding is
// read is what lets a fund merge shares without visiting its holders.
func (f Fund) Recount(h Holding) Holding {
	if h.Epoch == f.Epoch {
		for ; h.Merges < f.Merges && h.Shares.IsPositive(); h.Merges++ {
			h.Shares = h.Shares.QuoRaw(MergeRatio)
		}
		h.Merges = f.Merges
	}
	return h
}
