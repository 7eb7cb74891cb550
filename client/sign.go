package client

import (
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/tx"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"

	clob "github.com/clobchain/clobchain/x/clob/types"
)

// Account signs transactions, in direct mode and without a node. It is safe for concurrent use.
type Account struct {
	signer  Signer
	pubKey  *codectypes.Any
	address string
	chainID string
	number  uint64
}

// NewAccount returns the account of a key that has this account number on this chain.
func NewAccount(signer Signer, chainID string, number uint64) (*Account, error) {
	key := signer.PubKey()
	packed, err := codectypes.NewAnyWithValue(key)
	if err != nil {
		return nil, err
	}
	return &Account{signer: signer, pubKey: packed, address: sdk.AccAddress(key.Address()).String(), chainID: chainID, number: number}, nil
}

// Address returns what a message names as its signer. A trading key names itself there, and the
// owner in the subaccount.
func (a *Account) Address() string { return a.address }

// SignShortTerm returns a transaction for the short-term lane. Its timeout height must be from 1 to 40
// blocks past the last committed one. The same messages and height run at most once.
func (a *Account) SignShortTerm(timeoutHeight int64, msgs ...sdk.Msg) ([]byte, error) {
	return a.signShortTerm(tx.TxBody{TimeoutHeight: uint64(timeoutHeight)}, msgs)
}

func (a *Account) signShortTerm(body tx.TxBody, msgs []sdk.Msg) ([]byte, error) {
	for _, msg := range msgs {
		if !clob.IsShortTerm(msg) {
			return nil, clob.ErrWrongLane.Wrapf("this %T is not short-term, and needs a transaction of its own", msg)
		}
	}
	return a.sign(body, 0, tx.Fee{}, msgs)
}

// Sign returns an ordinary transaction.
func (a *Account) Sign(sequence, gas uint64, fee sdk.Coins, msgs ...sdk.Msg) ([]byte, error) {
	return a.sign(tx.TxBody{}, sequence, tx.Fee{Amount: fee, GasLimit: gas}, msgs)
}

func (a *Account) sign(body tx.TxBody, sequence uint64, fee tx.Fee, msgs []sdk.Msg) (_ []byte, err error) {
	if body.Messages, err = tx.SetMsgs(msgs); err != nil {
		return nil, err
	}
	direct := &tx.ModeInfo{Sum: &tx.ModeInfo_Single_{Single: &tx.ModeInfo_Single{Mode: signing.SignMode_SIGN_MODE_DIRECT}}}
	auth := tx.AuthInfo{SignerInfos: []*tx.SignerInfo{{PublicKey: a.pubKey, ModeInfo: direct, Sequence: sequence}}, Fee: &fee}
	doc := tx.SignDoc{ChainId: a.chainID, AccountNumber: a.number}
	if doc.BodyBytes, err = body.Marshal(); err != nil {
		return nil, err
	}
	if doc.AuthInfoBytes, err = auth.Marshal(); err != nil {
		return nil, err
	}
	signBytes, err := doc.Marshal()
	if err != nil {
		return nil, err
	}
	signature, err := a.signer.Sign(signBytes)
	if err != nil {
		return nil, err
	}
	return (&tx.TxRaw{BodyBytes: doc.BodyBytes, AuthInfoBytes: doc.AuthInfoBytes, Signatures: [][]byte{signature}}).Marshal()
}
