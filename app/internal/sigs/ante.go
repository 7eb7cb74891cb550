package sigs

import (
	"context"
	"slices"

	storetypes "cosmossdk.io/store/types"
	"github.com/cosmos/cosmos-sdk/crypto/keys/secp256k1"
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	"github.com/cosmos/cosmos-sdk/x/auth/ante"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/cosmos/gogoproto/proto"
)

// ConsumeGas is the SDK's charge for a signature. It also refuses what the two builds would judge
// differently, which reaches the members of a multisig, whose keys the SDK calls by itself.
func ConsumeGas(meter storetypes.GasMeter, sig signing.SignatureV2, params authtypes.Params) error {
	if err := ante.DefaultSigVerificationGasConsumer(meter, sig, params); err != nil {
		return err
	}
	if AnyOverflows(sig.Data) {
		return sdkerrors.ErrUnauthorized.Wrap("a signature's R and S must be below the order of the curve")
	}
	return nil
}

// AnyOverflows reports whether data holds a signature that the two builds would judge differently.
// It needs no key types: secp256r1, the only other that may sign, has a smaller order.
func AnyOverflows(data signing.SignatureData) bool {
	switch data := data.(type) {
	case *signing.SingleSignatureData:
		return overflows(data.Signature)
	case *signing.MultiSignatureData:
		return slices.ContainsFunc(data.Signatures, AnyOverflows)
	}
	return false
}

// Accounts returns a keeper for the SDK's signature decorator, whose secp256k1 keys verify through v.
// The decorator itself stays stock, so gas and errors are the same whether or not v remembers.
func (v *Verifier) Accounts(keeper ante.AccountKeeper) ante.AccountKeeper { return accounts{keeper, v} }

type accounts struct {
	ante.AccountKeeper
	verifier *Verifier
}

func (k accounts) GetAccount(ctx context.Context, address sdk.AccAddress) sdk.AccountI {
	stored := k.AccountKeeper.GetAccount(ctx, address)
	if stored == nil {
		return nil
	}
	if key, ok := stored.GetPubKey().(*secp256k1.PubKey); ok {
		return account{stored, &publicKey{key, k.verifier}}
	}
	return stored
}

type account struct {
	sdk.AccountI
	key *publicKey
}

func (a account) GetPubKey() cryptotypes.PubKey { return a.key }

// Key returns a key that verifies through v.
func (v *Verifier) Key(key *secp256k1.PubKey) cryptotypes.PubKey { return &publicKey{key, v} }

type publicKey struct {
	*secp256k1.PubKey
	verifier *Verifier
}

func (k *publicKey) VerifySignature(signBytes, signature []byte) bool {
	return k.verifier.Verify(k.Key, signBytes, signature)
}

// XXX_MessageName keeps the key's type URL, which some sign modes cover.
func (k *publicKey) XXX_MessageName() string { return proto.MessageName(k.PubKey) }
