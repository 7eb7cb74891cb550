package testutil

import (
	"cmp"
	"context"

	"github.com/cosmos/cosmos-sdk/client/tx"
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	authsigning "github.com/cosmos/cosmos-sdk/x/auth/signing"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// ShortTermOptions are the parts of a short-term transaction besides its messages.
type ShortTermOptions struct {
	// TimeoutHeight is the last block that may hold it; 0 means the default lifetime.
	TimeoutHeight int64
	// Memo tells apart transactions that are otherwise equal, and so would run only once.
	Memo string
	// Amino signs in legacy amino JSON, as a hardware wallet does.
	Amino bool
	// Key, if set, makes the signature in place of the signer's key, which makes a forgery.
	// A trading key is not this: it is the signer, of the transaction and of its messages.
	Key cryptotypes.PrivKey
}

// SignShortTerm returns a transaction of the short-term lane, with the default lifetime.
func (c *Chain) SignShortTerm(signer Account, msgs ...sdk.Msg) []byte {
	c.t.Helper()
	return c.SignShortTermWith(signer, ShortTermOptions{}, msgs...)
}

// SignShortTermWith is SignShortTerm with options.
func (c *Chain) SignShortTermWith(signer Account, options ShortTermOptions, msgs ...sdk.Msg) []byte {
	c.t.Helper()
	options.TimeoutHeight = cmp.Or(options.TimeoutHeight, c.height+clob.DefaultShortTermBlocks)
	if account := c.stored(signer); account != nil {
		signer.Number = account.GetAccountNumber()
	}
	raw, err := SignShortTermFor(c.config.chainID, signer, options, msgs...)
	require.NoError(c.t, err)
	return raw
}

// SignShortTermFor signs for any chain, with the signer's Number and the timeout height as they are given.
func SignShortTermFor(chainID string, signer Account, options ShortTermOptions, msgs ...sdk.Msg) ([]byte, error) {
	config, public := app.GetEncoding().TxConfig, signer.Key.PubKey()
	mode := signing.SignMode_SIGN_MODE_DIRECT
	if options.Amino {
		mode = signing.SignMode_SIGN_MODE_LEGACY_AMINO_JSON
	}
	builder := config.NewTxBuilder()
	builder.SetTimeoutHeight(uint64(options.TimeoutHeight))
	builder.SetMemo(options.Memo)
	sig := signing.SignatureV2{PubKey: public, Data: &signing.SingleSignatureData{SignMode: mode}}
	if err := cmp.Or(builder.SetMsgs(msgs...), builder.SetSignatures(sig)); err != nil {
		return nil, err
	}
	data := authsigning.SignerData{Address: signer.String(), ChainID: chainID, AccountNumber: signer.Number, PubKey: public}
	signed, err := tx.SignWithPrivKey(context.Background(), mode, data, builder, cmp.Or(options.Key, signer.Key), config, 0)
	if err != nil {
		return nil, err
	}
	sig.Data = signed.Data
	if err := builder.SetSignatures(sig); err != nil {
		return nil, err
	}
	return config.TxEncoder()(builder.GetTx())
}
