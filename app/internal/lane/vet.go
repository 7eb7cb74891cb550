package lane

import (
	"bytes"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/clobchain/clobchain/app/internal/proposal"
)

var errTooManyBad = fmt.Errorf("more than %d of its transactions cannot be read, are not authentic or cannot pay", proposal.MaxBadTxs)

// Vet says why a proposed block asks too much of those who would run it, if it does. It decodes nothing
// before it knows that all fits the limits, and stops once too much has failed. The verdict depends only
// on txs and on state, which must be the last commit. If the block is then decided, Split has nothing left to do.
func (l *Lane) Vet(state *State, txs [][]byte, limits proposal.Limits, payers *proposal.Payers) error {
	l.vetted = nil
	if most := limits.Actions + limits.Signatures; len(txs) > most {
		return fmt.Errorf("it has %d transactions, and may have %d", len(txs), most)
	}
	v := vetting{slots: l.newSlots(state, txs)}
	loads := make([]proposal.Summary, len(txs))
	v.inParallel(func(i int, s *slot) (err error) {
		loads[i], err = s.weigh()
		return err
	})
	if v.failed() {
		return errTooManyBad
	}
	for i := range loads {
		if err := limits.Take(&loads[i]); err != nil {
			return fmt.Errorf("transaction %d: %w", i, err)
		}
	}

	v.inParallel(func(_ int, s *slot) error { return l.decodeFully(s) })
	shown := shownKeys{}
	v.inOrder(func(s *slot) error { return s.readAccounts(state, shown) })
	chainID := state.Ctx.ChainID()
	v.inParallel(func(_ int, s *slot) error { return l.verifySlot(s, chainID) })
	v.inOrder(func(s *slot) error {
		if !s.shortTerm && !payers.Admit(&s.ordinary.signed.summary) {
			return errWillNotPay
		}
		return nil
	})
	if v.failed() {
		return errTooManyBad
	}
	l.vetted = assemble(v.slots)
	return nil
}

// vetting runs steps over the transactions that have not failed. It stops only when the block is sure
// to be rejected, so the order in which the cores get to them changes no verdict.
type vetting struct {
	slots []slot
	bad   atomic.Int64
}

func (v *vetting) failed() bool { return v.bad.Load() > proposal.MaxBadTxs }

func (v *vetting) inParallel(step func(i int, s *slot) error) {
	inParallel(len(v.slots), func(i int) { v.run(i, step) })
}

func (v *vetting) inOrder(step func(s *slot) error) {
	for i := range v.slots {
		v.run(i, func(_ int, s *slot) error { return step(s) })
	}
}

func (v *vetting) run(i int, step func(i int, s *slot) error) {
	if s := &v.slots[i]; !s.bad && !v.failed() && step(i, s) != nil {
		s.bad = true
		v.bad.Add(1)
	}
}

// weigh classifies a transaction, and returns what it takes of a block.
func (s *slot) weigh() (proposal.Summary, error) {
	s.classify()
	switch {
	case !s.shortTerm:
		return Weigh(s.raw)
	case s.verified != nil:
		return s.verified.summary, nil
	case s.err != nil:
		return proposal.Summary{Actions: 1}, s.err
	}
	return s.envelope.load(), nil
}

// decodeFully decodes a transaction of either lane, so far that its signatures can be verified.
func (l *Lane) decodeFully(s *slot) (err error) {
	if s.shortTerm {
		l.decodeSlot(s)
		return s.err
	}
	defer recoverTo(&err)
	tx, err := l.txConfig.TxDecoder()(s.raw)
	if err != nil {
		return err
	}
	if s.ordinary.signed, err = signedOf(tx); err != nil {
		return err
	}
	s.ordinary.tx = tx
	return nil
}

func (s *slot) readAccounts(state *State, shown shownKeys) error {
	if !s.shortTerm {
		return s.ordinary.signed.readAccounts(state, shown)
	}
	s.readAccount(state)
	return s.err
}

func (l *Lane) verifySlot(s *slot, chainID string) error {
	if !s.shortTerm {
		return l.verifySigned(s.ordinary.signed, s.raw, chainID)
	}
	l.authenticateSlot(s, chainID)
	return s.err
}

// takeVetted returns the block that Vet last accepted, if it is of these transactions. Whatever
// changes the state comes through here first, so that block was vetted on the same state.
func (l *Lane) takeVetted(txs [][]byte) *Block {
	b := l.vetted
	l.vetted = nil
	if b == nil || !slices.EqualFunc(b.slots, txs, func(s slot, raw []byte) bool { return bytes.Equal(s.raw, raw) }) {
		return nil
	}
	return b
}
