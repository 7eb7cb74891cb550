package client

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"

	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"

	"github.com/clobchain/clobchain/stream"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// resendBlocks is how long a transaction may stay out of a block before it is sent again. A node that
// restarts forgets its mempool.
const resendBlocks = 3

// Pending is a transaction that may have reached the node. Only its own bytes are ever sent again, and
// those run at most once.
type Pending struct {
	// Hash is the transaction's, in hex.
	Hash string
	// TimeoutHeight is the last block that can hold it.
	TimeoutHeight int64

	client *Client
	signed []byte
	// searched is the height up to which it has not run.
	searched int64
	// doubt is why the node is not known to hold it.
	doubt error
	// once is true if it must not be sent again.
	once bool
}

// deliver broadcasts until the node answers. It returns a refusal only if no copy can have got through.
func (p *Pending) deliver(ctx context.Context) error {
	attempts := 0
	_, p.doubt = retry(ctx, func(ctx context.Context) (struct{}, error) {
		attempts++
		return struct{}{}, p.broadcast(ctx)
	})
	if attempts > 1 || errors.Is(p.doubt, ErrOutcomeUnknown) {
		return nil
	}
	return p.doubt
}

func (p *Pending) broadcast(ctx context.Context) (err error) {
	p.Hash, err = p.client.Broadcast(ctx, p.signed)
	if errors.Is(err, sdkerrors.ErrTxInMempoolCache) || errors.Is(err, clob.ErrDuplicateTx) {
		return nil
	}
	return err
}

func (p *Pending) broadcastOnce(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, attemptLimit)
	defer cancel()
	return p.broadcast(ctx)
}

// Wait returns the transaction's result once it is in a block, through lost replies and restarts of the
// node. One that failed there gives both its result and its error. The error is ErrExpired if it never
// ran and never will, and ErrOutcomeUnknown if ctx ended first; then Wait may be called again.
//
// It needs a gRPC connection. Without a deadline in ctx, it waits for 90 seconds.
func (p *Pending) Wait(ctx context.Context) (*Result, error) {
	ctx, cancel := bounded(ctx)
	defer cancel()
	hash := sha256.Sum256(p.signed)
	for sent := p.searched; p.searched < p.TimeoutHeight; {
		res, err := retry(ctx, func(ctx context.Context) (*stream.FindTxResponse, error) {
			return p.client.streams.FindTx(ctx, &stream.FindTxRequest{TxHash: hash[:], Cursor: p.searched})
		})
		if err != nil {
			return nil, fmt.Errorf("%w: look up %s: %w", ErrOutcomeUnknown, p.Hash, Typed(err))
		}
		if res.Result != nil {
			return &Result{res.Result}, TxError(res.Result)
		}
		if p.searched = res.Cursor; !p.once && p.searched >= sent+resendBlocks && p.searched < p.TimeoutHeight {
			sent = p.searched
			if err := p.broadcastOnce(ctx); !errors.Is(err, ErrOutcomeUnknown) {
				p.doubt = err
			}
		}
	}
	expired := fmt.Errorf("%w: %s is in no block up to %d", ErrExpired, p.Hash, p.TimeoutHeight)
	if p.doubt != nil && !errors.Is(p.doubt, ErrOutcomeUnknown) {
		return nil, fmt.Errorf("%w: %w", expired, p.doubt)
	}
	return nil, expired
}
