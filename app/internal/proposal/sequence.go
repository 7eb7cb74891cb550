package proposal

// turn is a signer's sequence.
type turn struct {
	signer   string
	sequence uint64
}

// InSequence returns the candidates whose sequences will hold, in an order in which they do. One that
// came early moves behind the one it must follow, one that is past a gap or has a used sequence is
// left out, and the rest keep their order. stored gives a signer's next sequence, and is asked once.
//
// CheckTx accepts a signer's transactions only in order, but CometBFT adds each to its mempool after
// the app's lock is released, so those from different peers can swap places. Proposed so, they would
// fail, and take all of the signer's later ones with them.
func InSequence(candidates []Candidate, stored func(signer string) uint64) []Candidate {
	next := map[string]uint64{}
	// awaited returns the first of c's turns that is not the current one.
	awaited := func(c *Candidate) (turn, bool) {
		for i, sequence := range c.Sequences {
			signer := c.Signers[i]
			if _, known := next[signer]; !known {
				next[signer] = stored(signer)
			}
			if next[signer] != sequence {
				return turn{signer, sequence}, true
			}
		}
		return turn{}, false
	}

	ordered := make([]Candidate, 0, len(candidates))
	held := map[turn][]*Candidate{}
	var queue []*Candidate
	for i := range candidates {
		queue = append(queue[:0], &candidates[i])
		for j := 0; j < len(queue); j++ {
			c := queue[j]
			if t, waits := awaited(c); waits {
				held[t] = append(held[t], c)
				continue
			}
			ordered = append(ordered, *c)
			for k, sequence := range c.Sequences {
				next[c.Signers[k]] = sequence + 1
				queue = append(queue, held[turn{c.Signers[k], sequence + 1}]...)
			}
		}
	}
	return ordered
}
