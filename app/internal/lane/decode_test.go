package lane_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/app/internal/lane"
	"github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/x/clob/types"
)

func TestAMalformedTransactionIsRefusedWithItsCause(t *testing.T) {
	good, invalid := sign(t, false, batch(1)), types.ErrInvalidShortTermTx
	add := func(msg sdk.Msg) func(*parts) {
		packed, err := codectypes.NewAnyWithValue(msg)
		require.NoError(t, err)
		return func(p *parts) { p.Body.Messages = append(p.Body.Messages, packed) }
	}
	stateful, empty, bobs := place(2), place(2), place(2)
	stateful.Order.Id.Kind, empty.Order.Quantums, bobs.Sender = types.ORDER_KIND_LONG_TERM, 0, testutil.NewAccount("bob").String()

	for _, c := range []struct {
		text string
		kind error
		edit func(*parts)
	}{
		{"cannot be mixed", types.ErrWrongLane, add(stateful)},
		{"cannot be mixed", types.ErrWrongLane, add(&types.MsgRevokeTradingKey{})},
		{"message 1: the size must be above 0", types.ErrInvalidSize, add(empty)},
		{"names the signer", sdkerrors.ErrInvalidPubKey, add(bobs)},
		{"1001 actions", types.ErrInvalidBatch, add(batch(types.MaxActionsPerTx))},
		{"1001 actions", types.ErrInvalidBatch, appendToMessage(field(5, make([]byte, types.MaxActionsPerTx)...)...)},
		{"sequence is 3", invalid, func(p *parts) { p.AuthInfo.SignerInfos[0].Sequence = 3 }},
		{"2 signers", invalid, func(p *parts) { p.AuthInfo.SignerInfos = append(p.AuthInfo.SignerInfos, &txtypes.SignerInfo{}) }},
		{"exactly one signature", invalid, func(p *parts) { p.Signatures = append(p.Signatures, nil) }},
		{"public key", invalid, func(p *parts) { p.AuthInfo.SignerInfos[0].PublicKey = nil }},
		{"public key", invalid, func(p *parts) { p.AuthInfo.SignerInfos[0].PublicKey.Value = field(1, make([]byte, 65)...) }},
		{"use direct", invalid, func(p *parts) { p.AuthInfo.SignerInfos[0].ModeInfo = nil }},
		{"use direct", invalid, func(p *parts) {
			p.AuthInfo.SignerInfos[0].ModeInfo.GetSingle().Mode = signing.SignMode_SIGN_MODE_DIRECT_AUX
		}},
		{"no fee", invalid, func(p *parts) { p.AuthInfo.Fee.Amount = sdk.NewCoins(sdk.NewInt64Coin("uclob", 1)) }},
		{"no fee", invalid, func(p *parts) { p.AuthInfo.Fee.Payer = bobs.Sender }},
		{"no fee", invalid, func(p *parts) { p.AuthInfo.Fee.Granter = bobs.Sender }},
		{"no fee", invalid, func(p *parts) { p.authTail = field(3, field(2, 'x')...) }},
		{"memo has 65 bytes", invalid, func(p *parts) { p.Body.Memo = strings.Repeat("m", lane.MaxMemoBytes+1) }},
		{"not UTF-8", invalid, func(p *parts) { p.Body.Memo = "\xff" }},
		{"unordered", invalid, func(p *parts) { p.Body.Unordered = true }},
		{"timeout timestamp", invalid, func(p *parts) { p.Body.TimeoutTimestamp = new(time.Unix(5, 0)) }},
		{"needs one", types.ErrInvalidLifetime, func(p *parts) { p.Body.TimeoutHeight = 0 }},
		{"needs one", types.ErrInvalidLifetime, func(p *parts) { p.Body.TimeoutHeight = math.MaxUint64 }},
		{"no field 1023", invalid, func(p *parts) { p.Body.ExtensionOptions = []*codectypes.Any{{}} }},
		{"no field 2047", invalid, func(p *parts) { p.Body.NonCriticalExtensionOptions = []*codectypes.Any{{}} }},
		{"no field 1031", invalid, func(p *parts) { p.bodyTail = field(1031) }},
		{"no field 9", invalid, func(p *parts) { p.authTail = field(9) }},
		{"orders: clobchain.clob.v1.Order takes no field 40", invalid, appendToMessage(field(8, field(40)...)...)},
		{"twice", invalid, appendToMessage(field(2)...)},
		{"shortest", invalid, appendToMessage(4<<3, 0x80, 0)},
		{"does not fit", invalid, appendToMessage(number(5, 1<<32)...)},
		{"may take 928", invalid, appendToMessage(slices.Repeat(field(5), 400)...)},
	} {
		t.Run(c.text, func(t *testing.T) {
			raw := resigned(t, edited(t, good, c.edit))
			require.True(t, lane.IsShortTerm(raw))
			_, err := check(raw)
			require.ErrorIs(t, err, c.kind)
			require.ErrorContains(t, err, c.text)
		})
	}
}

// JavaScript encoders write defaults, empty lists and empty sub-messages that Go's leave out.
func writeDefaults(p *parts) {
	appendToMessage(slices.Concat(number(4, 0), field(5))...)(p)
	p.bodyTail, p.authTail = slices.Concat(field(2), number(4, 0), field(5)), field(3)
}

func TestOtherEncodersAreAccepted(t *testing.T) {
	for name, edit := range map[string]func(*parts){
		"defaults written": writeDefaults,
		"no fee at all":    func(p *parts) { p.AuthInfo.Fee = nil },
		"a gas limit":      func(p *parts) { p.AuthInfo.Fee.GasLimit = math.MaxUint64 },
		"an unpacked list": appendToMessage(number(5, 2)...),
	} {
		raw := resigned(t, edited(t, sign(t, false, batch(1)), edit))
		_, err := check(raw)
		require.NoError(t, err, name)
		_, err = app.GetEncoding().TxConfig.TxDecoder()(raw)
		require.NoError(t, err, name)
	}
}

