package streamhub

import (
	"cmp"
	"context"
	"crypto/sha256"

	"github.com/clobchain/clobchain/stream"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// maxSearchBlocks bounds the work of one call. It is as long as a short-term transaction can live.
const maxSearchBlocks = clob.ShortTermBlocks

func (h *Hub) findTx(ctx context.Context, hash []byte, cursor int64) (*stream.FindTxResponse, error) {
	if len(hash) != sha256.Size {
		return nil, stream.ErrInvalidRequest.Wrapf("the hash has %d bytes, and must have %d", len(hash), sha256.Size)
	}
	head, err := h.await(ctx, 1)
	if err := cmp.Or(err, h.checkCursor(cursor, head)); err != nil {
		return nil, err
	}
	head, err = h.await(ctx, cursor+1)
	res := &stream.FindTxResponse{Cursor: cursor}
	search := func(b *block) error {
		find, err := b.results()
		if err == nil {
			res.Cursor, res.Result = b.height, find(hash)
		}
		return err
	}
	for err == nil && res.Result == nil && res.Cursor < min(head, cursor+maxSearchBlocks) {
		if err = ctx.Err(); err == nil {
			err = h.read(func() error { return h.withBlock(res.Cursor+1, search) })
		}
	}
	return res, err
}
