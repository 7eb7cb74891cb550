package units_test

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheModulesUseFloatsOnlyForMetrics(t *testing.T) {
	float, metric := regexp.MustCompile(`\bfloat(32|64)\b|\bbig\.(New)?Float\b|Float(32|64)?\(`), regexp.MustCompile(`\.(Set|Add|Observe)\(float64\(`)
	root := os.DirFS("..")
	for _, dir := range []string{"x", "units"} {
		require.NoError(t, fs.WalkDir(root, dir, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			source, err := fs.ReadFile(root, path)
			for line := range strings.Lines(string(source)) {
				if float.MatchString(line) && !metric.MatchString(line) {
					t.Errorf("%s: %s", path, strings.TrimSpace(line))
				}
			}
			return err
		}))
	}
}
