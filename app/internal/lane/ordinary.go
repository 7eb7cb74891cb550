package lane

import (
	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	authsigning "github.com/cosmos/cosmos-sdk/x/auth/signing"

	"github.com/clobchain/clobchain/app/internal/sigs"
	"github.com/clobchain/clobchain/app/internal/wire"
)

// maxEarlyBytes is how much of a block's ordinary transactions is held decoded at once.
const maxEarlyBytes = 4 << 20

// ordinaryTx is the work on an ordinary transaction that can be done before BaseApp runs it, in
// parallel. It decides nothing: whatever fails here, BaseApp does again and reports.
type ordinaryTx struct {
	early bool
	tx    sdk.Tx
	// key is set if the transaction has one signer, who signed in direct mode with this key.
	key    []byte
	signer sdk.AccAddress
	// signed is set in a block that is vetted, where every signature is verified.
	signed *signedTx
}

func (o *ordinaryTx) decode(decoder sdk.TxDecoder, raw []byte) {
	defer recoverTo(new(error))
	tx, err := decoder(raw)
	if err != nil {
		return
	}
	// The transaction keeps its signers, which it finds by reflection.
	if _, err := tx.(authsigning.Tx).GetSigners(); err != nil {
		return
	}
	o.tx = tx
	signers := tx.(interface{ GetProtoTx() *txtypes.Tx }).GetProtoTx().AuthInfo.SignerInfos
	if len(signers) == 1 && signers[0].ModeInfo.GetSingle().GetMode() == signing.SignMode_SIGN_MODE_DIRECT {
		if o.key = compressedKey(signers[0]); o.key != nil {
			o.signer = addressOf(o.key)
		}
	}
}

// verifyEarly leaves a good signature in the verifier's memory, where the ante chain finds it.
func (o *ordinaryTx) verifyEarly(verifier *sigs.Verifier, raw []byte, chainID string, accountNumber uint64) {
	signBytes, err := directSignBytes(wire.Find(raw, fieldBody).Bytes, wire.Find(raw, fieldAuthInfo).Bytes, chainID, accountNumber)
	if err == nil {
		verifier.Verify(o.key, signBytes, wire.Find(raw, fieldSignature).Bytes)
	}
}

// Decoded returns the decoded form of an element of Ordinary, or nil. It knows the element by its
// address, so two copies of a transaction share nothing.
func (b *Block) Decoded(raw []byte) sdk.Tx {
	if b == nil || len(raw) == 0 {
		return nil
	}
	return b.decoded[&raw[0]]
}
