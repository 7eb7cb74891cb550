package lane_test

import (
	"bytes"
	"slices"
	"testing"
	"time"

	cmttypes "github.com/cometbft/cometbft/types"
	"github.com/cosmos/cosmos-sdk/client"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	tu "github.com/clobchain/clobchain/testutil"
)

func TestABlockOfAMillionEmptyTransactionsIsRejected(t *testing.T) {
	c := tu.NewChain(t)
	empties := make([][]byte, 1_000_000)
	require.False(t, c.ProcessProposal(empties...))

	alice := c.Trader("alice")
	good := alice.Tx(bid(c, alice, 1))
	require.NoError(t, c.CheckTx(good).Err())
	require.Equal(t, [][]byte{good}, prepare(t, c, append(empties, good)))
}

func TestAProposalMayHoldOnlyAFewBadTransactions(t *testing.T) {
	c := tu.NewChain(t)
	alice, bob := c.Trader("alice"), c.Trader("bob")
	stranger, send := c.TraderOf(tu.NewAccount("stranger")), bankSend(alice, bob)
	// One replica has seen the good forms of these.
	shortTerm, ordinary := alice.Tx(bid(c, alice, 1)), draft{}.sign(t, alice, send)
	require.NoError(t, c.CheckTx(shortTerm).Err())
	require.NoError(t, c.CheckTx(ordinary).Err())

	for name, bad := range map[string][]byte{
		"empty":                   {},
		"junk":                    []byte("junk"),
		"cut short":               shortTerm[:len(shortTerm)-1],
		"forged, short-term":      forged(shortTerm),
		"forged, amino":           forged(actions(c, alice, 1, 0, true)),
		"forged, ordinary":        forged(ordinary),
		"forged, ordinary, amino": forged(draft{amino: true}.sign(t, alice, send)),
		"no account, short-term":  stranger.Tx(bid(c, stranger, 1)),
		"no account, ordinary":    draft{}.sign(t, stranger, bankSend(stranger, bob)),
		"another's key":           draft{}.sign(t, bob, send),
		"out of sequence":         draft{sequence: 5}.sign(t, alice, send),
		"without its fee":         draft{fee: sdk.NewCoins(sdk.NewInt64Coin("unowned", 1))}.sign(t, alice, send),
		"past its height":         draft{edit: func(b client.TxBuilder) { b.SetTimeoutHeight(1) }}.sign(t, alice, send),
		"past its time":           draft{edit: func(b client.TxBuilder) { b.SetTimeoutTimestamp(c.Now().Add(-time.Second)) }}.sign(t, alice, send),
	} {
		flood := slices.Repeat([][]byte{bad}, maxBadTxs+1)
		require.True(t, c.ProcessProposal(flood[1:]...), name)
		require.False(t, c.ProcessProposal(flood...), name)
		require.Equal(t, [][]byte{shortTerm}, prepare(t, c, append(flood, shortTerm)), name)
	}
}

// Each case fills one limit with all but its last transaction.
func TestAProposerKeepsEachLimitThatValidatorsEnforce(t *testing.T) {
	c := tu.NewChain(t)
	alice := c.Trader("alice")
	send := bankSend(alice, alice)
	for name, txs := range map[string][][]byte{
		"short-term actions": append(slices.Repeat([][]byte{actions(c, alice, 1000, 0, false)}, maxActions/1000), actions(c, alice, 1, 0, false)),
		"amino actions":      slices.Repeat([][]byte{actions(c, alice, 1000, 0, true)}, 34),
		"gas":                times(6, func(i int) []byte { return draft{sequence: uint64(i), gas: app.BlockMaxGas / 5}.sign(t, alice, send) }),
		"weight": times(4, func(i int) []byte {
			unknownFields := bytes.Repeat(field(1025), 300_000)
			return withBody(t, alice, draft{sequence: uint64(i)}, slices.Concat(sendOf(alice, nil), unknownFields))
		}),
	} {
		fit := txs[:len(txs)-1]
		require.False(t, c.ProcessProposal(txs...), name)
		require.True(t, c.ProcessProposal(fit...), name)
		require.True(t, slices.EqualFunc(fit, prepare(t, c, txs), bytes.Equal), name)
	}
}

