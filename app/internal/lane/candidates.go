package lane

import (
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/app/internal/proposal"
)

// NoteOrdinary keeps what a proposer needs to know of an ordinary transaction that CheckTx has decoded.
func (l *Lane) NoteOrdinary(raw []byte, tx sdk.Tx) error {
	summary, err := proposal.OfOrdinary(tx)
	if err == nil {
		l.ordinary.Put(raw, summary, memoryPerTx+len(raw))
	}
	return err
}

// Candidates describes the mempool's transactions, in order, and leaves out any that cannot be read.
func (l *Lane) Candidates(txs [][]byte) []proposal.Candidate {
	candidates := make([]proposal.Candidate, 0, len(txs))
	for _, raw := range txs {
		if summary, err := l.summarize(raw); err == nil {
			candidates = append(candidates, proposal.Candidate{Tx: raw, Summary: summary})
		}
	}
	return candidates
}

func (l *Lane) summarize(raw []byte) (_ proposal.Summary, err error) {
	defer recoverTo(&err)
	if tx, ok := l.shortTerm.Get(raw); ok {
		return tx.summary, nil
	}
	if summary, ok := l.ordinary.Get(raw); ok {
		return summary, nil
	}
	if !IsShortTerm(raw) {
		tx, err := l.txConfig.TxDecoder()(raw)
		if err != nil {
			return proposal.Summary{}, err
		}
		return proposal.OfOrdinary(tx)
	}
	e, err := open(raw)
	if err != nil {
		return proposal.Summary{}, err
	}
	tx, err := e.decode()
	if err != nil {
		return proposal.Summary{}, err
	}
	return proposal.OfShortTerm(tx.signer, tx.msgs, tx.actions), nil
}
