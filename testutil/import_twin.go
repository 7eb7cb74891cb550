package testutil

import (
	"encoding/json"

	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// RequireSameAfterImport exports the chain and imports it into another, runs the rest of a test on each,
// and requires the same events in every block and the same orders and money at the end.
func (c *Chain) RequireSameAfterImport(rest func(*Chain)) {
	c.t.Helper()
	imported := c.ExportAndImport()
	c.NextBlock() // the import has made a block too
	first := c.height
	rest(c)
	rest(imported)

	require.Equal(c.t, c.height, imported.height)
	for height := first; height <= c.height; height++ {
		require.Equal(c.t, EventsAt[proto.Message](c, height), EventsAt[proto.Message](imported, height), "the events of block %d", height)
	}
	want, got := c.exportedModules(), imported.exportedModules()
	for _, module := range []string{clob.ModuleName, exchange.ModuleName} {
		require.JSONEq(c.t, string(want[module]), string(got[module]), "the state of %s", module)
	}
}

func (c *Chain) exportedModules() (modules app.GenesisState) {
	c.t.Helper()
	c.reopened.rebuild(c.t)
	exported, err := c.reopened.app.Export(app.ExportOptions{})
	require.NoError(c.t, err)
	require.NoError(c.t, json.Unmarshal(exported.AppState, &modules))
	return modules
}
