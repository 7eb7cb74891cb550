package lane

import (
	"bytes"
	"context"
	"errors"

	txsigning "cosmossdk.io/x/tx/signing"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	"github.com/cosmos/cosmos-sdk/crypto/keys/secp256k1"
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	authsigning "github.com/cosmos/cosmos-sdk/x/auth/signing"
	"google.golang.org/protobuf/types/known/anypb"

	"github.com/clobchain/clobchain/app/internal/proposal"
	"github.com/clobchain/clobchain/app/internal/sigs"
	"github.com/clobchain/clobchain/app/internal/wire"
)

// These only make a transaction count as bad in a proposal. Its result comes from the ante chain.
var (
	errWillNotPay = errors.New("it has timed out, is out of sequence or lacks its fee")
	errNoKey      = errors.New("a signer's public key is not known")
	errForged     = errors.New("its signature is false")
)

// signedTx is an ordinary transaction whose signatures are verified outside the ante chain, where
// it needs no turn in the block. Whatever the ante chain accepts must pass.
type signedTx struct {
	tx      sdk.Tx
	summary proposal.Summary
	// Both have an element for each signer.
	signatures []signing.SignatureV2
	accounts   []account
}

func signedOf(tx sdk.Tx) (*signedTx, error) {
	summary, err := proposal.OfOrdinary(tx)
	if err != nil {
		return nil, err
	}
	signatures, err := tx.(authsigning.Tx).GetSignaturesV2()
	return &signedTx{tx: tx, summary: summary, signatures: signatures}, err
}

// shownKeys are the public keys that a block's transactions have carried so far, by raw address.
// Only an account's first transaction has to carry its key.
type shownKeys map[string]cryptotypes.PubKey

func (s *signedTx) readAccounts(state *State, shown shownKeys) (err error) {
	defer recoverTo(&err)
	for i, signer := range s.summary.Signers {
		a, err := state.account(sdk.AccAddress(signer))
		if err != nil {
			return err
		}
		if a.key == nil {
			if key := s.signatures[i].PubKey; key != nil && bytes.Equal(key.Address(), []byte(signer)) {
				shown[signer] = key
			}
			a.key = shown[signer]
		}
		if a.key == nil {
			return errNoKey
		}
		s.accounts = append(s.accounts, a)
	}
	return nil
}

func (l *Lane) verifySigned(s *signedTx, raw []byte, chainID string) (err error) {
	defer recoverTo(&err)
	for i, a := range s.accounts {
		key, signature := a.key, s.signatures[i]
		if plain, ok := key.(*secp256k1.PubKey); ok {
			key = l.verifier.Key(plain)
		}
		// The usual case is spared the SDK's copy of the whole transaction.
		if single, ok := signature.Data.(*signing.SingleSignatureData); ok && single.SignMode == signing.SignMode_SIGN_MODE_DIRECT {
			signBytes, err := directSignBytes(wire.Find(raw, fieldBody).Bytes, wire.Find(raw, fieldAuthInfo).Bytes, chainID, a.number)
			if err != nil || !key.VerifySignature(signBytes, single.Signature) {
				return errForged
			}
			continue
		}
		if sigs.AnyOverflows(signature.Data) {
			return errForged
		}
		signer := txsigning.SignerData{
			Address: sdk.AccAddress(s.summary.Signers[i]).String(), ChainID: chainID, AccountNumber: a.number, Sequence: signature.Sequence,
		}
		packed, err := codectypes.NewAnyWithValue(a.key)
		if err != nil {
			return err
		}
		signer.PubKey = &anypb.Any{TypeUrl: packed.TypeUrl, Value: packed.Value}
		data := s.tx.(authsigning.V2AdaptableTx).GetSigningTxData()
		if err := authsigning.VerifySignature(context.Background(), key, signer, signature.Data, l.txConfig.SignModeHandler(), data); err != nil {
			return err
		}
	}
	return nil
}