func TestOrdinarySignaturesAreBoundedWhereGasIsNot(t *testing.T) {
	c := tu.NewChain(t, tu.WithConsensusParams(func(p *cmttypes.ConsensusParams) { p.Block.MaxGas = -1 }))
	alice := c.Trader("alice")
	txs := times(maxSignatures+1, func(i int) []byte { return draft{sequence: uint64(i)}.sign(t, alice, bankSend(alice, alice)) })
	require.False(t, c.ProcessProposal(txs...))
	for _, tx := range txs {
		require.NoError(t, c.CheckTx(tx).Err())
	}
	proposal := prepare(t, c, txs)
	require.Len(t, proposal, maxSignatures)
	require.True(t, c.ProcessProposal(proposal...))
}

// costlyBodies are at most about 1 MB each, and cost far more to decode than their gas pays for.
func costlyBodies(who tu.Trader) map[string][]byte {
	nested := packed(sendURL)
	for range 3000 {
		nested = packed(execURL, field(2, nested))
	}
	digits := field(3, field(1, []byte("uclob")), field(2, bytes.Repeat([]byte("9"), 1_000_000)))
	return map[string][]byte{
		"a million digits": sendOf(who, digits),
		"empty coins":      sendOf(who, bytes.Repeat(field(3), 500_000)),
		"empty messages":   bytes.Repeat(field(1, packed(sendURL)), 32_000),
		"deep nesting":     field(1, nested),
		"a packed list":    field(1, packed("/clobchain.clob.v1.MsgCancelAll", field(3, bytes.Repeat([]byte{1}, 1_000_000)))),
		// Within a grant, the second Any changes the type as which the first one's value is decoded.
		"a merged field": field(1, packed("/cosmos.authz.v1beta1.MsgGrant", field(3,
			field(1, packed("/cosmos.authz.v1beta1.GenericAuthorization", field(1, field(2, bytes.Repeat([]byte("9"), 1_000_000))))),
			field(1, packed("/cosmos.bank.v1beta1.SendAuthorization"))))),
	}
}

func TestWhatIsTooCostlyToDecodeIsRefusedEverywhere(t *testing.T) {
	c := tu.NewChain(t)
	alice := c.Trader("alice")
	causes := map[string]string{
		"a million digits": "has 1000000 characters, and may have 1024", "deep nesting": "nested more than 32 deep",
		"a merged field": "has its field authorization twice",
		"empty coins":    "decoding weight is over 500000", "empty messages": "decoding weight", "a packed list": "decoding weight",
	}
	for name, body := range costlyBodies(alice) {
		tx := withBody(t, alice, draft{gas: 100_000_000}, body)
		require.Contains(t, causes, name)
		require.ErrorContains(t, c.CheckTx(tx).Err(), causes[name], name)
		_, _, err := c.Simulate(tx)
		require.ErrorContains(t, err, causes[name], name)
		require.False(t, c.ProcessProposal(tx), name)
		require.Empty(t, prepare(t, c, [][]byte{tx}), name)
	}
}

func TestAMegabyteOfMessagesFitsUnlessItMustBeRenderedAsJSON(t *testing.T) {
	c := tu.NewChain(t)
	alice := c.Trader("alice")
	sends := slices.Repeat([]sdk.Msg{bankSend(alice, alice)}, 7000)
	require.ErrorIs(t, c.CheckTx(draft{gas: 400_000_000, amino: true}.sign(t, alice, sends...)).Err(), sdkerrors.ErrTxTooLarge)
	direct := draft{gas: 400_000_000}.sign(t, alice, sends...)
	require.NoError(t, c.CheckTx(direct).Err())
	require.Len(t, prepare(t, c, c.Pending()), 1)
	require.True(t, c.ProcessProposal(direct))
}

func TestABlockRunsAlikeWhicheverProposalANodeVetted(t *testing.T) {
	c := tu.NewChain(t)
	alice, bob := c.Trader("alice"), c.Trader("bob")
	good := [][]byte{alice.Tx(bid(c, alice, 1)), bob.Tx(statefulBid(c, bob))}
	require.True(t, c.ProcessProposal(good...))
	for _, result := range c.NextBlock(forged(good[0]), forged(good[1])).Txs {
		require.ErrorIs(t, result.Err(), sdkerrors.ErrUnauthorized)
	}
	require.Empty(t, slices.Concat(alice.Orders(), bob.Orders()))

	// Run compares the replica that vets with two that do not.
	mixed := append([][]byte{forged(good[0]), forged(good[1]), []byte("junk"), {}}, good...)
	require.True(t, vet(t, c, mixed))
	c.NextBlock(mixed...)
	require.Len(t, slices.Concat(alice.Orders(), bob.Orders()), 2)
}