func TestTheLargestValuesFitTheSizeLimit(t *testing.T) {
	one, all := place(math.MaxUint64), batch(0)
	o := &one.Order
	o.Id.Subaccount.Owner = sdk.AccAddress(make([]byte, 32)).String()
	o.Id.Subaccount.Number, o.Id.MarketId, o.Leverage, o.FeeRecipient = math.MaxUint32, math.MaxUint32, math.MaxUint32, o.Id.Subaccount.Owner
	o.Quantums, o.Subticks, o.GoodTilHeight = math.MaxUint64, math.MaxUint64, math.MaxInt64
	o.TimeInForce, o.MarketOrder, o.ReduceOnly = types.TIME_IN_FORCE_IOC, true, true
	all.Orders = slices.Repeat([]types.Order{*o}, types.MaxActionsPerTx)
	for _, msgs := range [][]sdk.Msg{{one}, {all}, slices.Repeat([]sdk.Msg{one}, types.MaxActionsPerTx)} {
		_, err := check(sign(t, false, msgs...))
		require.NoError(t, err)
	}
}

func TestAnAminoSignatureCoversAllThatRunsAndHasOneDigest(t *testing.T) {
	_, err := check(sign(t, true, everyKind()...))
	require.NoError(t, err)

	good := sign(t, true, batch(1))
	first, err := check(good)
	require.NoError(t, err)
	second, err := check(encode(t, new(edited(t, good, writeDefaults))))
	require.NoError(t, err)
	require.Equal(t, first.Digest, second.Digest)

	withTwap := batch(1)
	withTwap.Orders[0].Twap = &types.TwapParameters{}
	for name, edit := range map[string]func(*parts){
		"timeout": func(p *parts) { p.Body.TimeoutHeight++ },
		"memo":    func(p *parts) { p.Body.Memo = "x" },
		"gas":     func(p *parts) { p.AuthInfo.Fee.GasLimit++ },
		"mode": func(p *parts) {
			p.AuthInfo.SignerInfos[0].ModeInfo.GetSingle().Mode = signing.SignMode_SIGN_MODE_DIRECT
		},
		"an empty order":       appendToMessage(field(8)...),
		"a zero in a list":     appendToMessage(number(5, 0)...),
		"an empty sub-message": func(p *parts) { p.Body.Messages[0].Value = encode(t, withTwap) },
	} {
		_, err := check(encode(t, new(edited(t, good, edit))))
		require.ErrorIs(t, err, sdkerrors.ErrUnauthorized, name)
	}
}

func TestTheSignatureIsForOneChainAndAccountNumber(t *testing.T) {
	renumbered := alice()
	renumbered.Number = 0
	for chainID, signer := range map[string]testutil.Account{"another-chain": alice(), testutil.ChainID: renumbered} {
		raw, err := testutil.SignShortTermFor(chainID, signer, testutil.ShortTermOptions{TimeoutHeight: 20}, place(1))
		require.NoError(t, err)
		_, err = check(raw)
		require.ErrorContains(t, err, "account number 7, sequence 0 and chain id "+testutil.ChainID)
	}
}

func mutate(random *rand.Rand, b []byte) []byte {
	b, at := slices.Clone(b), random.IntN(len(b))
	switch random.IntN(6) {
	case 0:
		return slices.Delete(b, at, at+1)
	case 1:
		return slices.Insert(b, at, byte(random.Uint32()))
	case 2:
		return append(b, number(5, random.Uint64N(3))...)
	case 3:
		return append(b, byte(random.IntN(128)), 0)
	default:
		b[at] ^= 1 << random.IntN(8)
		return b
	}
}

func TestTheDecoderAgreesWithTheSDKsOnMutatedTransactions(t *testing.T) {
	random, accepted, refused := rand.New(rand.NewPCG(1, 2)), 0, 0
	var seeds [][]byte
	for _, msg := range everyKind() {
		seeds = append(seeds, sign(t, false, msg))
	}
	for range 6000 {
		part := random.IntN(6)
		tx := edited(t, seeds[random.IntN(len(seeds))], func(p *parts) {
			if part > 2 {
				p.Body.Messages[0].Value = mutate(random, p.Body.Messages[0].Value)
			}
		})
		if part == 1 {
			tx.BodyBytes = mutate(random, tx.BodyBytes)
		}
		if part == 2 {
			tx.AuthInfoBytes = mutate(random, tx.AuthInfoBytes)
		}
		raw := resigned(t, tx)
		if part == 0 {
			raw = mutate(random, raw)
		}

		theirs, theirErr := app.GetEncoding().TxConfig.TxDecoder()(raw)
		ours, err := check(raw)
		require.NotErrorIs(t, err, sdkerrors.ErrPanic, "%x", raw)
		if err != nil {
			refused++
			continue
		}
		accepted++
		require.True(t, lane.IsShortTerm(raw), "%x", raw)
		require.NoError(t, theirErr, "%x", raw)
		require.EqualValues(t, theirs.(sdk.TxWithTimeoutHeight).GetTimeoutHeight(), ours.TimeoutHeight, "%x", raw)
		require.Len(t, ours.Msgs, len(theirs.GetMsgs()), "%x", raw)
		for i, msg := range theirs.GetMsgs() {
			require.True(t, types.IsShortTerm(msg), "%x", raw)
			require.Equal(t, msg, ours.Msgs[i], "%x", raw)
		}
	}
	require.Greater(t, accepted, 200)
	require.Greater(t, refused, 200)
}
