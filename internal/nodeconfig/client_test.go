package nodeconfig

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"
)

func TestClientFileAsEditorsSaveIt(t *testing.T) {
	const text = "chain-id = \"mine\"\r\nskip-confirmation = true\r\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	require.NoError(t, err)
	want := DefaultClient()
	want.ChainID, want.SkipConfirmation = "mine", true

	home := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(home, "config"), 0o700))
	for _, saved := range []string{text, "\ufeff" + text, utf16, "# caf\xe9\r\u00a0" + text, text + `keyring-backend = "OS"`} {
		require.NoError(t, os.WriteFile(ClientFile(home), []byte(saved), 0o600))
		got, err := ReadClient(home)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}

	require.NoError(t, os.WriteFile(ClientFile(home), []byte(text+"node = localhost"), 0o600))
	_, err = ReadClient(home)
	require.ErrorContains(t, err, "client.toml, line 3")

	require.NoError(t, os.WriteFile(ClientFile(home), []byte(text+`gas_prices = "1uclob"`), 0o600))
	_, err = ReadClient(home)
	require.ErrorContains(t, err, `client.toml, line 3: "gas_prices" is not a setting`)
}
