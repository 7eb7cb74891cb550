package model

// Note names something that happened, for which the chain has no event. Its effects are compared all the same.
type Note string

// The notes.
const (
	BookPremiumPaid    Note = "funding with a premium from the book"
	CloseOutsDeferred  Note = "close-out that waits for the next block"
	CounterpartySpared Note = "position that deleveraging spares"
	MatchingHalted     Note = "market that matches only close-outs"
	OpenInterestBinds  Note = "fill that only open interest refuses"
	RedemptionHeld     Note = "redemption that is held"
	TickerRelisted     Note = "ticker that is listed again"
)

// Notes lists them all.
var Notes = []Note{BookPremiumPaid, CloseOutsDeferred, CounterpartySpared, MatchingHalted, OpenInterestBinds, RedemptionHeld, TickerRelisted}

func (w *World) note(n Note) { w.Log.Notes = append(w.Log.Notes, n) }
