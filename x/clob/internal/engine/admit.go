package engine

import (
	"crypto/sha256"

	errorsmod "cosmossdk.io/errors"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/x/clob/internal/store"
	"github.com/clobchain/clobchain/x/clob/types"
)

// laneTx is the short-term transaction that is being run.
type laneTx struct {
	timeout      int64
	earlyCancels []types.OrderId
}

// Admit is the block step that brings the block's transactions to the MemClob, in block order: it takes
// over what the stateful ones did to the store, and runs the short-term ones, whose results it sets.
func (s *Session) Admit(txs []types.BlockTx) {
	notes, outsideTx := s.notes.All(), sha256.Sum256(nil)
	for i := range txs {
		if tx := &txs[i]; tx.ShortTerm != nil {
			tx.Result = s.runShortTerm(tx.ShortTerm)
		} else if len(notes) > 0 {
			hash := sha256.Sum256(tx.Ordinary)
			for ; len(notes) > 0 && (notes[0].Tx == hash || notes[0].Tx == outsideTx); notes = notes[1:] {
				s.applyNote(notes[0])
			}
		}
	}
	for _, note := range notes {
		s.applyNote(note)
	}
}

func (s *Session) applyNote(note store.Note) {
	if note.Kind == store.NoteCancelAll {
		s.Item("cancel-all", note.ID.Subaccount.Name, func() { s.cancelAll(s.Account(note.ID.Subaccount), note.ID.MarketId) })
		return
	}
	o := s.mem.Get(&note.ID)
	if o == nil {
		o = &Order{}
	}
	o.OrderState = types.OrderState{}
	s.store.Order(note.ID, &o.OrderState)
	s.mem.Sync(o)
	if note.Kind == store.NoteArrived && o.IsLive() {
		s.forOrder("admission", o, func() { s.change(o, func() { o.Sequence = s.nextSequence() }) })
	}
}

// checkShortTerm refuses a transaction that is out of its time, or has run.
func (s *Session) checkShortTerm(tx *types.ShortTermTx) error {
	if err := types.ValidateHeight("the timeout height", tx.TimeoutHeight, s.Height); err != nil {
		return err
	}
	if s.mem.HasRun(tx.Digest) {
		return types.ErrDuplicateTx.Wrap("it has run in an earlier place; to do the same again, give it another timeout height")
	}
	return nil
}

func (s *Session) runShortTerm(tx *types.ShortTermTx) (result types.ShortTermResult) {
	if result.Err = s.checkShortTerm(tx); result.Err != nil {
		return result
	}
	// Even one that fails has run: its sender is told so, and it must not come back later.
	s.mem.NoteRun(tx.Digest, tx.TimeoutHeight)
	s.lane = &laneTx{timeout: tx.TimeoutHeight}
	run := func() error {
		result.Responses = make([]proto.Message, len(tx.Msgs))
		for i, msg := range tx.Msgs {
			reply, refusals, err := s.Run(msg)
			if err != nil && len(tx.Msgs) > 1 {
				return errorsmod.Wrapf(err, "message %d", i)
			} else if err != nil {
				return err
			}
			for result.Responses[i] = reply; len(refusals) > 0; refusals = refusals[1:] {
				result.Events = append(result.Events, types.OfMessage(refusals[0], i))
			}
		}
		return nil
	}
	var err error
	if len(tx.Msgs) == 1 { // a message is all or nothing by itself, and this way each action commits
		err = run()
	} else {
		err = s.Try(run)
	}
	for _, id := range s.lane.earlyCancels {
		s.mem.NoteEarlyCancel(id, tx.TimeoutHeight)
	}
	if s.lane = nil; err != nil {
		return types.ShortTermResult{Err: err}
	}
	return result
}

// Close writes all that a block step has done, apart from the short-term log.
func (s *Session) Close() {
	s.trimRequested()
	s.Flush()
	if s.counters != s.store.Counters() {
		s.store.SetCounters(s.counters)
	}
}
