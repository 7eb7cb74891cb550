// Package sending has what the client and the commands both know of sending an ordinary transaction.
package sending

import (
	"regexp"
	"strconv"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
)

// GasMarginPercent is the gas limit, as a part of what a simulation used. A transaction can cost more in
// its block, when the state has moved.
const GasMarginPercent = 160

// SequenceAttempts is how often a transaction is signed before a refusal for its sequence stands.
const SequenceAttempts = 5

var sequenceMismatch = regexp.MustCompile(`account sequence mismatch, expected (\d+)`)

// ExpectedSequence returns the sequence that a node's refusal asks for. Such a refusal means that nothing ran.
func ExpectedSequence(refusal string) (sequence uint64, ok bool) {
	match := sequenceMismatch.FindStringSubmatch(refusal)
	if match == nil {
		return 0, false
	}
	sequence, err := strconv.ParseUint(match[1], 10, 64)
	return sequence, err == nil
}

// Fee returns what an amount of gas costs at these prices, rounded up.
func Fee(prices sdk.DecCoins, gas uint64) (fee sdk.Coins) {
	for _, price := range prices {
		fee = fee.Add(sdk.NewCoin(price.Denom, price.Amount.MulInt(math.NewIntFromUint64(gas)).Ceil().TruncateInt()))
	}
	return fee
}
