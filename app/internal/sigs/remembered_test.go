package sigs

import (
	"crypto/sha256"
	"slices"
	"testing"

	"github.com/cosmos/cosmos-sdk/crypto/keys/secp256k1"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/must"
)

func TestAGoodSignatureIsRememberedAndNotVerifiedAgain(t *testing.T) {
	private, signed, other := secp256k1.GenPrivKeyFromSecret([]byte("alice")), []byte("signed"), []byte("other")
	key, signature, v := private.PubKey().Bytes(), must.Get(private.Sign(signed)), NewVerifier()
	id := func(signBytes []byte) []byte {
		sum := sha256.Sum256(slices.Concat(key, signature, signBytes))
		return sum[:]
	}
	require.True(t, v.Verify(key, signed, signature))
	_, remembered := v.good.Get(id(signed))
	require.True(t, remembered)

	// Only a planted entry can show that a hit is taken on trust.
	require.False(t, v.Verify(key, other, signature))
	v.good.Put(id(other), struct{}{}, 1)
	require.True(t, v.Verify(key, other, signature))
}
