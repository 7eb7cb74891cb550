package lane_test

import (
	"slices"
	"testing"
	"time"

	"github.com/cosmos/cosmos-sdk/client"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/x/authz"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	distrtypes "github.com/cosmos/cosmos-sdk/x/distribution/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/must"
	tu "github.com/clobchain/clobchain/testutil"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const fee = 500

// paid signs a transaction with a fee.
func paid(t *testing.T, who tu.Trader, sequence uint64, msgs ...sdk.Msg) []byte {
	t.Helper()
	return draft{sequence: sequence, fee: uclob(fee)}.sign(t, who, msgs...)
}

// allBut returns a trader's CLOB in the bank, less so many fees.
func allBut(c *tu.Chain, who tu.Trader, fees int64) sdk.Coins {
	return sdk.NewCoins(c.App().BankKeeper.GetBalance(c.Ctx(), who.Address, "uclob")).Sub(uclob(fees * fee)...)
}

func exec(by tu.Trader, msgs ...sdk.Msg) sdk.Msg { return new(authz.NewMsgExec(by.Address, msgs)) }

func grant(from, to tu.Trader, typeURL string) sdk.Msg {
	return must.Get(authz.NewMsgGrant(from.Address, to.Address, authz.NewGenericAuthorization(typeURL), nil))
}

// offer requires that CheckTx accepts every transaction.
func offer(t *testing.T, c *tu.Chain, txs ...[]byte) {
	t.Helper()
	for i, tx := range txs {
		require.NoError(t, c.CheckTx(tx).Err(), "transaction %d", i)
	}
}

// requireProposed commits an honest block, which must hold just these transactions, each having paid.
func requireProposed(t *testing.T, c *tu.Chain, want ...[]byte) tu.BlockResult {
	t.Helper()
	block := c.ProposeBlock()
	require.Len(t, block.Txs, len(want))
	require.Equal(t, want, txsOf(block))
	for i, result := range block.Txs {
		require.NotEmpty(t, result.Events, "transaction %d did not pay: %s", i, result.Log)
	}
	return block
}

func TestWhatTimesOutBeforeItsBlockGetsNoRoom(t *testing.T) {
	c := tu.NewChain(t)
	alice, bob, carol := c.Trader("alice"), c.Trader("bob"), c.Trader("carol")
	until := func(who tu.Trader, d time.Duration) []byte {
		return draft{fee: uclob(fee), edit: func(b client.TxBuilder) { b.SetTimeoutTimestamp(c.Now().Add(d)) }}.sign(t, who, bankSend(who, alice))
	}
	justInTime := until(bob, time.Second)
	lastHeight := draft{fee: uclob(fee), edit: func(b client.TxBuilder) { b.SetTimeoutHeight(uint64(c.Height() + 1)) }}.sign(t, carol, bankSend(carol, bob))
	offer(t, c, until(alice, time.Second-1), paid(t, alice, 1, bankSend(alice, bob)), justInTime, lastHeight)

	c.Advance(time.Second)
	require.NoError(t, requireProposed(t, c, justInTime, lastHeight).Err())
	require.Empty(t, c.Pending())
}

func TestWhatFollowsTheEmptyingOfItsAccountGetsNoRoom(t *testing.T) {
	c := tu.NewChain(t, tu.WithAccounts("send", "multi-send", "deposit", "own exec", "unlisted"))
	bob := c.Trader("bob")
	for name, spend := range map[string]func(tu.Trader, sdk.Coins) sdk.Msg{
		"send": func(who tu.Trader, all sdk.Coins) sdk.Msg { return banktypes.NewMsgSend(who.Address, bob.Address, all) },
		"multi-send": func(who tu.Trader, all sdk.Coins) sdk.Msg {
			return banktypes.NewMsgMultiSend(banktypes.NewInput(who.Address, all), []banktypes.Output{banktypes.NewOutput(bob.Address, all)})
		},
		"deposit": func(who tu.Trader, all sdk.Coins) sdk.Msg {
			return &exchange.MsgDeposit{Sender: who.String(), Amount: all[0]}
		},
		"own exec": func(who tu.Trader, all sdk.Coins) sdk.Msg {
			return exec(who, banktypes.NewMsgSend(who.Address, bob.Address, all))
		},
		"unlisted": func(who tu.Trader, all sdk.Coins) sdk.Msg {
			return distrtypes.NewMsgFundCommunityPool(all, who.String())
		},
	} {
		who := c.Trader(name)
		emptying := paid(t, who, 0, spend(who, allBut(c, who, 1)))
		offer(t, c, emptying, paid(t, who, 1, statefulBid(c, who)), draft{sequence: 2}.sign(t, who, statefulBid(c, who)))
		require.NoError(t, requireProposed(t, c, emptying).Err(), name)
		require.Empty(t, c.Pending(), name)
	}
}

func TestWhatIsLeftPaysAsManyFeesAsItCovers(t *testing.T) {
	c := tu.NewChain(t)
	alice, bob := c.Trader("alice"), c.Trader("bob")
	txs := [][]byte{paid(t, alice, 0, banktypes.NewMsgSend(alice.Address, bob.Address, allBut(c, alice, 3)))}
	for sequence := range uint64(3) {
		txs = append(txs, paid(t, alice, sequence+1, statefulBid(c, alice)))
	}
	offer(t, c, txs...)
	require.NoError(t, requireProposed(t, c, txs[:3]...).Err())
	require.Empty(t, c.Pending())
}

func TestWhatIsHeldBackInErrorWaitsOneBlock(t *testing.T) {
	c := tu.NewChain(t)
	alice := c.Trader("alice")
	first, second := paid(t, alice, 0, distrtypes.NewMsgFundCommunityPool(uclob(1), alice.String())), paid(t, alice, 1, statefulBid(c, alice))
	offer(t, c, first, second)
	requireProposed(t, c, first)
	require.NoError(t, requireProposed(t, c, second).Err())
}

func TestAnAccountThatAGranteeEmptiesGetsNoRoom(t *testing.T) {
	for name, sameBlock := range map[string]bool{"granted before": false, "granted in the block": true} {
		t.Run(name, func(t *testing.T) {
			c := tu.NewChain(t)
			alice, bob, carol := c.Trader("alice"), c.Trader("bob"), c.Trader("carol")
			bob.Must(grant(bob, carol, execURL))
			take := paid(t, carol, 0, exec(carol, exec(bob, banktypes.NewMsgSend(alice.Address, bob.Address, allBut(c, alice, 1)))))
			want := [][]byte{paid(t, alice, 0, grant(alice, bob, sendURL)), take}
			if !sameBlock {
				c.MustBlock(want[0])
				want = want[1:]
			}
			offer(t, c, append(slices.Clip(want), paid(t, alice, 1, statefulBid(c, alice)))...)
			require.NoError(t, requireProposed(t, c, want...).Err())
			require.Empty(t, c.Pending())
		})
	}
}

func TestAStrangerCannotHoldAnAccountBackByClaimingToSpendForIt(t *testing.T) {
	c := tu.NewChain(t)
	alice, bob, carol := c.Trader("alice"), c.Trader("bob"), c.Trader("carol")
	alice.Must(grant(alice, bob, sendURL))
	all := banktypes.NewMsgSend(alice.Address, carol.Address, allBut(c, alice, 0))
	txs := [][]byte{paid(t, carol, 0, exec(carol, all)), paid(t, carol, 1, exec(carol, exec(bob, all))), paid(t, alice, 1, statefulBid(c, alice))}
	offer(t, c, txs...)
	require.NoError(t, requireProposed(t, c, txs...).Txs[2].Err())
}

func TestWhatAnEmptiedSponsorWouldPayForGetsNoRoom(t *testing.T) {
	c := tu.NewChain(t)
	alice, sponsor := c.Trader("alice"), c.Trader("bob")
	emptying := paid(t, sponsor, 0, banktypes.NewMsgSend(sponsor.Address, alice.Address, allBut(c, sponsor, 1)))
	b := draft{fee: uclob(fee), edit: func(b client.TxBuilder) { b.SetFeePayer(sponsor.Address) }}.builder(bankSend(alice, alice))
	sponsored := encoded(b, aminoSignature(t, b, alice, alice.Address, alice.Number, 0), aminoSignature(t, b, sponsor, sponsor.Address, sponsor.Number, 1))
	offer(t, c, emptying, sponsored, paid(t, alice, 1, statefulBid(c, alice)))
	requireProposed(t, c, emptying)
	require.Empty(t, c.Pending())
}

// Paying away a whole balance to an empty fee collector takes the least gas. In the block neither holds.
func TestTheLeastGasThatCheckTxAcceptsIsEnoughToPayInTheBlock(t *testing.T) {
	c := tu.NewChain(t)
	alice, bob := c.Trader("alice"), c.Trader("bob")
	inUSDC := sdk.NewCoins(c.App().BankKeeper.GetBalance(c.Ctx(), alice.Address, tu.USDC("1").Denom))
	var tight []byte
	for gas := uint64(20_000); tight == nil; gas += 100 {
		tx := draft{gas: gas, fee: inUSDC}.sign(t, alice, bankSend(alice, bob))
		if err := c.CheckTx(tx).Err(); err != nil {
			require.ErrorIs(t, err, sdkerrors.ErrOutOfGas)
		} else {
			tight = tx
		}
	}
	gift := sdk.NewCoins(tu.USDC("1000"))
	block := c.NextBlock(draft{fee: gift}.sign(t, bob, banktypes.NewMsgSend(bob.Address, alice.Address, gift)), tight)
	require.NoError(t, block.Txs[0].Err())
	require.Equal(t, gift[0], c.App().BankKeeper.GetBalance(c.Ctx(), alice.Address, gift[0].Denom), block.Txs[1].Log)
}
