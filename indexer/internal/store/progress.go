package store

import (
	"context"

	"github.com/clobchain/clobchain/indexer/types"
)

// Every write leaves a checkpoint. Once they are this many blocks old, one for every so many stays.
const checkpointSpan = 1000

// Progress says which blocks of which chain the history covers.
type Progress struct {
	// ChainID and AppHash are empty when any chain may carry on.
	ChainID string
	AppHash []byte
	// Height and Time are those of the last block. Rows below FirstHeight are on their way out, and are not shown.
	FirstHeight, Height, Time int64
	// MaySkip lets the next write leave a gap.
	MaySkip bool
}

func (s session) progress() (p Progress, err error) {
	err = s.db.QueryRowContext(s.ctx, "SELECT chain_id, app_hash, first_height, height, time, may_skip FROM progress").
		Scan(&p.ChainID, &p.AppHash, &p.FirstHeight, &p.Height, &p.Time, &p.MaySkip)
	return p, err
}

// Progress returns where the history stands.
func (s *Store) Progress(ctx context.Context) (Progress, error) { return s.session(ctx).progress() }

// change runs a write. Rows and progress are committed together, so a kill loses and doubles nothing.
func (s *Store) change(ctx context.Context, work func(session, *Progress) error) error {
	return s.transaction(ctx, func(tx session) error {
		if err := tx.exec("UPDATE progress SET height = height"); err != nil { // makes other writers wait
			return err
		}
		p, err := tx.progress()
		if err != nil {
			return err
		}
		if err := work(tx, &p); err != nil {
			return err
		}
		return tx.exec("UPDATE progress SET chain_id = ?, app_hash = ?, first_height = ?, height = ?, time = ?, may_skip = ?",
			p.ChainID, p.AppHash, p.FirstHeight, p.Height, p.Time, p.MaySkip)
	})
}

// Checkpoint is the app hash after a block that was indexed.
type Checkpoint struct {
	Height  int64
	AppHash []byte
	lasting bool
}

var checkpoints = Table[Checkpoint]{
	name: "checkpoints", columns: "height, app_hash, lasting",
	fields: func(r *Checkpoint) []any { return []any{&r.Height, &r.AppHash, &r.lasting} },
}

// Checkpoints returns those up to a height, oldest first.
func (s *Store) Checkpoints(ctx context.Context, height int64) ([]Checkpoint, error) {
	return checkpoints.find(s.session(ctx), "height <= ? ORDER BY height", height)
}

func addCheckpoint(tx session, previous int64, c Checkpoint) error {
	c.lasting = previous == 0 || previous/checkpointSpan != c.Height/checkpointSpan
	if err := checkpoints.insert(tx, []Checkpoint{c}); err != nil || !c.lasting {
		return err
	}
	return tx.exec("DELETE FROM checkpoints WHERE NOT lasting AND height < ?", c.Height-checkpointSpan)
}

// Extent returns the progress, and the gaps within it.
func (s *Store) Extent(ctx context.Context) (progress Progress, missing []types.Gap, err error) {
	err = s.read(ctx, func(db session, p Progress) (err error) {
		progress = p
		missing, err = gaps.find(db, "last_height >= ? ORDER BY first_height", p.FirstHeight)
		return err
	})
	return progress, missing, err
}
