package network_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil/node"
)

// TestANewChainAsTheManualMakesIt runs the commands of docs/validators.md as they stand there.
func TestANewChainAsTheManualMakesIt(t *testing.T) {
	optIn(t)
	manual, err := os.ReadFile(filepath.Join("..", "..", "docs", "validators.md"))
	require.NoError(t, err)
	block := regexp.MustCompile("(?s)## A new chain\n.*?```sh\n(.*?)appd start\n```").FindSubmatch(manual)
	require.NotNil(t, block)

	user, bin := t.TempDir(), t.TempDir()
	require.NoError(t, os.Symlink(node.Binary(t), filepath.Join(bin, "appd")))
	shell := func(line string) string {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
		cmd.Dir, cmd.Env = user, []string{"HOME=" + user, "PATH=" + bin + ":" + os.Getenv("PATH")}
		cmd.Stdin = strings.NewReader(strings.Repeat("a passphrase\n", 2))
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s%s", line, out)
		return string(out)
	}
	for line := range strings.Lines(string(block[1])) {
		shell(line)
	}
	m := connect(t, node.Adopt(t, filepath.Join(user, ".clobchain")))
	m.Launch("start")
	m.reach(2)
	require.Contains(t, shell("appd query staking validators"), "BOND_STATUS_BONDED")
	shell("appd tx exchange deposit 5000000uclob --from operator --keyring-backend file --yes")
	shell("appd query exchange invariants")
}
