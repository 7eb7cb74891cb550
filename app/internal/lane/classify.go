// Package lane is the app's side of the short-term lane: it tells short-term transactions from
// ordinary ones, decodes them, checks their signatures and puts their results in the block's.
package lane

import (
	"sync"

	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/clobchain/clobchain/app/internal/wire"
	"github.com/clobchain/clobchain/x/clob/types"
)

// Field numbers of TxRaw, TxBody and Any.
const (
	fieldBody, fieldAuthInfo, fieldSignature = 1, 2, 3
	fieldMessage                             = 1
	fieldTypeURL, fieldValue                 = 1, 2
)

// msgType is a message that can be short-term.
type msgType struct {
	new    func() types.OrderMsg
	schema *wire.Schema
	// marker leads to the number that is 1 in a short-term message: an order's kind, or a flag.
	marker []protowire.Number
}

// schemas are built at first use, when every descriptor has been registered.
var schemas = sync.OnceValue(func() (s struct {
	raw, body, authInfo *wire.Schema
	msgs                map[string]*msgType
},
) {
	s.raw, s.body, s.authInfo = wire.SchemaOf(&txtypes.TxRaw{}), wire.SchemaOf(&txtypes.TxBody{}), wire.SchemaOf(&txtypes.AuthInfo{})
	s.msgs = map[string]*msgType{}
	add := func(newMsg func() types.OrderMsg, marker ...protowire.Number) {
		s.msgs[sdk.MsgTypeURL(newMsg())] = &msgType{newMsg, wire.SchemaOf(newMsg()), marker}
	}
	add(func() types.OrderMsg { return &types.MsgPlaceOrder{} }, 2, 1, 4)
	add(func() types.OrderMsg { return &types.MsgCancelOrder{} }, 2, 1, 4)
	add(func() types.OrderMsg { return &types.MsgModifyOrder{} }, 2, 1, 4)
	add(func() types.OrderMsg { return &types.MsgCancelAll{} }, 4)
	add(func() types.OrderMsg { return &types.MsgBatchUpdateOrders{} }, 3)
	add(func() types.OrderMsg { return &types.MsgScheduleCancel{} }, 4)
	return s
})

// IsShortTerm reports whether raw holds a short-term message, and so must not reach BaseApp.
// It takes any bytes. What hides such a message from it is refused by the ante chain.
func IsShortTerm(raw []byte) bool {
	for packed := range messages(wire.Find(raw, fieldBody).Bytes) {
		if kind, _ := shortTermType(packed); kind != nil {
			return true
		}
	}
	return false
}

// messages yields the Any of each message in an encoded TxBody.
func messages(body []byte) func(yield func([]byte) bool) {
	return func(yield func([]byte) bool) {
		var f wire.Field
		for rest, ok := f.Next(body); ok; rest, ok = f.Next(rest) {
			if f.Number == fieldMessage && !yield(f.Bytes) {
				return
			}
		}
	}
}

// shortTermType returns the type and the bytes of the message in an Any, or nil if it is not short-term.
func shortTermType(packed []byte) (*msgType, []byte) {
	kind := schemas().msgs[string(wire.Find(packed, fieldTypeURL).Bytes)]
	if kind == nil {
		return nil, nil
	}
	value := wire.Find(packed, fieldValue).Bytes
	if wire.Find(value, kind.marker...).Varint != 1 {
		return nil, nil
	}
	return kind, value
}

// ErrMixed refuses a transaction that has messages of both lanes.
var ErrMixed = types.ErrWrongLane.Wrap("short-term messages cannot be mixed with others: send them in a transaction of their own")
