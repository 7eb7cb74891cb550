// Package store keeps the history in SQLite or PostgreSQL, with the same statements for both.
package store

import (
	"context"
	"database/sql"
	"errors"
)

// Store is one history. Several processes may use it at once.
type Store struct {
	db      *sql.DB
	dialect dialect
	// reading has a place for each query that may run, which leaves the writer a connection.
	reading chan struct{}
}

func newStore(db *sql.DB, d dialect) *Store {
	db.SetMaxOpenConns(d.readers + 1)
	db.SetMaxIdleConns(d.readers + 1)
	return &Store{db: db, dialect: d, reading: make(chan struct{}, d.readers)}
}

// Close waits for running statements, and closes the database.
func (s *Store) Close() error { return s.db.Close() }

// session runs statements, in a transaction or not.
type session struct {
	dialect
	ctx context.Context
	db  interface {
		ExecContext(context.Context, string, ...any) (sql.Result, error)
		QueryContext(context.Context, string, ...any) (*sql.Rows, error)
		QueryRowContext(context.Context, string, ...any) *sql.Row
		PrepareContext(context.Context, string) (*sql.Stmt, error)
	}
}

func (s *Store) session(ctx context.Context) session { return session{s.dialect, ctx, s.db} }

func (s session) exec(query string, args ...any) error {
	_, err := s.db.ExecContext(s.ctx, s.bind(query), args...)
	return err
}

// number returns a query's one value, or otherwise if it has no row.
func (s session) number(otherwise int64, query string, args ...any) (n int64, err error) {
	if err = s.db.QueryRowContext(s.ctx, s.bind(query), args...).Scan(&n); errors.Is(err, sql.ErrNoRows) {
		return otherwise, nil
	}
	return n, err
}

func (s *Store) transaction(ctx context.Context, work func(session) error) error {
	tx, err := s.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // does nothing after a commit
	// The end of ctx rolls the transaction back. Each statement watching it too would cost SQLite a goroutine.
	if err := work(session{s.dialect, context.WithoutCancel(ctx), tx}); err != nil {
		return err
	}
	return tx.Commit()
}

// read waits for a reader's turn, and gives it the progress that its rows must stay within.
func (s *Store) read(ctx context.Context, work func(session, Progress) error) error {
	select {
	case s.reading <- struct{}{}:
		defer func() { <-s.reading }()
	case <-ctx.Done():
		return ctx.Err()
	}
	p, err := s.Progress(ctx)
	if err != nil {
		return err
	}
	return work(s.session(ctx), p)
}
