package testutil

import (
	"cmp"

	clienttx "github.com/cosmos/cosmos-sdk/client/tx"
	"github.com/cosmos/cosmos-sdk/crypto/keys/secp256k1"
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	authsigning "github.com/cosmos/cosmos-sdk/x/auth/signing"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
)

// DefaultGas is the gas limit of a transaction whose options give none.
const DefaultGas = 2_000_000

// Account is a key that follows from its name, and so is the same in every run.
type Account struct {
	Name    string
	Address sdk.AccAddress
	Key     cryptotypes.PrivKey
	// Number is the account number of an account that is in the genesis.
	Number uint64
}

// NewAccount returns the key of a name. It has no funds unless the genesis or a transfer gives it some.
func NewAccount(name string) Account {
	key := secp256k1.GenPrivKeyFromSecret([]byte("clobchain test account " + name))
	return Account{Name: name, Address: sdk.AccAddress(key.PubKey().Address()), Key: key}
}

// String returns the account's address.
func (a Account) String() string { return a.Address.String() }

// Account returns alice, bob, carol, feeder or one that WithAccounts added.
func (c *Chain) Account(name string) Account {
	c.t.Helper()
	account, ok := c.accounts[name]
	require.True(c.t, ok, "the genesis has no account %q: add it with WithAccounts", name)
	return account
}

// TxOptions are the parts of a transaction besides its messages.
type TxOptions struct {
	// Gas is the gas limit; 0 means DefaultGas, unless NoGas is set.
	Gas           uint64
	NoGas         bool
	Fee           sdk.Coins
	TimeoutHeight uint64
	Memo          string
	// Sequence, if set, is signed as it is, and the account's next sequence stays.
	Sequence *uint64
}

// signature says which sequence a transaction took.
type signature struct {
	signer   string
	sequence uint64
}

// SignTx returns a signed transaction with the signer's next sequence and no fee.
func (c *Chain) SignTx(signer Account, msgs ...sdk.Msg) []byte {
	c.t.Helper()
	return c.SignTxWith(signer, TxOptions{}, msgs...)
}

// SignTxWith is SignTx with options.
func (c *Chain) SignTxWith(signer Account, options TxOptions, msgs ...sdk.Msg) []byte {
	c.t.Helper()
	if options.Sequence != nil {
		return c.sign(signer, *options.Sequence, options, msgs)
	}
	sequence, known := c.sequences[signer.Name]
	if !known {
		sequence = c.checkedSequence(signer)
	}
	tx := c.sign(signer, sequence, options, msgs)
	c.sequences[signer.Name] = sequence + 1
	c.signed[string(tx)] = signature{signer.Name, sequence}
	return tx
}

// ResetSequences forgets what was signed and is not pending. Each block does this too.
func (c *Chain) ResetSequences() {
	c.sequences, c.signed = map[string]uint64{}, map[string]signature{}
}

// releaseSequence gives back the sequence of a refused transaction, if nothing was signed after it.
func (c *Chain) releaseSequence(tx []byte) {
	if s, ok := c.signed[string(tx)]; ok && c.sequences[s.signer] == s.sequence+1 {
		delete(c.sequences, s.signer)
	}
}

// checkedSequence returns the sequence that CheckTx expects next.
func (c *Chain) checkedSequence(signer Account) uint64 {
	if account := c.stored(signer); account != nil {
		return account.GetSequence()
	}
	return 0
}

func (c *Chain) stored(signer Account) sdk.AccountI {
	return c.App().AccountKeeper.GetAccount(c.App().CheckContext(), signer.Address)
}

func (c *Chain) sign(signer Account, sequence uint64, options TxOptions, msgs []sdk.Msg) []byte {
	c.t.Helper()
	const mode = signing.SignMode_SIGN_MODE_DIRECT
	config, key := app.GetEncoding().TxConfig, signer.Key.PubKey()
	builder := config.NewTxBuilder()
	require.NoError(c.t, builder.SetMsgs(msgs...))
	if !options.NoGas {
		builder.SetGasLimit(cmp.Or(options.Gas, DefaultGas))
	}
	builder.SetFeeAmount(options.Fee)
	builder.SetTimeoutHeight(options.TimeoutHeight)
	builder.SetMemo(options.Memo)

	// The signer's key and sequence are part of what is signed, so they go in first.
	require.NoError(c.t, builder.SetSignatures(signing.SignatureV2{
		PubKey: key, Sequence: sequence, Data: &signing.SingleSignatureData{SignMode: mode},
	}))
	data := authsigning.SignerData{Address: signer.String(), ChainID: c.config.chainID, Sequence: sequence, PubKey: key}
	if account := c.stored(signer); account != nil {
		data.AccountNumber = account.GetAccountNumber()
	}
	sig, err := clienttx.SignWithPrivKey(c.t.Context(), mode, data, builder, signer.Key, config, sequence)
	require.NoError(c.t, err)
	require.NoError(c.t, builder.SetSignatures(sig))
	tx, err := config.TxEncoder()(builder.GetTx())
	require.NoError(c.t, err)
	return tx
}
