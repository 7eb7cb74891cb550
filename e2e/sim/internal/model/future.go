package model

// expiryWindow is the time over which a future's settlement price is the mean, in seconds.
const expiryWindow = 30 * 60

// unsampledSince returns from when a future's window has no price yet.
func (m *Market) unsampledSince() int64 { return max(m.Expiry-expiryWindow, m.due) }

// finalPrice is what a future would settle at if the oracle stayed where it is.
func (m *Market) finalPrice() Int {
	return weigh(append(append([]sample{}, m.samples...), sample{m.unsampledSince(), m.oracle}), m.Expiry).Floor(N(expiryWindow))
}

// approachExpiry runs before a block's prices, so the oracle's is the one that has held since the last block.
func (w *World) approachExpiry(m *Market) {
	switch since := m.unsampledSince(); {
	case w.Now >= m.Expiry:
		m.startSettlement(m.finalPrice(), Expired)
	case w.Now >= since:
		m.samples, m.due = append(m.samples, sample{since, m.oracle}), w.Now
	}
}

// isExpiring reports whether a future has expired, and its positions are all still open.
func (m *Market) isExpiring() bool { return m.Settlement.Phase == cancelling && !m.Settlement.forced }

// closeOutAtExpiry runs close-outs at a future's settlement price, and reports whether none is left.
func (w *World) closeOutAtExpiry(m *Market) bool {
	if !m.isExpiring() || !m.Risk.closesOut() {
		return true
	}
	return w.closeOut(func(t *trouble) bool { return w.Position(t.sub, m).Size != 0 && w.backingOf(t.sub, m) == t.backing })
}
