package types

import (
	"maps"
	"slices"

	"cosmossdk.io/math"
)

const (
	// MaxVoteSymbols is the most prices in one validator's vote.
	MaxVoteSymbols = 256
	// MaxVoteBytes bounds a vote extension. Every valid vote fits.
	MaxVoteBytes = 16 << 10
)

// DecodeVote returns the prices in a vote extension.
func DecodeVote(extension []byte) ([]SymbolPrice, error) {
	if len(extension) > MaxVoteBytes {
		return nil, ErrInvalidVotes.Wrapf("a vote has %d bytes, want at most %d", len(extension), MaxVoteBytes)
	}
	var vote PriceVote
	if err := vote.Unmarshal(extension); err != nil {
		return nil, ErrInvalidVotes.Wrap(err.Error())
	}
	if len(vote.Prices) > MaxVoteSymbols {
		return nil, ErrTooManySymbols.Wrapf("a vote has %d, want at most %d", len(vote.Prices), MaxVoteSymbols)
	}
	for i, p := range vote.Prices {
		if err := p.Validate(); err != nil {
			return nil, err
		}
		if i > 0 && p.Symbol <= vote.Prices[i-1].Symbol {
			return nil, ErrInvalidVotes.Wrapf("%s follows %s, want each symbol once and in order", p.Symbol, vote.Prices[i-1].Symbol)
		}
	}
	return vote.Prices, nil
}

// IsQuorum reports whether power is more than two thirds of total. CometBFT keeps total below 2^60.
func IsQuorum(power, total int64) bool { return 3*power > 2*total }

type ballot struct {
	price math.LegacyDec
	power int64
}

// Tally returns, in order of symbol, the stake-weighted median of each symbol that has a quorum.
// A vote that cannot be read reports nothing.
func Tally(votes []SignedPriceVote, totalPower int64) []SymbolPrice {
	ballots, reported := map[string][]ballot{}, map[string]int64{}
	for _, vote := range votes {
		prices, _ := DecodeVote(vote.Extension)
		for _, p := range prices {
			ballots[p.Symbol] = append(ballots[p.Symbol], ballot{p.Price, vote.Power})
			reported[p.Symbol] += vote.Power
		}
	}
	var agreed []SymbolPrice
	for _, symbol := range slices.Sorted(maps.Keys(ballots)) {
		if IsQuorum(reported[symbol], totalPower) {
			agreed = append(agreed, SymbolPrice{Symbol: symbol, Price: lowerMedian(ballots[symbol], reported[symbol])})
		}
	}
	return agreed
}

// lowerMedian is the lowest price that has half of the power at or below it, so always one that was voted for.
func lowerMedian(ballots []ballot, power int64) (price math.LegacyDec) {
	slices.SortFunc(ballots, func(a, b ballot) int { return a.price.BigIntMut().Cmp(b.price.BigIntMut()) })
	for i, below := 0, int64(0); 2*below < power; i++ {
		price, below = ballots[i].price, below+ballots[i].power
	}
	return price
}
