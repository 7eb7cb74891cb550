package lane_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	dcrd "github.com/decred/dcrd/dcrec/secp256k1/v4"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

func TestShortTermTransactionRunsOnceHoweverItComesAgain(t *testing.T) {
	for _, amino := range []bool{false, true} {
		t.Run(fmt.Sprint("amino ", amino), func(t *testing.T) {
			c := tu.NewChain(t)
			alice, bob := c.Trader("alice"), c.Trader("bob")
			btc := c.Market("BTC-USD")
			alice.Must(alice.Sell(btc, "1", "20000"))

			buy, timeout := bob.Buy(btc, "0.1", "20000", tu.ShortTerm, tu.IOC), c.Height()+5
			tx := c.SignShortTermWith(bob.Account, tu.ShortTermOptions{TimeoutHeight: timeout, Amino: amino}, buy)
			highS := tampered(t, tx, func(tx *txtypes.TxRaw) {
				s := tx.Signatures[0][32:]
				new(big.Int).Sub(dcrd.Params().N, new(big.Int).SetBytes(s)).FillBytes(s)
			})
			emptyMemo := tampered(t, tx, func(tx *txtypes.TxRaw) { tx.BodyBytes = append(tx.BodyBytes, 0x12, 0) })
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
			require.Equal(t, "0.1", bob.Size(btc))
		})
	}
}

func TestAForgedOrderInABlockHasNoEffect(t *testing.T) {
	c := tu.NewChain(t)
	alice, bob := c.Trader("alice"), c.Trader("bob")
	good := alice.Tx(bid(c, alice, 1))
	forged := c.SignShortTermWith(alice.Account, tu.ShortTermOptions{Key: bob.Key}, bid(c, alice, 1))
	stateful := bob.Tx(statefulBid(c, bob))
	forgedStateful := tampered(t, stateful, func(tx *txtypes.TxRaw) { tx.Signatures[0][5] ^= 1 })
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
	require.Empty(t, alice.Orders())
	require.Empty(t, bob.Orders())

	// The forgery has not used up the digest of what it copied.
	require.NoError(t, c.ProposeBlock().Err())
	require.Len(t, alice.Orders(), 1)
	require.Len(t, bob.Orders(), 1)
}

func TestALaggingNodeAcceptsTheDefaultLifetimeAndNamesTheRange(t *testing.T) {
	c := tu.NewChain(t, tu.WithReopenEvery(500))
	for c.Height() < 1000 {
		c.NextBlock()
	}
	alice := c.Trader("alice")
	until := func(height int64) []byte {
		order := bid(c, alice, uint64(height))
		order.Order.GoodTilHeight = height
		return c.SignShortTermWith(alice.Account, tu.ShortTermOptions{TimeoutHeight: height}, order)
	}
	require.NoError(t, c.CheckTx(until(1003+clob.DefaultShortTermBlocks)).Err())
	require.NoError(t, c.CheckTx(until(1040)).Err())
	err := c.CheckTx(until(1041)).Err()
	require.ErrorIs(t, err, clob.ErrInvalidLifetime)
	require.ErrorContains(t, err, "from 1001 to 1040")

	require.NoError(t, c.ProposeBlock().Err())
	require.Len(t, alice.Orders(), 2)
}

func TestTheRealAccountNumberIsSignedRightAfterARestart(t *testing.T) {
	c := tu.NewChain(t)
	bob := c.Trader("bob")
	c.Restart()
	require.NoError(t, c.CheckTx(bob.Tx(bid(c, bob, 1))).Err())

	bob.Number = 0
	tx, err := tu.SignShortTermFor(tu.ChainID, bob.Account, tu.ShortTermOptions{TimeoutHeight: c.Height() + 1}, bid(c, bob, 2))
	require.NoError(t, err)
	require.ErrorContains(t, c.CheckTx(tx).Err(), "account number 1,")
}
