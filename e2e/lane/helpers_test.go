// Package lane_test runs the short-term lane on the simulated chain: replay, forgery, rate limits and proposals.
package lane_test

import (
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// bid buys one step of BTC-USD at the oracle's price, short-term.
func bid(c *tu.Chain, who tu.Trader, clientID uint64) *clob.MsgPlaceOrder {
	return who.Buy(c.Market("BTC-USD"), "0.0001", "20000", tu.ShortTerm, tu.ClientID(clientID))
}

func statefulBid(c *tu.Chain, who tu.Trader) *clob.MsgPlaceOrder {
	return who.Buy(c.Market("BTC-USD"), "0.0001", "20000")
}

func bankSend(from, to tu.Trader) sdk.Msg {
	return banktypes.NewMsgSend(from.Address, to.Address, sdk.NewCoins(sdk.NewInt64Coin("uclob", 1)))
}

// tampered changes a signed transaction's parts and does not sign it again.
func tampered(t *testing.T, raw []byte, edit func(*txtypes.TxRaw)) []byte {
	t.Helper()
	var tx txtypes.TxRaw
	require.NoError(t, tx.Unmarshal(raw))
	edit(&tx)
	edited, err := tx.Marshal()
	require.NoError(t, err)
	require.NotEqual(t, raw, edited)
	return edited
}

func txsOf(block tu.BlockResult) (txs [][]byte) {
	for _, result := range block.Txs {
		txs = append(txs, result.Tx)
	}
	return txs
}
