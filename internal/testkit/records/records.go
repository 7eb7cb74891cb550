// Package records finds what "make record" has written for each release, in e2e/compat/testdata.
package records

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Records is the folder of all releases' records.
type Records struct {
	// Released are the folders of the releases in releases.txt, oldest first. Nothing writes to them.
	Released []string
	// Next is the folder of the release that is being worked on. It need not exist yet.
	Next string
}

// Open reads releases.txt in dir. Each line is a release's name and its commit, and the names count from v1.
func Open(t testing.TB, dir string) (r Records) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, "releases.txt"))
	require.NoError(t, err)
	next := func() string { return fmt.Sprintf("v%d", len(r.Released)+1) }
	for line := range strings.Lines(string(text)) {
		require.Regexp(t, "^"+next()+" [0-9a-f]{40}\n$", line, "releases.txt")
		r.Released = append(r.Released, filepath.Join(dir, next()))
	}
	r.Next = filepath.Join(dir, next())
	return r
}

// Binding returns each copy of a file that the code must agree with: those of the releases, and the next
// release's if there is one and it is not being recorded anew.
func (r Records) Binding(name string, recording bool) (paths []string) {
	for _, dir := range r.Released {
		paths = append(paths, filepath.Join(dir, name))
	}
	next := filepath.Join(r.Next, name)
	if _, err := os.Stat(next); err == nil && !recording {
		paths = append(paths, next)
	}
	return paths
}

// Write records a file for the next release.
func (r Records) Write(t testing.TB, name, text string) {
	t.Helper()
	require.NoError(t, os.MkdirAll(r.Next, 0o750))
	require.NoError(t, os.WriteFile(filepath.Join(r.Next, name), []byte(text), 0o600))
}

// Read returns a record, which must be there.
func Read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	require.NotEmpty(t, text, path)
	return string(text)
}
