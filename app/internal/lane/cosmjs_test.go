package lane_test

import (
	"encoding/base64"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/x/clob/types"
)

// The files hold a MsgCancelAll that @cosmjs/stargate 0.39.0 signed, with the call in docs/short-term.md.
func TestTransactionsThatCosmjsSignedAreAccepted(t *testing.T) {
	for _, mode := range []string{"direct", "amino"} {
		text, err := os.ReadFile("testdata/cosmjs_" + mode + ".base64")
		require.NoError(t, err)
		raw, err := base64.StdEncoding.DecodeString(string(text))
		require.NoError(t, err)

		tx, err := check(raw)
		require.NoError(t, err, mode)
		require.EqualValues(t, 20, tx.TimeoutHeight, mode)
		require.Equal(t, []uint32{1, 2}, tx.Msgs[0].(*types.MsgCancelAll).MarketIds, mode)
	}
}
