package sigs_test

import (
	"crypto/sha256"
	"math/big"
	"slices"
	"testing"

	storetypes "cosmossdk.io/store/types"
	"github.com/cosmos/cosmos-sdk/crypto/keys/multisig"
	"github.com/cosmos/cosmos-sdk/crypto/keys/secp256k1"
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/types/tx/signing"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	dcrd "github.com/decred/dcrd/dcrec/secp256k1/v4"
	"github.com/decred/dcrd/dcrec/secp256k1/v4/ecdsa"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app/internal/sigs"
)

var (
	message = []byte("sign bytes")
	order   = dcrd.Params().N
)

// pureGo judges as the SDK's build without libsecp256k1 does, whichever build this is.
func pureGo(key, signature []byte) bool {
	public, err := dcrd.ParsePubKey(key)
	if err != nil || len(signature) != 64 {
		return false
	}
	var r, s dcrd.ModNScalar
	r.SetByteSlice(signature[:32])
	s.SetByteSlice(signature[32:])
	hash := sha256.Sum256(message)
	return !s.IsOverHalfOrder() && ecdsa.NewSignature(&r, &s).Verify(hash[:], public)
}

func join(r, s *big.Int) []byte {
	return append(r.FillBytes(make([]byte, 32)), s.FillBytes(make([]byte, 32))...)
}

func plus(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }

// tinySignature returns a good signature whose R and S are so small that adding the order still
// fits 32 bytes, and the key that it recovers to.
func tinySignature(t *testing.T) (key *dcrd.PublicKey, r, s *big.Int) {
	hash := sha256.Sum256(message)
	for x := range int64(100) {
		r, s = big.NewInt(x+1), big.NewInt(7)
		if key, _, err := ecdsa.RecoverCompact(append([]byte{31}, join(r, s)...), hash[:]); err == nil {
			return key, r, s
		}
	}
	require.FailNow(t, "no small R is on the curve")
	return nil, nil, nil
}

func TestBothBuildsAcceptTheSameSignatures(t *testing.T) {
	public, r, s := tinySignature(t)
	key, long, good, zero := public.SerializeCompressed(), public.SerializeUncompressed(), join(r, s), new(big.Int)
	withTag := func(key []byte, tag byte) []byte { return append([]byte{tag}, key[1:]...) }
	point := func(x *big.Int) []byte { return append([]byte{2}, x.FillBytes(make([]byte, 32))...) }

	for name, c := range map[string]struct {
		key, signature []byte
		// Whether the pure-Go code accepts it, and whether it must be refused before either build sees it.
		pureGo, gap bool
	}{
		"good":                     {key: key, signature: good, pureGo: true},
		"R plus the order":         {key: key, signature: join(plus(r, order), s), pureGo: true, gap: true},
		"S plus the order":         {key: key, signature: join(r, plus(s, order)), pureGo: true, gap: true},
		"R is the order":           {key: key, signature: join(order, s), gap: true},
		"S is the order":           {key: key, signature: join(r, order), gap: true},
		"high S":                   {key: key, signature: join(r, new(big.Int).Sub(order, s))},
		"R is zero":                {key: key, signature: join(zero, s)},
		"S is zero":                {key: key, signature: join(r, zero)},
		"no signature":             {key: key},
		"63 bytes":                 {key: key, signature: good[1:]},
		"65 bytes":                 {key: key, signature: append(slices.Clone(good), 0)},
		"no key":                   {signature: good},
		"short key":                {key: key[:32], signature: good},
		"other parity":             {key: withTag(key, key[0]^1), signature: good},
		"bad tag":                  {key: withTag(key, 4), signature: good},
		"key off the curve":        {key: point(big.NewInt(5)), signature: good},
		"key above the field":      {key: point(plus(dcrd.Params().P, big.NewInt(1))), signature: good},
		"uncompressed key":         {key: long, signature: good, pureGo: true},
		"hybrid key":               {key: withTag(long, key[0]+4), signature: good, pureGo: true},
		"hybrid key, other parity": {key: withTag(long, (key[0]+4)^1), signature: good},
	} {
		t.Run(name, func(t *testing.T) {
			require.Equal(t, c.pureGo, pureGo(c.key, c.signature))

			verifier := sigs.NewVerifier()
			require.Equal(t, name == "good", verifier.Verify(c.key, message, c.signature))
			require.True(t, verifier.Verify(key, message, good))
			require.Equal(t, name == "good", verifier.Verify(c.key, message, c.signature), "after the good one was remembered")

			// A multisig's members go to the SDK's verifier, behind the check in ConsumeGas.
			member, signed := &secp256k1.PubKey{Key: c.key}, cryptotypes.NewCompactBitArray(1)
			signed.SetIndex(0, true)
			err := sigs.ConsumeGas(storetypes.NewInfiniteGasMeter(), signing.SignatureV2{
				PubKey: multisig.NewLegacyAminoPubKey(1, []cryptotypes.PubKey{member}),
				Data: &signing.MultiSignatureData{
					BitArray: signed, Signatures: []signing.SignatureData{&signing.SingleSignatureData{Signature: c.signature}},
				},
			}, authtypes.DefaultParams())
			if c.gap {
				require.ErrorIs(t, err, sdkerrors.ErrUnauthorized)
				return
			}
			require.NoError(t, err)
			require.Equal(t, c.pureGo, member.VerifySignature(message, c.signature))
		})
	}
}

func TestARememberedSignatureCoversOnlyItsOwnBytes(t *testing.T) {
	public, r, s := tinySignature(t)
	verifier := sigs.NewVerifier()
	require.True(t, verifier.Verify(public.SerializeCompressed(), message, join(r, s)))
	require.False(t, verifier.Verify(public.SerializeCompressed(), []byte("other bytes"), join(r, s)))
}
