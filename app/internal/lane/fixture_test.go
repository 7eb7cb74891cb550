package lane_test

import (
	"context"
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/app/internal/lane"
	"github.com/clobchain/clobchain/app/internal/sigs"
	"github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const accountNumber = 7

func alice() testutil.Account {
	account := testutil.NewAccount("alice")
	account.Number = accountNumber
	return account
}

// everyone gives every address an account of one number.
type everyone uint64

func (n everyone) GetAccount(_ context.Context, address sdk.AccAddress) sdk.AccountI {
	return authtypes.NewBaseAccount(address, nil, uint64(n), 0)
}

func newLane() (*lane.Lane, *lane.State) {
	l := lane.New(app.GetEncoding().TxConfig, app.GetEncoding().Codec, everyone(accountNumber), sigs.NewVerifier())
	return l, l.StateAt(sdk.Context{}.WithChainID(testutil.ChainID))
}

func check(raw []byte) (tx *types.ShortTermTx, err error) {
	l, state := newLane()
	err = l.Check(state, raw, func(admitted *types.ShortTermTx) error {
		tx = admitted
		return nil
	})
	return tx, err
}

func place(clientID uint64) *types.MsgPlaceOrder {
	owner := alice().String()
	return &types.MsgPlaceOrder{Sender: owner, Order: types.Order{
		Id:   types.OrderId{Subaccount: exchange.SubaccountId{Owner: owner}, MarketId: 1, ClientId: clientID, Kind: types.ORDER_KIND_SHORT_TERM},
		Side: exchange.SIDE_BUY, Quantums: 1_000_000, Subticks: 200_000_000, GoodTilHeight: 20,
	}}
}

func batch(orders int) *types.MsgBatchUpdateOrders {
	one := place(0)
	msg := &types.MsgBatchUpdateOrders{Sender: one.Sender, Subaccount: one.Order.Id.Subaccount, ShortTerm: true}
	for range orders {
		one.Order.Id.ClientId++
		msg.Orders = append(msg.Orders, one.Order)
	}
	return msg
}

// everyKind returns one short-term message of each type.
func everyKind() []sdk.Msg {
	p, b := place(1), batch(2)
	id := p.Order.Id
	change := types.OrderChange{OrderId: id, Quantums: 5}
	b.CancelAllMarketIds, b.Cancels, b.Modifies = []uint32{1, 300}, []types.OrderRef{{OrderId: id}}, []types.OrderChange{change}
	return []sdk.Msg{
		p, b,
		&types.MsgCancelOrder{Sender: p.Sender, Ref: types.OrderRef{OrderId: id}},
		&types.MsgModifyOrder{Sender: p.Sender, Change: change},
		&types.MsgCancelAll{Sender: p.Sender, Subaccount: id.Subaccount, MarketIds: []uint32{2}, ShortTerm: true},
		&types.MsgScheduleCancel{Sender: p.Sender, Subaccount: id.Subaccount, CancelTime: 99, ShortTerm: true},
	}
}

func sign(t testing.TB, amino bool, msgs ...sdk.Msg) []byte {
	t.Helper()
	raw, err := testutil.SignShortTermFor(testutil.ChainID, alice(), testutil.ShortTermOptions{TimeoutHeight: 20, Amino: amino}, msgs...)
	require.NoError(t, err)
	return raw
}

// parts is a transaction taken apart. The tails are added to the encodings of the body and the auth info.
type parts struct {
	txtypes.Tx
	bodyTail, authTail []byte
}

func edited(t testing.TB, raw []byte, edit func(*parts)) txtypes.TxRaw {
	t.Helper()
	var p parts
	require.NoError(t, p.Unmarshal(raw))
	edit(&p)
	return txtypes.TxRaw{
		BodyBytes: append(encode(t, p.Body), p.bodyTail...), AuthInfoBytes: append(encode(t, p.AuthInfo), p.authTail...),
		Signatures: p.Signatures,
	}
}

// resigned gives tx a good direct signature, so that only its form can be at fault.
func resigned(t testing.TB, tx txtypes.TxRaw) []byte {
	t.Helper()
	doc := txtypes.SignDoc{BodyBytes: tx.BodyBytes, AuthInfoBytes: tx.AuthInfoBytes, ChainId: testutil.ChainID, AccountNumber: accountNumber}
	var err error
	tx.Signatures[0], err = alice().Key.Sign(encode(t, &doc))
	require.NoError(t, err)
	return encode(t, &tx)
}

func encode(t testing.TB, msg interface{ Marshal() ([]byte, error) }) []byte {
	t.Helper()
	b, err := msg.Marshal()
	require.NoError(t, err)
	return b
}

func field(number protowire.Number, value ...byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), value)
}

func number(number protowire.Number, value uint64) []byte {
	return protowire.AppendVarint(protowire.AppendTag(nil, number, protowire.VarintType), value)
}

func appendToMessage(tail ...byte) func(*parts) {
	return func(p *parts) { p.Body.Messages[0].Value = append(p.Body.Messages[0].Value, tail...) }
}
