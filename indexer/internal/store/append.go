package store

import (
	"bytes"
	"context"
	"errors"

	"github.com/clobchain/clobchain/indexer/types"
)

// ErrMoved means that another process changed the history since its progress was read.
var ErrMoved = errors.New("the history was changed by another process")

// Append adds a run of blocks to the history that stood at was: all of it, or nothing.
func (s *Store) Append(ctx context.Context, was Progress, run *types.FeedBlocksResponse) error {
	var r rows
	for _, block := range run.Blocks {
		for i := range block.Events {
			r.add(block.Height, block.Time, &block.Events[i])
		}
	}
	return s.change(ctx, func(tx session, p *Progress) error {
		if p.Height != was.Height || !bytes.Equal(p.AppHash, was.AppHash) {
			return ErrMoved
		}
		var skipped []types.Gap
		if p.Height == 0 {
			p.FirstHeight = run.FirstHeight
		} else if run.FirstHeight > p.Height+1 {
			skipped = []types.Gap{{FirstHeight: p.Height + 1, LastHeight: run.FirstHeight - 1}}
		}
		p.ChainID, p.AppHash, p.Height, p.Time, p.MaySkip = run.ChainId, run.LastAppHash, run.LastHeight, run.LastTime, false
		return tx.inOrder(
			blocks.inserting(run.Blocks),
			Fills.inserting(r.fills),
			Orders.inserting(r.orders),
			FundingPayments.inserting(r.payments),
			FundingRates.inserting(r.rates),
			Liquidations.inserting(r.liquidations),
			Deleveragings.inserting(r.deleveragings),
			CoveredDebts.inserting(r.debts),
			Settlements.inserting(r.settlements),
			Transfers.inserting(r.transfers),
			gaps.inserting(skipped),
			func(tx session) error { return extendCandles(tx, r.trades) },
			func(tx session) error {
				return addCheckpoint(tx, was.Height, Checkpoint{Height: p.Height, AppHash: p.AppHash})
			},
		)
	})
}

// inOrder stops at the first failure. SQLite may have ended the transaction by then, and would commit each further step.
func (s session) inOrder(steps ...func(session) error) error {
	for _, step := range steps {
		if err := step(s); err != nil {
			return err
		}
	}
	return nil
}

func (t Table[T]) inserting(rows []T) func(session) error {
	return func(tx session) error { return t.insert(tx, rows) }
}
