package e2e_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	dcrd "github.com/decred/dcrd/dcrec/secp256k1/v4"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestShortTermTransactionRunsOnceHoweverItComesAgain(t *testing.T) {
	for _, amino := range []bool{false, true} {
		t.Run(fmt.Sprint("amino ", amino), func(t *testing.T) {
			c := testutil.NewChain(t)
			alice, bob := c.Account("alice"), c.Account("bob")
			ask := laneStatefulBid(c, alice, 1)
			ask.Order.Side, ask.Order.Quantums = exchange.SIDE_SELL, 100*laneStep
			require.NoError(t, c.Deliver(alice, ask).Err())

			buy, timeout := laneBid(c, bob, 1), c.Height()+5
			buy.Order.TimeInForce = clob.TIME_IN_FORCE_IOC
			tx := c.SignShortTermWith(bob, testutil.ShortTermOptions{TimeoutHeight: timeout, Amino: amino}, buy)
			highS := laneEdit(t, tx, func(tx *txtypes.TxRaw) {
				s := tx.Signatures[0][32:]
				new(big.Int).Sub(dcrd.Params().N, new(big.Int).SetBytes(s)).FillBytes(s)
			})
			emptyMemo := laneEdit(t, tx, func(tx *txtypes.TxRaw) { tx.BodyBytes = append(tx.BodyBytes, 0x12, 0) })
			longTag := slices.Concat([]byte{0x8a, 0}, tx[1:])
			// Amino JSON does not cover the encoding, so there only the digest stops the copy.
			var recoded error = sdkerrors.ErrUnauthorized
			if amino {
				recoded = clob.ErrDuplicateTx
			}

			first := c.NextBlock(tx, tx)
			require.NoError(t, first.Txs[0].Err())
			require.ErrorIs(t, first.Txs[1].Err(), clob.ErrDuplicateTx)
			for c.Height() < timeout {
				if c.Height() == timeout-2 {
					c.Restart()
				}
				copies := [][]byte{tx, highS, emptyMemo, longTag}
				want := []error{clob.ErrDuplicateTx, sdkerrors.ErrUnauthorized, recoded, clob.ErrInvalidShortTermTx}
				for i, again := range copies {
					require.ErrorIs(t, c.CheckTx(again).Err(), want[i], "copy %d after height %d", i, c.Height())
				}
				for i, result := range c.NextBlock(copies...).Txs {
					require.ErrorIs(t, result.Err(), want[i], "copy %d at height %d", i, c.Height())
				}
			}
			require.ErrorIs(t, c.NextBlock(tx).Txs[0].Err(), clob.ErrInvalidLifetime)
			require.Equal(t, laneStep, laneOrders(t, c, alice)[0].FilledQuantums)
		})
	}
}

func TestAForgedOrderInABlockHasNoEffect(t *testing.T) {
	c := testutil.NewChain(t)
	alice, bob := c.Account("alice"), c.Account("bob")
	good := c.SignShortTerm(alice, laneBid(c, alice, 1))
	forged := c.SignShortTermWith(alice, testutil.ShortTermOptions{Key: bob.Key}, laneBid(c, alice, 1))
	stateful := c.SignTx(bob, laneStatefulBid(c, bob, 1))
	forgedStateful := laneEdit(t, stateful, func(tx *txtypes.TxRaw) { tx.Signatures[0][5] ^= 1 })
	require.NoError(t, c.CheckTx(good).Err())
	require.NoError(t, c.CheckTx(stateful).Err())

	txs := [][]byte{forged, forgedStateful, []byte("junk"), good[:len(good)-1], {}}
	require.True(t, c.ProcessProposal(txs...))
	block := c.NextBlock(txs...)
	for i, want := range []error{
		sdkerrors.ErrUnauthorized, sdkerrors.ErrUnauthorized, sdkerrors.ErrTxDecode, clob.ErrInvalidShortTermTx,
	} {
		require.ErrorIs(t, block.Txs[i].Err(), want, "transaction %d", i)
	}
	require.Error(t, block.Txs[4].Err())
	require.Empty(t, laneOrders(t, c, alice))
	require.Empty(t, laneOrders(t, c, bob))

	// The forgery has not used up the digest of what it copied.
	require.NoError(t, c.ProposeBlock().Err())
	require.Len(t, laneOrders(t, c, alice), 1)
	require.Len(t, laneOrders(t, c, bob), 1)
}

func TestALaggingNodeAcceptsTheDefaultLifetimeAndNamesTheRange(t *testing.T) {
	c := testutil.NewChain(t, testutil.WithReopenEvery(500))
	for c.Height() < 1000 {
		c.NextBlock()
	}
	alice := c.Account("alice")
	until := func(height int64) []byte {
		bid := laneBid(c, alice, uint64(height))
		bid.Order.GoodTilHeight = height
		return c.SignShortTermWith(alice, testutil.ShortTermOptions{TimeoutHeight: height}, bid)
	}
	require.NoError(t, c.CheckTx(until(1003+clob.DefaultShortTermBlocks)).Err())
	require.NoError(t, c.CheckTx(until(1040)).Err())
	err := c.CheckTx(until(1041)).Err()
	require.ErrorIs(t, err, clob.ErrInvalidLifetime)
	require.ErrorContains(t, err, "from 1001 to 1040")

	require.NoError(t, c.ProposeBlock().Err())
	require.Len(t, laneOrders(t, c, alice), 2)
}

func TestTheRealAccountNumberIsSignedRightAfterARestart(t *testing.T) {
	c := testutil.NewChain(t)
	bob := c.Account("bob")
	c.Restart()
	require.NoError(t, c.CheckTx(c.SignShortTerm(bob, laneBid(c, bob, 1))).Err())

	bob.Number = 0
	tx, err := testutil.SignShortTermFor(testutil.ChainID, bob, testutil.ShortTermOptions{TimeoutHeight: c.Height() + 1}, laneBid(c, bob, 2))
	require.NoError(t, err)
	require.ErrorContains(t, c.CheckTx(tx).Err(), "account number 1,")
}
