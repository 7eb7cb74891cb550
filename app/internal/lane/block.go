package lane

import (
	"sync"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/clob/types"
)

// MaxBlockActions is the most short-term actions that are decoded for one block; transactions past
// it fail. Validators vote for no block near it. It bounds memory on a node that runs a block without
// vetting it, since an action of two bytes decodes to two hundred.
const MaxBlockActions = 250_000

// Block is a decided block, split into its lanes.
type Block struct {
	// Txs are the ordinary and the authentic short-term transactions, in block order.
	Txs []types.BlockTx
	// Ordinary is the block that BaseApp runs.
	Ordinary [][]byte

	slots   []slot
	decoded map[*byte]sdk.Tx
	ahead   sync.WaitGroup
}

// slot is one transaction of a block on its way through Split.
type slot struct {
	raw       []byte
	shortTerm bool
	// err is why a short-term transaction does not run. If it is nil, index is its place in Txs.
	err   error
	index int
	// bad is set once Vet has counted it against the block.
	bad bool

	envelope      envelope
	unverified    *unverified
	verified      *verified
	accountNumber uint64

	ordinary ordinaryTx
}

// Split decodes and verifies a block's transactions on every core. The outcome depends only on
// txs and on state, which must be the last commit. The store is read from this goroutine alone.
func (l *Lane) Split(state *State, txs [][]byte) *Block {
	defer func() {
		for _, raw := range txs {
			l.Forget(raw)
		}
	}()
	if b := l.takeVetted(txs); b != nil {
		return b
	}
	slots := l.newSlots(state, txs)
	inParallel(len(slots), func(i int) { slots[i].classify() })
	ration(slots)
	inParallel(len(slots), func(i int) { l.decodeSlot(&slots[i]) })
	for i := range slots {
		slots[i].readAccount(state)
	}
	chainID := state.Ctx.ChainID()
	inParallel(len(slots), func(i int) { l.authenticateSlot(&slots[i], chainID) })
	b := assemble(slots)
	b.ahead.Go(func() { l.verifyAhead(slots, chainID) })
	return b
}

// newSlots starts with what CheckTx has verified.
func (l *Lane) newSlots(state *State, txs [][]byte) []slot {
	slots := make([]slot, len(txs))
	for i, raw := range txs {
		slots[i].raw = raw
		if tx, ok := l.shortTerm.Get(raw); ok && state.holds(tx) {
			slots[i].verified = tx
		}
	}
	return slots
}

func (s *slot) classify() {
	if s.verified != nil {
		s.shortTerm, s.envelope.actions = true, s.verified.summary.Actions
	} else if s.shortTerm = IsShortTerm(s.raw); s.shortTerm {
		s.envelope, s.err = open(s.raw)
	}
}

// ration bounds what is decoded ahead of the block.
func ration(slots []slot) {
	actions, bytes := 0, 0
	for i := range slots {
		switch s := &slots[i]; {
		case !s.shortTerm:
			bytes += len(s.raw)
			s.ordinary.early = len(s.raw) > 0 && bytes <= maxEarlyBytes
		case s.err == nil:
			if actions += s.envelope.actions; actions > MaxBlockActions {
				s.err = types.ErrRateLimited.Wrapf("a block holds at most %d", MaxBlockActions)
			}
		}
	}
}

func (l *Lane) decodeSlot(s *slot) {
	if s.ordinary.early {
		s.ordinary.decode(l.txConfig.TxDecoder(), s.raw)
	} else if s.shortTerm && s.err == nil && s.verified == nil {
		s.unverified, s.err = s.envelope.decode()
	}
}

func (s *slot) readAccount(state *State) {
	if s.ordinary.key != nil {
		s.accountNumber, s.err = state.accountNumber(s.ordinary.signer)
	} else if s.err == nil && s.unverified != nil {
		s.accountNumber, s.err = state.accountNumber(s.unverified.signer)
	}
}

func (l *Lane) authenticateSlot(s *slot, chainID string) {
	if s.err == nil && s.unverified != nil {
		s.verified, s.err = l.authenticate(s.unverified, chainID, s.accountNumber)
	}
}

// verifyAhead runs beside BaseApp, which takes several times as long for a transaction and so stays behind.
func (l *Lane) verifyAhead(slots []slot, chainID string) {
	for i := range slots {
		if s := &slots[i]; s.ordinary.key != nil && s.err == nil {
			s.ordinary.verifyEarly(l.verifier, s.raw, chainID, s.accountNumber)
		}
	}
}

func assemble(slots []slot) *Block {
	b := &Block{Txs: make([]types.BlockTx, 0, len(slots)), slots: slots, decoded: map[*byte]sdk.Tx{}}
	for i := range slots {
		switch s := &slots[i]; {
		case !s.shortTerm:
			b.Ordinary = append(b.Ordinary, s.raw)
			b.Txs = append(b.Txs, types.BlockTx{Ordinary: s.raw})
			if s.ordinary.tx != nil {
				b.decoded[&s.raw[0]] = s.ordinary.tx
			}
		case s.err == nil:
			s.index = len(b.Txs)
			b.Txs = append(b.Txs, types.BlockTx{ShortTerm: &s.verified.ShortTermTx})
		}
	}
	return b
}
