package lane_test

import (
	"cmp"
	"slices"
	"strconv"
	"testing"

	abci "github.com/cometbft/cometbft/abci/types"
	"github.com/cosmos/cosmos-sdk/client"
	clienttx "github.com/cosmos/cosmos-sdk/client/tx"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	authsigning "github.com/cosmos/cosmos-sdk/x/auth/signing"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/must"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// The limits of consensus, as docs/short-term.md states them.
const (
	maxActions    = 50_000
	maxSignatures = 10_000
	maxBadTxs     = 32
)

const (
	sendURL = "/cosmos.bank.v1beta1.MsgSend"
	execURL = "/cosmos.authz.v1beta1.MsgExec"
)

func uclob(amount int64) sdk.Coins { return sdk.NewCoins(sdk.NewInt64Coin("uclob", amount)) }

// draft is an ordinary transaction with parts that testutil does not set. Its gas is 200,000 unless it says otherwise.
type draft struct {
	sequence, gas uint64
	fee           sdk.Coins
	amino         bool
	edit          func(client.TxBuilder)
}

func (d draft) builder(msgs ...sdk.Msg) client.TxBuilder {
	builder := app.GetEncoding().TxConfig.NewTxBuilder()
	must.Do(builder.SetMsgs(msgs...))
	builder.SetGasLimit(cmp.Or(d.gas, 200_000))
	builder.SetFeeAmount(d.fee)
	if d.edit != nil {
		d.edit(builder)
	}
	return builder
}

func (d draft) sign(t testing.TB, who tu.Trader, msgs ...sdk.Msg) []byte {
	t.Helper()
	config, builder, mode := app.GetEncoding().TxConfig, d.builder(msgs...), signing.SignMode_SIGN_MODE_DIRECT
	if d.amino {
		mode = signing.SignMode_SIGN_MODE_LEGACY_AMINO_JSON
	}
	key := who.Key.PubKey()
	require.NoError(t, builder.SetSignatures(signing.SignatureV2{PubKey: key, Sequence: d.sequence, Data: &signing.SingleSignatureData{SignMode: mode}}))
	data := authsigning.SignerData{Address: who.String(), ChainID: tu.ChainID, AccountNumber: who.Number, Sequence: d.sequence, PubKey: key}
	signature, err := clienttx.SignWithPrivKey(t.Context(), mode, data, builder, who.Key, config, d.sequence)
	require.NoError(t, err)
	require.NoError(t, builder.SetSignatures(signature))
	return must.Get(config.TxEncoder()(builder.GetTx()))
}

// resigned edits a transaction's encoded parts, and signs it again in direct mode.
func resigned(who tu.Trader, raw []byte, edit func(*txtypes.TxRaw)) []byte {
	var tx txtypes.TxRaw
	must.Do(tx.Unmarshal(raw))
	edit(&tx)
	doc := txtypes.SignDoc{BodyBytes: tx.BodyBytes, AuthInfoBytes: tx.AuthInfoBytes, ChainId: tu.ChainID, AccountNumber: who.Number}
	tx.Signatures = [][]byte{must.Get(who.Key.Sign(must.Get(doc.Marshal())))}
	return must.Get(tx.Marshal())
}

// withBody returns an authentic transaction of any body, which no encoder need be able to make.
func withBody(t testing.TB, who tu.Trader, d draft, body []byte) []byte {
	t.Helper()
	return resigned(who, d.sign(t, who, bankSend(who, who)), func(tx *txtypes.TxRaw) { tx.BodyBytes = body })
}

func field(number protowire.Number, parts ...[]byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), slices.Concat(parts...))
}

// packed encodes an Any.
func packed(typeURL string, parts ...[]byte) []byte {
	return must.Get((&codectypes.Any{TypeUrl: typeURL, Value: slices.Concat(parts...)}).Marshal())
}

// sendOf is the body of a send whose coins are given encoded.
func sendOf(who tu.Trader, coins []byte) []byte {
	return field(1, packed(sendURL, field(1, []byte(who.String())), field(2, []byte(who.String())), coins))
}

// forged flips a bit of the signature, which comes last.
func forged(raw []byte) []byte {
	raw = slices.Clone(raw)
	raw[len(raw)-40] ^= 1
	return raw
}

// actions returns a short-term transaction of so many cancels. Each n gives another.
func actions(c *tu.Chain, who tu.Trader, count, n int, amino bool) []byte {
	msg := &clob.MsgBatchUpdateOrders{Sender: who.String(), Subaccount: who.ID, ShortTerm: true}
	for i := range count {
		id := clob.OrderId{Subaccount: who.ID, MarketId: 1, ClientId: uint64(i + 1), Kind: clob.ORDER_KIND_SHORT_TERM}
		msg.Cancels = append(msg.Cancels, clob.OrderRef{OrderId: id})
	}
	return c.SignShortTermWith(who.Account, tu.ShortTermOptions{Memo: strconv.Itoa(n), Amino: amino}, msg)
}

func times(count int, tx func(i int) []byte) [][]byte {
	txs := make([][]byte, count)
	for i := range txs {
		txs[i] = tx(i)
	}
	return txs
}

// prepare makes a proposal of transactions that CheckTx need not have seen.
func prepare(t testing.TB, c *tu.Chain, txs [][]byte) [][]byte {
	t.Helper()
	res, err := c.App().PrepareProposal(&abci.RequestPrepareProposal{Txs: txs, MaxTxBytes: app.BlockMaxBytes, Height: c.Height() + 1, Time: c.Now()})
	require.NoError(t, err)
	return res.Txs
}
