package store

import (
	"crypto/sha256"

	storetypes "cosmossdk.io/store/types"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	keyNoteCount    byte = 0x00
	prefixNotes     byte = 0x01 // [position] → [tx][kind][id]
	prefixOffers    byte = 0x02 // [market][side] → price
	prefixInMempool byte = 0x03 // [id], in the check state only
)

// NoteKind says what a message leaves for EndBlock to do to the MemClob.
type NoteKind byte

// The kinds of notes.
const (
	// NoteChanged asks for an order's stored state to be taken over.
	NoteChanged NoteKind = iota
	// NoteArrived also asks for a new place in time.
	NoteArrived
	// NoteCancelAll asks for the short-term orders of the id's subaccount and market, or all markets for 0, to be cancelled.
	NoteCancelAll
)

// Note is one such request.
type Note struct {
	// Tx is the hash of the transaction that made it.
	Tx   [sha256.Size]byte
	Kind NoteKind
	ID   types.OrderId
}

// Notes is what this block's messages have done. It is in the transient store, so that a failed or
// simulated transaction leaves none.
type Notes struct{ store Store }

// NewNotes returns the notes that are kept in kv.
func NewNotes(kv storetypes.KVStore) Notes { return Notes{Store{kv}} }

func (n Notes) number(key []byte) uint64 {
	if value := n.store.kv.Get(key); value != nil {
		return be.Uint64(value)
	}
	return 0
}

// Add appends a note.
func (n Notes) Add(note Note) {
	count := n.number([]byte{keyNoteCount})
	n.store.kv.Set([]byte{keyNoteCount}, be.AppendUint64(nil, count+1))
	n.store.kv.Set(be.AppendUint64([]byte{prefixNotes}, count), appendID(append(note.Tx[:], byte(note.Kind)), note.ID))
}

// All returns the notes in the order in which they were made.
func (n Notes) All() []Note {
	notes := make([]Note, n.number([]byte{keyNoteCount}))
	for i := range notes {
		value := n.store.kv.Get(be.AppendUint64([]byte{prefixNotes}, uint64(i)))
		notes[i] = Note{Tx: [sha256.Size]byte(value), Kind: NoteKind(value[sha256.Size]), ID: readID(value[sha256.Size+1:])}
	}
	return notes
}

func offerKey(marketID uint32, side exchange.Side) []byte {
	return append(marketKey(prefixOffers, marketID), byte(side))
}

// BestOffer returns the best price of a side among this block's orders that may rest, or 0.
func (n Notes) BestOffer(marketID uint32, side exchange.Side) units.Subticks {
	return units.Subticks(n.number(offerKey(marketID, side)))
}

// SetBestOffer sets it.
func (n Notes) SetBestOffer(marketID uint32, side exchange.Side, price units.Subticks) {
	n.store.kv.Set(offerKey(marketID, side), be.AppendUint64(nil, uint64(price)))
}

// InMempool reports whether a placement of this id has passed CheckTx since the last commit.
func (n Notes) InMempool(id types.OrderId) bool {
	return n.store.kv.Has(appendID(newKey(prefixInMempool), id))
}

// SetInMempool notes that one has.
func (n Notes) SetInMempool(id types.OrderId) {
	n.store.kv.Set(appendID(newKey(prefixInMempool), id), []byte{})
}
