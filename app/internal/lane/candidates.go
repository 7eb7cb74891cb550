package lane

import (
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/app/internal/proposal"
)

// NoteOrdinary keeps what a proposer needs to know of an ordinary transaction whose signatures CheckTx has verified.
func (l *Lane) NoteOrdinary(raw []byte, tx sdk.Tx) error {
	summary, err := l.summarize(raw, tx)
	if err == nil {
		l.ordinary.Put(raw, summary, memoryPerTx+len(raw)+memoryPerSpend*len(summary.Spends))
	}
	return err
}

func (l *Lane) summarize(raw []byte, tx sdk.Tx) (proposal.Summary, error) {
	load, err := Weigh(raw)
	if err != nil {
		return load, err
	}
	summary, err := proposal.OfOrdinary(tx)
	if err != nil {
		return summary, err
	}
	summary.Signatures, summary.Weight = load.Signatures, load.Weight
	summary.Spends, err = proposal.SpendsOf(l.codec, tx.GetMsgs())
	return summary, err
}

// Candidates describes the mempool's authentic transactions, in order. Nearly all are known from CheckTx.
// On the others it spends no more than a block of these limits may cost, and leaves the rest out.
func (l *Lane) Candidates(state *State, txs [][]byte, limits proposal.Limits) []proposal.Candidate {
	var candidates []proposal.Candidate
	budget := limits.Actions + limits.Signatures
	for _, raw := range txs {
		summary, ok := l.known(raw)
		if !ok && budget > 0 {
			budget--
			summary, ok = l.examine(state, raw, &limits)
		}
		if ok {
			candidates = append(candidates, proposal.Candidate{Tx: raw, Summary: summary})
		}
	}
	return candidates
}

func (l *Lane) known(raw []byte) (proposal.Summary, bool) {
	if tx, ok := l.shortTerm.Get(raw); ok {
		return tx.summary, true
	}
	return l.ordinary.Get(raw)
}

// examine takes one transaction through the steps of Vet.
func (l *Lane) examine(state *State, raw []byte, limits *proposal.Limits) (summary proposal.Summary, ok bool) {
	defer recoverTo(new(error))
	s := &slot{raw: raw}
	load, err := s.weigh()
	if err != nil || limits.Take(&load) != nil ||
		l.decodeFully(s) != nil || s.readAccounts(state, shownKeys{}) != nil || l.verifySlot(s, state.Ctx.ChainID()) != nil {
		return summary, false
	}
	if s.shortTerm {
		return s.verified.summary, true
	}
	summary, err = l.summarize(raw, s.ordinary.tx)
	return summary, err == nil
}
