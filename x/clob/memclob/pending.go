package memclob

import "github.com/clobchain/clobchain/x/clob/types"

// Pending counts the short-term transactions that wait in this node's mempool. It is no part of
// consensus. The zero value is empty.
type Pending struct {
	digests map[[32]byte]bool
	// cancelled has the live orders for which a cancel waits. A second cancel of one is not free.
	cancelled map[*Order]bool
	bytes     int
}

// Has reports whether a transaction with this digest waits.
func (p *Pending) Has(digest [32]byte) bool { return p.digests[digest] }

// IsCancelled reports whether a cancel of a live order waits.
func (p *Pending) IsCancelled(o *Order) bool { return p.cancelled[o] }

// Add counts a transaction, with the live orders that it cancels, unless the lane has no room for it.
func (p *Pending) Add(tx *types.ShortTermTx, cancels map[*Order]bool, onlyCancels bool, limits types.LaneLimits) error {
	if onlyCancels {
		limits = types.LaneLimits{Txs: limits.Txs + limits.Txs/8, Bytes: limits.Bytes + limits.Bytes/8}
	}
	if len(p.digests) >= limits.Txs || p.bytes+tx.Size > limits.Bytes {
		return types.ErrLaneFull.Wrapf("%d transactions of %d bytes wait; send it again after the next block", len(p.digests), p.bytes)
	}
	if p.digests == nil {
		p.digests, p.cancelled = map[[32]byte]bool{}, map[*Order]bool{}
	}
	p.digests[tx.Digest], p.bytes = true, p.bytes+tx.Size
	for o := range cancels {
		p.cancelled[o] = true
	}
	return nil
}
