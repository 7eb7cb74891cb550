// Package sigs verifies secp256k1 signatures once, and alike in the builds with and without libsecp256k1.
package sigs

import (
	"crypto/sha256"

	"github.com/cosmos/cosmos-sdk/crypto/keys/secp256k1"
	dcrd "github.com/decred/dcrd/dcrec/secp256k1/v4"

	"github.com/clobchain/clobchain/app/internal/recent"
)

const (
	scalarSize    = 32
	signatureSize = 2 * scalarSize
	// remembered is enough for a full mempool and a full block, in about 30 MB.
	remembered = 1 << 18
)

// Verifier remembers the signatures that it found good. It is safe for concurrent use.
type Verifier struct{ good *recent.Cache[struct{}] }

// NewVerifier returns a verifier that has seen nothing.
func NewVerifier() *Verifier { return &Verifier{good: recent.New[struct{}](remembered)} }

// Verify reports whether signature is that of the compressed key over signBytes.
func (v *Verifier) Verify(key, signBytes, signature []byte) bool {
	if len(key) != secp256k1.PubKeySize || len(signature) != signatureSize || overflows(signature) {
		return false
	}
	// Only the last part varies in length, so no two triples give the same input.
	hash := sha256.New()
	hash.Write(key)
	hash.Write(signature)
	hash.Write(signBytes)
	id := hash.Sum(nil)
	if _, ok := v.good.Get(id); ok {
		return true
	}
	if !(&secp256k1.PubKey{Key: key}).VerifySignature(signBytes, signature) {
		return false
	}
	v.good.Put(id, struct{}{}, 1)
	return true
}

// overflows reports whether R or S is not below the group's order. This is where the SDK's two
// verifiers differ: libsecp256k1 refuses such a signature, and the pure-Go one reduces it first.
func overflows(signature []byte) bool {
	var scalar dcrd.ModNScalar
	return len(signature) == signatureSize &&
		(scalar.SetByteSlice(signature[:scalarSize]) || scalar.SetByteSlice(signature[scalarSize:]))
}
