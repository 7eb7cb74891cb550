package lane_test

import (
	"testing"

	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestAnUnfundedAccountGetsNoFreeTransactionIntoTheMempool(t *testing.T) {
	c := tu.NewChain(t, tu.WithAccounts("empty", "poor"), tu.WithBalance("empty"), tu.WithBalance("poor", tu.USDC("19.999999")))
	for _, who := range []struct {
		account tu.Trader
		want    error
	}{
		{c.TraderOf(tu.NewAccount("stranger")), sdkerrors.ErrUnknownAddress},
		{c.Trader("empty"), clob.ErrRateLimited},
		{c.Trader("poor"), clob.ErrRateLimited},
	} {
		order := bid(c, who.account, 1)
		signer, subaccount := order.Authors()
		for _, msg := range []clob.OrderMsg{
			order, tu.Cancel(order),
			&clob.MsgCancelAll{Sender: signer, Subaccount: subaccount, ShortTerm: true},
			&clob.MsgScheduleCancel{Sender: signer, Subaccount: subaccount, ShortTerm: true, CancelTime: c.Now().Unix() + 60},
		} {
			require.ErrorIs(t, c.CheckTx(who.account.Tx(msg)).Err(), who.want, "%s sends %T", who.account.Name, msg)
		}
	}

	// Nor on a funded trader's quota.
	empty, theirs := c.Trader("empty"), bid(c, c.Trader("alice"), 1)
	theirs.Sender = empty.String()
	require.ErrorIs(t, c.CheckTx(empty.Tx(theirs)).Err(), clob.ErrUnauthorized)
	require.Empty(t, c.Pending())
}

func TestRateLimitsHoldWhenAProposerIgnoresThemAndCancelsStillPass(t *testing.T) {
	c := tu.NewChain(t, tu.WithAccounts("dave"), tu.WithBalance("dave", tu.USDC("70")))
	dave := c.Trader("dave") // three actions a block
	bids := func(from, to uint64) (txs [][]byte) {
		for id := from; id <= to; id++ {
			txs = append(txs, dave.Tx(bid(c, dave, id)))
		}
		return txs
	}
	block := c.NextBlock(bids(1, 5)...)
	for i, result := range block.Txs {
		if i < 3 {
			require.NoError(t, result.Err())
		} else {
			require.ErrorIs(t, result.Err(), clob.ErrRateLimited)
		}
	}
	require.Len(t, dave.Orders(), 3)

	txs := bids(6, 8)
	for id := range uint64(3) {
		txs = append(txs, dave.Tx(tu.Cancel(bid(c, dave, id+1))))
	}
	for _, tx := range txs {
		require.NoError(t, c.CheckTx(tx).Err())
	}
	unknown := dave.Tx(tu.Cancel(bid(c, dave, 99)))
	require.ErrorIs(t, c.CheckTx(unknown).Err(), clob.ErrRateLimited)
	block = c.NextBlock(append(txs, unknown)...)
	for _, result := range block.Txs[:6] {
		require.NoError(t, result.Err())
	}
	require.ErrorIs(t, block.Txs[6].Err(), clob.ErrRateLimited)
	require.Len(t, dave.Orders(), 3)
}
