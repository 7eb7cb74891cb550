package proposal

import (
	"fmt"
	"math"
)

// What a block may hold. Validators reject a proposal past any of these, so they are rules of consensus.
const (
	// MaxActions bounds the short-term actions, and with them the short-term transactions and their signatures.
	MaxActions = 50_000
	// MaxSignatures bounds the signatures of ordinary transactions, and with them those transactions.
	MaxSignatures = 10_000
	// MaxWeight bounds the work of decoding and of making sign bytes, for which gas does not account.
	MaxWeight = 1_000_000
	// MaxTxWeight is the weight that one transaction may have. It is a lane's half of the block.
	MaxTxWeight = MaxWeight / 2
	// MaxBadTxs bounds the transactions that cannot be read, are not authentic or cannot pay. An honest
	// proposer includes none. The allowance keeps a few that it misjudges from stopping the chain.
	MaxBadTxs = 32
)

// Limits bound a proposal.
type Limits struct {
	// Bytes counts transactions as CometBFT does, each with its tag and length.
	Bytes int64
	// Gas bounds the sum of the ordinary transactions' gas limits.
	Gas                         uint64
	Actions, Signatures, Weight int
	// NoNewOrders leaves out whatever places or modifies an order.
	NoNewOrders bool
}

// BlockLimits returns the limits of consensus, less the bytes, which CometBFT enforces.
// maxGas is the consensus parameter, which sets no limit unless it is positive.
func BlockLimits(maxGas int64) Limits {
	limits := Limits{Gas: math.MaxUint64, Actions: MaxActions, Signatures: MaxSignatures, Weight: MaxWeight}
	if maxGas > 0 {
		limits.Gas = uint64(maxGas)
	}
	return limits
}

// Take lowers the limits by a transaction, or says which of them it would pass.
func (l *Limits) Take(s *Summary) error {
	if limit := l.passedBy(s); limit != "" {
		return fmt.Errorf("it passes the block's limit on %s", limit)
	}
	l.lower(s)
	return nil
}

func (l *Limits) passedBy(s *Summary) string {
	switch {
	case s.Actions > l.Actions:
		return "short-term actions"
	case s.Signatures > l.Signatures:
		return "signatures of ordinary transactions"
	case s.Weight > l.Weight:
		return "decoding weight"
	case s.Gas > l.Gas:
		return "gas"
	}
	return ""
}

func (l *Limits) lower(s *Summary) {
	l.Actions -= s.Actions
	l.Signatures -= s.Signatures
	l.Weight -= s.Weight
	l.Gas -= s.Gas
}
