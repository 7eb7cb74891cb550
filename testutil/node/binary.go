package node

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

// BinaryEnv names the environment variable that gives an appd to use instead of building one.
const BinaryEnv = "CLOBCHAIN_TEST_APPD"

// Binary returns the path of appd, built at most once for each test process.
func Binary(t testing.TB) string {
	t.Helper()
	if path := os.Getenv(BinaryEnv); path != "" {
		return path
	}
	path, err := build()
	require.NoError(t, err)
	return path
}

// Main runs a package's tests and then removes the binary that they built. Call it from TestMain.
func Main(m *testing.M) {
	m.Run()
	if buildDir != "" {
		_ = os.RemoveAll(buildDir)
	}
}

var buildDir string

var build = sync.OnceValues(func() (path string, err error) {
	if buildDir, err = os.MkdirTemp("", "appd-"); err != nil {
		return "", err
	}
	path = filepath.Join(buildDir, "appd")
	return path, Build(path)
})

// Build builds appd to a path, with any further flags for go build.
func Build(path string, flags ...string) error {
	// With the test's own tags, every package is already in the build cache.
	args := append([]string{"build", "-tags", BuildTags(), "-ldflags=-s", "-o", path}, flags...)
	if out, err := exec.Command("go", append(args, "github.com/clobchain/clobchain/cmd/appd")...).CombinedOutput(); err != nil {
		return fmt.Errorf("build appd: %w\n%s", err, out)
	}
	return nil
}

// BuildTags returns the tags that the running test was built with.
func BuildTags() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "-tags" {
				return setting.Value
			}
		}
	}
	return ""
}
