package e2e_test

import (
	"testing"

	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestAnUnfundedAccountGetsNoFreeTransactionIntoTheMempool(t *testing.T) {
	c := testutil.NewChain(t)
	for _, who := range []struct {
		account testutil.Account
		want    error
	}{
		{testutil.NewAccount("stranger"), sdkerrors.ErrUnknownAddress},
		{laneNewcomer(t, c, "empty", 0), clob.ErrRateLimited},
		{laneNewcomer(t, c, "poor", 19), clob.ErrRateLimited},
	} {
		bid := laneBid(c, who.account, 1)
		signer, subaccount := bid.Authors()
		for _, msg := range []clob.OrderMsg{
			bid, laneCancel(bid),
			&clob.MsgCancelAll{Signer: signer, Subaccount: subaccount, ShortTerm: true},
			&clob.MsgScheduleCancel{Signer: signer, Subaccount: subaccount, ShortTerm: true, CancelTime: c.Now().Unix() + 60},
		} {
			require.ErrorIs(t, c.CheckTx(c.SignShortTerm(who.account, msg)).Err(), who.want, "%s sends %T", who.account.Name, msg)
		}
	}

	// Nor on a funded trader's quota.
	empty, theirs := testutil.NewAccount("empty"), laneBid(c, c.Account("alice"), 1)
	theirs.Signer = empty.String()
	require.ErrorIs(t, c.CheckTx(c.SignShortTerm(empty, theirs)).Err(), clob.ErrUnauthorized)
	require.Empty(t, c.Pending())
}

func TestRateLimitsHoldWhenAProposerIgnoresThemAndCancelsStillPass(t *testing.T) {
	c := testutil.NewChain(t)
	dave := laneNewcomer(t, c, "dave", 70) // three actions a block
	bids := func(from, to uint64) (txs [][]byte) {
		for id := from; id <= to; id++ {
			txs = append(txs, c.SignShortTerm(dave, laneBid(c, dave, id)))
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
	require.Len(t, laneOrders(t, c, dave), 3)

	txs := bids(6, 8)
	for id := range uint64(3) {
		txs = append(txs, c.SignShortTerm(dave, laneCancel(laneBid(c, dave, id+1))))
	}
	for _, tx := range txs {
		require.NoError(t, c.CheckTx(tx).Err())
	}
	unknown := c.SignShortTerm(dave, laneCancel(laneBid(c, dave, 99)))
	require.ErrorIs(t, c.CheckTx(unknown).Err(), clob.ErrRateLimited)
	block = c.NextBlock(append(txs, unknown)...)
	for _, result := range block.Txs[:6] {
		require.NoError(t, result.Err())
	}
	require.ErrorIs(t, block.Txs[6].Err(), clob.ErrRateLimited)
	require.Len(t, laneOrders(t, c, dave), 3)
}
