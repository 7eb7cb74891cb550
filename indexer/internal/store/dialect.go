package store

import (
	"database/sql"
	"errors"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite" // SQLite in Go, so that building needs no C compiler
)

// dialect is all that differs between the two databases.
type dialect struct {
	// schema turns a migration into this database's words.
	schema *strings.Replacer
	// lockSchema keeps two processes from migrating at once, where beginning a transaction does not.
	lockSchema string
	// numbered is true if parameters are $1, $2 and not ?.
	numbered bool
	// insertRows is the most rows in a statement, a power of two.
	insertRows int
	// readers is how many queries run at once.
	readers int
}

var (
	// SQLite would round a long NUMERIC to a float. For a statement of several rows it copies every page that it
	// touches to a journal, which costs more than it saves. It has one reader, as it shares a node's processors.
	sqlite = dialect{
		schema:     strings.NewReplacer("NUMERIC", "TEXT", "BYTEA", "BLOB", "/* WITHOUT ROWID */", "WITHOUT ROWID"),
		insertRows: 1, readers: 1,
	}
	postgres = dialect{
		schema: strings.NewReplacer(), lockSchema: "SELECT pg_advisory_xact_lock(hashtext('clobchain history'));",
		numbered: true, insertRows: 256, readers: 16,
	}
)

func (d dialect) bind(query string) string {
	if !d.numbered {
		return query
	}
	var bound strings.Builder
	for i, part := range strings.Split(query, "?") {
		if i > 0 {
			bound.WriteString("$" + strconv.Itoa(i))
		}
		bound.WriteString(part)
	}
	return bound.String()
}

// OpenSQLite returns the store in a file. Nothing is read or made until Migrate.
func OpenSQLite(path string) (*Store, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// With a write-ahead log a commit need not wait for the disk. A power cut may then lose the last
	// transactions, whole, and their blocks are indexed again.
	options := url.Values{"_txlock": {"immediate"}, "_pragma": {
		"busy_timeout(10000)", "journal_mode(WAL)", "synchronous(NORMAL)", "cache_size(-32768)", "wal_autocheckpoint(8192)", "journal_size_limit(67108864)",
	}}
	db, err := sql.Open("sqlite", (&url.URL{Scheme: "file", Path: filepath.ToSlash(path), RawQuery: options.Encode()}).String())
	if err != nil {
		return nil, err
	}
	return newStore(db, sqlite), nil
}

// OpenPostgres returns the store at a URL. Nothing is read or made until Migrate.
func OpenPostgres(address string) (*Store, error) {
	config, err := pgx.ParseConfig(address)
	if err != nil {
		// pgx's own words repeat the address, which may hold a password.
		return nil, errors.New("the PostgreSQL address cannot be read: it should look like postgres://user:password@host:5432/database")
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = 10 * time.Second
	}
	return newStore(stdlib.OpenDB(*config), postgres), nil
}
