package store

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
)

// A change of the schema is a new file. One that has been released is never edited.
//
//go:embed migrations/*.sql
var migrations embed.FS

// Migrate makes the schema, or brings it up to date, in one transaction.
func (s *Store) Migrate(ctx context.Context) error { return s.migrate(ctx, migrations) }

func (s *Store) migrate(ctx context.Context, files fs.FS) error {
	names, err := fs.Glob(files, "migrations/*.sql")
	if err != nil {
		return err
	}
	return s.transaction(ctx, func(tx session) error {
		if err := tx.exec(tx.lockSchema + "CREATE TABLE IF NOT EXISTS schema_versions (version BIGINT PRIMARY KEY)"); err != nil {
			return err
		}
		version, err := tx.number(0, "SELECT version FROM schema_versions ORDER BY version DESC LIMIT 1")
		if err != nil {
			return err
		}
		if version > int64(len(names)) {
			return fmt.Errorf("its schema has version %d, and this appd knows only up to %d: run a newer appd, or give it an empty database", version, len(names))
		}
		for _, name := range names[version:] {
			script, err := fs.ReadFile(files, name)
			if err != nil {
				return err
			}
			if _, err := tx.db.ExecContext(ctx, tx.schema.Replace(string(script))); err != nil {
				return fmt.Errorf("apply %s: %w", name, err)
			}
			version++
			if err := tx.exec("INSERT INTO schema_versions VALUES (?)", version); err != nil {
				return err
			}
		}
		return nil
	})
}
