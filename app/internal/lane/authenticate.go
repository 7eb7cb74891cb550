package lane

import (
	"context"
	"crypto/sha256"

	signingv1beta1 "cosmossdk.io/api/cosmos/tx/signing/v1beta1"
	txv1beta1 "cosmossdk.io/api/cosmos/tx/v1beta1"
	txsigning "cosmossdk.io/x/tx/signing"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	"github.com/cosmos/gogoproto/proto"
	protov2 "google.golang.org/protobuf/proto"

	"github.com/clobchain/clobchain/app/internal/proposal"
	"github.com/clobchain/clobchain/x/clob/types"
)

// verified is a short-term transaction whose signature is good for an account number.
// Nothing changes it once it is made.
type verified struct {
	types.ShortTermTx
	signer        sdk.AccAddress
	accountNumber uint64
	summary       proposal.Summary
}

func (l *Lane) authenticate(tx *unverified, chainID string, accountNumber uint64) (_ *verified, err error) {
	defer recoverTo(&err)
	var signBytes []byte
	if tx.mode == signing.SignMode_SIGN_MODE_DIRECT {
		signBytes, err = directSignBytes(tx.body, tx.authInfo, chainID, accountNumber)
	} else {
		signBytes, err = l.aminoSignBytes(tx, chainID, accountNumber)
	}
	if err != nil {
		return nil, types.ErrInvalidShortTermTx.Wrapf("make its sign bytes: %.200s", err)
	}
	if !l.verifier.Verify(tx.key, signBytes, tx.signature) {
		return nil, sdkerrors.ErrUnauthorized.Wrapf("signature verification failed; sign with account number %d, sequence 0 and chain id %s",
			accountNumber, chainID)
	}
	summary := proposal.OfShortTerm(tx.signer, tx.msgs, tx.actions)
	summary.Weight = tx.load().Weight
	return &verified{
		ShortTermTx: types.ShortTermTx{Digest: sha256.Sum256(signBytes), TimeoutHeight: tx.timeoutHeight, Size: tx.size, Msgs: tx.msgs},
		signer:      tx.signer, accountNumber: accountNumber, summary: summary,
	}, nil
}

func directSignBytes(body, authInfo []byte, chainID string, accountNumber uint64) ([]byte, error) {
	return (&txtypes.SignDoc{BodyBytes: body, AuthInfoBytes: authInfo, ChainId: chainID, AccountNumber: accountNumber}).Marshal()
}

// aminoSignBytes renders the messages as they were decoded, not as they came. So the signature
// covers exactly what will run, and every encoding of the same messages has one digest.
func (l *Lane) aminoSignBytes(tx *unverified, chainID string, accountNumber uint64) ([]byte, error) {
	body := &txv1beta1.TxBody{}
	err := protov2.Unmarshal(tx.body, body)
	for i := 0; i < len(tx.msgs) && err == nil; i++ {
		body.Messages[i].Value, err = proto.Marshal(tx.msgs[i])
	}
	if err != nil {
		return nil, err
	}
	// It is zero here, and a wallet that leaves it out of the JSON may still write it in the bytes.
	body.TimeoutTimestamp = nil
	return l.txConfig.SignModeHandler().GetSignBytes(context.Background(), signingv1beta1.SignMode_SIGN_MODE_LEGACY_AMINO_JSON,
		txsigning.SignerData{Address: tx.signer.String(), ChainID: chainID, AccountNumber: accountNumber},
		txsigning.TxData{Body: body, AuthInfo: &txv1beta1.AuthInfo{Fee: &txv1beta1.Fee{GasLimit: tx.gas}}})
}
