package types

import "cosmossdk.io/math"

// mergeRatio is how many shares a merge turns into one.
const mergeRatio = SharesPerUnit

// mergeShares keeps the shares that a base unit buys below 10^36, however often losses have diluted
// them, so that no deposit can take the total to 2^256. A unit still buys 10^18 afterwards, so the
// fraction of a share that a holder loses is worth nothing. The total rounds up and stays enough for all.
func (f *Fund) mergeShares() {
	for f.TotalShares.Quo(f.Balance).QuoRaw(mergeRatio).GTE(math.NewInt(SharesPerUnit)) {
		f.TotalShares = f.TotalShares.SubRaw(1).QuoRaw(mergeRatio).AddRaw(1)
		f.OwnShares = f.OwnShares.QuoRaw(mergeRatio)
		f.Merges++
	}
}

// Recount returns a holding in the fund's present shares, rounded down. Doing that when a holding is
// read is what lets a fund merge shares without visiting its holders.
func (f Fund) Recount(h Holding) Holding {
	if h.Epoch == f.Epoch {
		for ; h.Merges < f.Merges && h.Shares.IsPositive(); h.Merges++ {
			h.Shares = h.Shares.QuoRaw(mergeRatio)
		}
		h.Merges = f.Merges
	}
	return h
}
