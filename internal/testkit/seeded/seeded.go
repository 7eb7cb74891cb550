// Package seeded makes property tests repeatable.
package seeded

import (
	"errors"
	"flag"
	"testing"

	_ "pgregory.net/rapid" // for its flags

	"github.com/clobchain/clobchain/internal/must"
)

// Main runs a package's tests with a fixed seed, unless -rapid.seed gives another. Call it from TestMain.
func Main(m *testing.M) {
	must.Do(errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.steps", "100"), flag.Set("rapid.nofailfile", "true")))
	m.Run()
}
