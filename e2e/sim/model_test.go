package sim_test

import (
	"go/build"
	"testing"

	"github.com/stretchr/testify/require"
)

// A model that used the product's code would share its faults.
func TestModelSharesNoCodeWithTheProduct(t *testing.T) {
	model, err := build.ImportDir("internal/model", 0)
	require.NoError(t, err)
	require.NotEmpty(t, model.Imports)
	for _, path := range model.Imports {
		require.NotContains(t, path, ".", "only the standard library is allowed")
	}
}
