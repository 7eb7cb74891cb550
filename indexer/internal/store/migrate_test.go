package store

import (
	"io/fs"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/must"
	pg "github.com/clobchain/clobchain/internal/testkit/postgres"
)

// withNext returns today's migrations and one more.
func withNext(script string) fs.FS {
	files := fstest.MapFS{"migrations/9999_next.sql": {Data: []byte(script)}}
	for _, name := range must.Get(fs.Glob(migrations, "migrations/*.sql")) {
		files[name] = &fstest.MapFile{Data: must.Get(migrations.ReadFile(name))}
	}
	return files
}

func TestMigrations(t *testing.T) {
	for name, open := range map[string]func(*testing.T) (*Store, error){
		"sqlite":   func(t *testing.T) (*Store, error) { return OpenSQLite(filepath.Join(t.TempDir(), "a b?c#d%.db")) },
		"postgres": func(t *testing.T) (*Store, error) { return OpenPostgres(pg.New(t)) },
	} {
		t.Run(name, func(t *testing.T) {
			s, ctx := must.Get(open(t)), t.Context()
			defer s.Close()
			require.NoError(t, s.Migrate(ctx))
			require.NoError(t, s.Append(ctx, Progress{}, &types.FeedBlocksResponse{FirstHeight: 1, LastHeight: 7}))

			const addColumn = "ALTER TABLE progress ADD COLUMN extra BIGINT NOT NULL DEFAULT 5;"
			require.ErrorContains(t, s.migrate(ctx, withNext(addColumn+"nonsense;")), "9999_next.sql")
			require.NoError(t, s.Migrate(ctx), "a failed migration leaves the version")
			for range 2 {
				require.NoError(t, s.migrate(ctx, withNext(addColumn)), "and the tables; one that was applied is not run again")
			}
			require.EqualValues(t, 12, must.Get(s.session(ctx).number(0, "SELECT height + extra FROM progress")))
			require.ErrorContains(t, s.Migrate(ctx), "run a newer appd")
		})
	}
}

func TestABadAddressKeepsItsPassword(t *testing.T) {
	_, err := OpenPostgres("postgres://user:s3cret@host:port/history")
	require.ErrorContains(t, err, "should look like")
	require.NotContains(t, err.Error(), "s3cret")
}
