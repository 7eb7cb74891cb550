package gov_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	exchange "github.com/clobchain/clobchain/x/exchange/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// The other defaults show in the outcomes of the tests that rely on them.
func TestDefaultsThatTestsAndDevnetsOverride(t *testing.T) {
	require.EqualValues(t, 60, oracle.DefaultGenesis().Params.MaxPriceAgeSeconds)
	require.EqualValues(t, 1000, exchange.DefaultGenesis().Params.HealthChecksPerBlock)
}
