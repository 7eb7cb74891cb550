package network_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestInstalledBinaryRunsTheDevnetAndKnowsItsVersion(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles everything again")
	}
	m, dir := newNetwork(t, 1)[0], t.TempDir()
	run := func(in string, args ...string) string {
		cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
		cmd.Dir, cmd.Env = in, append(os.Environ(), "GOBIN="+dir)
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%v: %s", args, out)
		return strings.TrimSpace(string(out))
	}
	clone := filepath.Join(dir, "clone")
	run(dir, "git", "clone", "--quiet", "file://"+run(".", "git", "rev-parse", "--show-toplevel"), clone)
	run(clone, "git", "tag", "v0.99.0")
	run(clone, "go", "install", "./cmd/appd")
	require.NoError(t, os.RemoveAll(clone))

	t.Chdir(t.TempDir())
	m.Binary = filepath.Join(dir, "appd")
	m.StartWith("devnet")
	require.Contains(t, m.run("tx clob place-order BTC-USD buy 1 19000 --from alice"), "resting")
	want := "v0.99.0"
	if strings.Contains(run(dir, "go", "env", "GOFLAGS"), "-buildvcs=false") {
		want = "dev"
	}
	require.Equal(t, want+"\n", m.run("version"))
}
