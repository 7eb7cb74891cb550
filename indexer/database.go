package indexer

import (
	"context"
	"fmt"

	"github.com/clobchain/clobchain/indexer/internal/store"
)

// Database says where a history is kept: in PostgreSQL if Postgres is set, or else in SQLite.
type Database struct {
	// Postgres is a URL, such as postgres://user@host/database.
	Postgres string
	// SQLite is the path of a file.
	SQLite string
}

func (d Database) open() (*store.Store, error) {
	if d.Postgres != "" {
		return store.OpenPostgres(d.Postgres)
	}
	return store.OpenSQLite(d.SQLite)
}

func (d Database) migrate(ctx context.Context, s *store.Store) error {
	err := s.Migrate(ctx)
	switch {
	case err == nil:
		return nil
	case d.Postgres != "":
		return fmt.Errorf("open the history in PostgreSQL: %w", err)
	}
	return fmt.Errorf("open the history in %s: %w", d.SQLite, err)
}

func (d Database) use(ctx context.Context, work func(*store.Store) error) error {
	s, err := d.open()
	if err != nil {
		return err
	}
	defer s.Close()
	if err := d.migrate(ctx, s); err != nil {
		return err
	}
	return work(s)
}

// Check connects to the database, and makes its schema or brings it up to date.
func (d Database) Check(ctx context.Context) error {
	return d.use(ctx, func(*store.Store) error { return nil })
}

// Rewind deletes all that came after a block, and lets whichever chain the node has carry on from there.
// Height 0 empties the history. An indexer may be running.
func (d Database) Rewind(ctx context.Context, height int64) error {
	return d.use(ctx, func(s *store.Store) error { return s.Rewind(ctx, height) })
}

// SkipGap lets the indexer go on, once, without the blocks that its node no longer has. It may be running.
func (d Database) SkipGap(ctx context.Context) error {
	return d.use(ctx, func(s *store.Store) error { return s.AllowGap(ctx) })
}
