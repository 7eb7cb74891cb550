package lane

import (
	"errors"

	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/clobchain/clobchain/app/internal/proposal"
	"github.com/clobchain/clobchain/app/internal/wire"
)

// Weights are in the unit of wire.Scale, one field. BenchmarkWorstBlocks in e2e/lane shows what they buy.
const (
	// Each amino JSON signature renders the whole transaction as text.
	aminoFactor = 4
	// A short-term transaction has weight only if it is signed in amino JSON. The limit on actions bounds its decoding.
	aminoTxWeight, aminoActionWeight = 70, 30
	// A light client's messages have their commits verified before any gas is charged.
	commitSignatureWeight = 32
	// A multisig's signature is itself a list that is decoded.
	signatureBytesPerUnit = 4
	// What cannot be weighed is taken to be as costly as bytes can be.
	unreadableWeightPerByte = 128
)

// Field numbers of AuthInfo, SignerInfo, ModeInfo, ModeInfo.Single and Fee.
const (
	fieldSignerInfo, fieldFee = 1, 2
	fieldModeInfo             = 2
	fieldSingle, fieldMode    = 1, 1
	fieldGasLimit             = 2
)

// Weigh returns the gas, signatures and weight of an ordinary transaction without decoding it. It fails on
// one that is too heavy for a block or whose cost cannot be known, and then returns the most that it could cost.
func Weigh(raw []byte) (proposal.Summary, error) {
	load, err := weigh(raw)
	switch {
	case errors.Is(err, wire.ErrTooHeavy):
		err = sdkerrors.ErrTxTooLarge.Wrapf("its decoding weight is over %d: send fewer messages or shorter lists, "+
			"with fewer signatures, or sign in direct mode", proposal.MaxTxWeight)
		return proposal.Summary{Signatures: 1, Weight: proposal.MaxWeight + 1}, err
	case err != nil:
		return proposal.Summary{Signatures: 1, Weight: len(raw) * unreadableWeightPerByte}, sdkerrors.ErrTxDecode.Wrap(err.Error())
	}
	return load, nil
}

func weigh(raw []byte) (load proposal.Summary, err error) {
	// Each signature has sign bytes of its own, which are made of the whole transaction.
	passes, signers := 0, 0
	scale := wire.Scale{Limit: proposal.MaxTxWeight, Visit: func(name protoreflect.FullName, encoded []byte) int {
		switch name {
		case "cosmos.tx.v1beta1.SignerInfo":
			signers++
		case "cosmos.tx.v1beta1.ModeInfo.Single":
			load.Signatures++
			if isAmino(encoded) {
				passes += aminoFactor
			} else {
				passes++
			}
		case "tendermint.types.CommitSig":
			return commitSignatureWeight
		}
		return 0
	}}
	// TxRaw is encoded as Tx is, which names the types of the body and the auth info.
	if err := scale.Add("/cosmos.tx.v1beta1.Tx", raw); err != nil {
		return load, err
	}
	signatureBytes := len(raw) - len(wire.Find(raw, fieldBody).Bytes) - len(wire.Find(raw, fieldAuthInfo).Bytes)
	load.Weight = (scale.Weight + signatureBytes/signatureBytesPerUnit) * max(passes, signers, 1)
	if load.Weight > proposal.MaxTxWeight {
		return load, wire.ErrTooHeavy
	}
	load.Signatures = max(load.Signatures, signers, 1)
	load.Gas = wire.Find(raw, fieldAuthInfo, fieldFee, fieldGasLimit).Varint
	return load, nil
}

func isAmino(single []byte) bool {
	// The decoder keeps the low 32 bits of an enum.
	return signing.SignMode(wire.Find(single, fieldMode).Varint) == signing.SignMode_SIGN_MODE_LEGACY_AMINO_JSON
}

// load is what a short-term transaction takes of a block.
func (e *envelope) load() proposal.Summary {
	load := proposal.Summary{ShortTerm: true, Actions: e.actions}
	if isAmino(wire.Find(e.authInfo, fieldSignerInfo, fieldModeInfo, fieldSingle).Bytes) {
		load.Weight = aminoTxWeight + e.actions*aminoActionWeight
	}
	return load
}
