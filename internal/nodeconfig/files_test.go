package nodeconfig

import (
	"os"
	"path/filepath"
	"testing"

	serverconfig "github.com/cosmos/cosmos-sdk/server/config"
	"github.com/stretchr/testify/require"
)

func TestMistakesInAppTomlAreNamed(t *testing.T) {
	home := t.TempDir()
	path := filepath.Join(home, "config", "app.toml")
	require.NoError(t, os.Mkdir(filepath.Dir(path), 0o700))
	require.NoError(t, CheckNodeFiles(home))
	serverconfig.WriteConfigFile(path, App())
	require.NoError(t, CheckNodeFiles(home))
	require.NoError(t, os.WriteFile(path, []byte("[History]\r\nKeep-Days = 0\r\n"), 0o600))
	require.NoError(t, CheckNodeFiles(home))

	for saved, want := range map[string]string{
		"\ufeff[history]\nkeep-days = 0\n": "app.toml as it is saved: save it as UTF-8 with no byte order mark",
		"[history]\nindexer = host:1\n":    "app.toml, line 2",
		"[history]\nkeep_days = 0\n":       `[history] has no setting "keep_days": it has enable, keep-days, indexer`,
		"[streams]\nkeep-events = 0\n":     `[streams] has no setting "keep-events": it has keep-event-blocks`,
	} {
		require.NoError(t, os.WriteFile(path, []byte(saved), 0o600))
		require.ErrorContains(t, CheckNodeFiles(home), want)
	}
}
