package lane

import (
	"bytes"
	"math"
	"slices"

	errorsmod "cosmossdk.io/errors"
	"github.com/cosmos/cosmos-sdk/crypto/keys/secp256k1"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/app/internal/wire"
	"github.com/clobchain/clobchain/x/clob/types"
)

// MaxMemoBytes leaves room for a client to tell two otherwise equal transactions apart.
const MaxMemoBytes = 64

const keyTypeURL = "/cosmos.crypto.secp256k1.PubKey"

// keyPrefix is the tag and length of a compressed key in its message.
var keyPrefix = []byte{0x0a, secp256k1.PubKeySize}

// fieldTip is that of AuthInfo: deprecated, but still on the wire.
const fieldTip = 3

// Field numbers of TxBody.
const fieldMemo, fieldTimeoutHeight, fieldUnordered, fieldTimeoutTimestamp = 2, 3, 4, 5

// unverified is a short-term transaction of good form, whose signature has not been looked at.
type unverified struct {
	envelope
	msgs          []types.OrderMsg
	timeoutHeight int64
	key           []byte
	signer        sdk.AccAddress
	mode          signing.SignMode
	gas           uint64
}

func (e envelope) decode() (_ *unverified, err error) {
	defer recoverTo(&err)
	tx := &unverified{envelope: e}
	if err := tx.decodeAuthInfo(); err != nil {
		return nil, err
	}
	if err := tx.decodeOptions(); err != nil {
		return nil, err
	}
	return tx, tx.decodeMessages()
}

func (tx *unverified) decodeAuthInfo() error {
	if len(tx.authInfo) > baseBytes {
		return types.ErrInvalidShortTermTx.Wrapf("its auth info has %d bytes, and may have %d: it takes one signer and no fee", len(tx.authInfo), baseBytes)
	}
	var info txtypes.AuthInfo
	if err := info.Unmarshal(tx.authInfo); err != nil {
		return types.ErrInvalidShortTermTx.Wrapf("auth info: %.200s", err)
	}
	if len(info.SignerInfos) != 1 {
		return types.ErrInvalidShortTermTx.Wrapf("it has %d signers, and must have one", len(info.SignerInfos))
	}
	signer, fee := info.SignerInfos[0], info.Fee
	tx.key, tx.mode, tx.gas = compressedKey(signer), signer.ModeInfo.GetSingle().GetMode(), fee.GetGasLimit()
	switch {
	case tx.key == nil:
		return types.ErrInvalidShortTermTx.Wrap("it must carry its signer's compressed secp256k1 public key; a multisig trades through a trading key")
	case tx.mode != signing.SignMode_SIGN_MODE_DIRECT && tx.mode != signing.SignMode_SIGN_MODE_LEGACY_AMINO_JSON:
		return types.ErrInvalidShortTermTx.Wrapf("it is signed in %s: use direct or legacy amino JSON", tx.mode)
	case signer.Sequence != 0:
		return types.ErrInvalidShortTermTx.Wrapf("its sequence is %d, and must be 0 whatever the account's is", signer.Sequence)
	case len(fee.GetAmount()) > 0 || fee.GetPayer() != "" || fee.GetGranter() != "" || len(wire.Find(tx.authInfo, fieldTip).Bytes) > 0:
		return types.ErrInvalidShortTermTx.Wrap("it is free, so it takes no fee, payer, granter or tip")
	}
	tx.signer = addressOf(tx.key)
	return nil
}

// compressedKey returns the signer's secp256k1 key, or nil.
func compressedKey(signer *txtypes.SignerInfo) []byte {
	if packed := signer.PublicKey; packed != nil && packed.TypeUrl == keyTypeURL {
		if key, ok := bytes.CutPrefix(packed.Value, keyPrefix); ok && len(key) == secp256k1.PubKeySize {
			return key
		}
	}
	return nil
}

func addressOf(key []byte) sdk.AccAddress {
	return sdk.AccAddress((&secp256k1.PubKey{Key: key}).Address())
}

// decodeOptions reads the body in place, since its generated decoder would copy every message.
// The schema has already refused extension options.
func (tx *unverified) decodeOptions() error {
	memo, height := wire.Find(tx.body, fieldMemo).Bytes, wire.Find(tx.body, fieldTimeoutHeight).Varint
	timestamp := wire.Find(tx.body, fieldTimeoutTimestamp).Bytes
	switch {
	case len(memo) > MaxMemoBytes:
		return types.ErrInvalidShortTermTx.Wrapf("its memo has %d bytes, and may have %d", len(memo), MaxMemoBytes)
	case wire.Find(tx.body, fieldUnordered).Varint != 0 || wire.Find(timestamp, 1).Varint != 0 || wire.Find(timestamp, 2).Varint != 0:
		return types.ErrInvalidShortTermTx.Wrap("it takes a timeout height, not the unordered flag or a timeout timestamp")
	case height == 0 || height > math.MaxInt64:
		return types.ErrInvalidLifetime.Wrapf("timeout_height is %d: a short-term transaction needs one, 1 to %d blocks past the last",
			height, types.ShortTermBlocks)
	}
	tx.timeoutHeight = int64(height)
	return nil
}

func (tx *unverified) decodeMessages() error {
	address := tx.signer.String()
	for packed := range messages(tx.body) {
		kind, value := shortTermType(packed)
		msg, index := kind.new(), len(tx.msgs)
		if batch, ok := msg.(*types.MsgBatchUpdateOrders); ok {
			makeRoom(batch, value)
		}
		if err := msg.(proto.Unmarshaler).Unmarshal(value); err != nil {
			return types.ErrInvalidShortTermTx.Wrapf("message %d: %.200s", index, err)
		}
		if err := msg.ValidateBasic(); err != nil {
			return errorsmod.Wrapf(err, "message %d", index)
		}
		if signer, _ := msg.Authors(); signer != address {
			return sdkerrors.ErrInvalidPubKey.Wrapf("message %d names the signer %s, but the public key is that of %s", index, signer, address)
		}
		tx.msgs = append(tx.msgs, msg)
	}
	return nil
}

// Field numbers of MsgBatchUpdateOrders.
const fieldCancels, fieldOrders = 6, 8

// makeRoom spares the generated decoder from growing a batch's long lists, which cost more than decoding them.
func makeRoom(batch *types.MsgBatchUpdateOrders, encoded []byte) {
	var counts [fieldOrders + 1]int
	var f wire.Field
	for rest, ok := f.Next(encoded); ok; rest, ok = f.Next(rest) {
		if f.Number <= fieldOrders {
			counts[f.Number]++
		}
	}
	batch.Cancels, batch.Orders = slices.Grow(batch.Cancels, counts[fieldCancels]), slices.Grow(batch.Orders, counts[fieldOrders])
}

// recoverTo fails one transaction instead of the node, as BaseApp does for ordinary ones.
func recoverTo(err *error) {
	if r := recover(); r != nil {
		*err = errorsmod.ErrPanic.Wrapf("%v", r)
	}
}
