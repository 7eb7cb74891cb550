package release_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/testkit/records"
)

func TestNoReleasesRecordsHaveChanged(t *testing.T) {
	begin(t)
	released := records.Open(t, "../compat/testdata").Released
	for _, dir := range released {
		original := filepath.Join(*releaseDir, "src/e2e/compat/testdata")
		// The first release kept its records in no folder of their own.
		if len(released) > 1 {
			original = filepath.Join(original, filepath.Base(dir))
		}
		files, err := os.ReadDir(original)
		require.NoError(t, err)
		require.NotEmpty(t, files)
		for _, file := range files {
			path := filepath.Join(dir, file.Name())
			require.True(t, records.Read(t, filepath.Join(original, file.Name())) == records.Read(t, path), "%s is not what was released: put it back", path)
		}
	}
}
