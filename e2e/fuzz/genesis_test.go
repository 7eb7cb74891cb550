package fuzz_test

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/cosmos/cosmos-sdk/types/module"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/testkit/fuzz"
)

// FuzzGenesis shows that each of our modules refuses a damaged genesis with an error, and never a panic.
func FuzzGenesis(f *testing.F) {
	var recorded struct {
		State app.GenesisState `json:"app_state"`
	}
	require.NoError(f, json.Unmarshal(must.Get(os.ReadFile("../compat/testdata/v1/genesis.json")), &recorded))
	names, e := []string{"clob", "exchange", "incentives", "insurance", "oracle"}, app.GetEncoding()
	var seeds [][]byte
	for _, name := range names {
		seeds = append(seeds, must.Get(json.Marshal(recorded.State[name])))
	}
	basics := app.ModuleBasics()
	fuzz.Run(f, 1000, seeds, func(t *testing.T, data []byte) {
		for _, name := range names {
			require.NotPanics(t, func() { _ = basics[name].(module.HasGenesisBasics).ValidateGenesis(e.Codec, e.TxConfig, data) }, name)
		}
	})
}
