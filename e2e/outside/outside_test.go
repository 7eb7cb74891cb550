// Package outside_test uses the simulated chain from another Go module, as a chain team would.
package outside_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	// Imported so that a change in it outdates this test's cached result.
	_ "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/testutil/node"
)

func TestTheGuidesExampleRunsInAnotherModule(t *testing.T) {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	_, example, found := strings.Cut(read(t, "testdata/trade_test.go"), "func TestTrade")
	require.True(t, found)
	require.Contains(t, read(t, filepath.Join(root, "docs", "testing.md")), example)

	// A workspace stands in for a published version, and needs no network.
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata")))
	run := func(args ...string) string {
		cmd := exec.CommandContext(t.Context(), "go", args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK="+filepath.Join(dir, "go.work"))
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "go %v:\n%s", args, out)
		return string(out)
	}
	run("work", "init", ".", root)
	require.Contains(t, run("test", "-v", "-vet=off", "-tags", node.BuildTags(), "."), "--- PASS: TestTrade")
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}
