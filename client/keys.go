package client

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strings"

	"github.com/cosmos/cosmos-sdk/codec"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	cryptocodec "github.com/cosmos/cosmos-sdk/crypto/codec"
	"github.com/cosmos/cosmos-sdk/crypto/keyring"
	"github.com/cosmos/cosmos-sdk/crypto/keys/secp256k1"
	cryptotypes "github.com/cosmos/cosmos-sdk/crypto/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"

	"github.com/clobchain/clobchain/chain"
)

// Signer holds a secp256k1 key. A *secp256k1.PrivKey is one.
type Signer interface {
	PubKey() cryptotypes.PubKey
	Sign(message []byte) ([]byte, error)
}

// KeyringSigner returns a key of a keyring. A key that the keyring holds itself is read once, since
// decrypting it costs far more than a signature.
func KeyringSigner(keys keyring.Keyring, name string) (Signer, error) {
	record, err := keys.Key(name)
	if err != nil {
		return nil, err
	}
	if local := record.GetLocal(); local != nil {
		if key, ok := local.PrivKey.GetCachedValue().(cryptotypes.PrivKey); ok {
			return key, nil
		}
	}
	return nil, fmt.Errorf("the keyring has no private key for %q: register a trading key for a program to sign with", name)
}

// OpenKey returns a key that "appd keys" keeps in a home. The backend is "test" for a devnet, or else such
// as "os" or "file", which may ask for a password on the terminal.
func OpenKey(home, backend, name string) (Signer, error) {
	registry := codectypes.NewInterfaceRegistry()
	cryptocodec.RegisterInterfaces(registry)
	keys, err := keyring.New(chain.Name, backend, home, os.Stdin, codec.NewProtoCodec(registry))
	if err != nil {
		return nil, err
	}
	signer, err := KeyringSigner(keys, name)
	if errors.Is(err, sdkerrors.ErrKeyNotFound) {
		return nil, errorOf(sdkerrors.ErrKeyNotFound, `there is no key %q in the %s keyring of %s: see "appd keys list", or start "appd devnet" for its keys`, name, backend, home)
	}
	if err != nil {
		return nil, fmt.Errorf("the %s keyring of %s: %w", backend, home, err)
	}
	return signer, nil
}

// curveOrder is one more than the largest private key of secp256k1.
var curveOrder, _ = new(big.Int).SetString("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", 16)

// ParseKey reads a private key as "appd keys export NAME --unarmored-hex --unsafe" prints it.
func ParseKey(text string) (Signer, error) {
	key, err := hex.DecodeString(strings.TrimPrefix(strings.ToLower(strings.TrimSpace(text)), "0x"))
	if err != nil || len(key) != secp256k1.PrivKeySize {
		return nil, errors.New("a private key is 64 hex digits") // the text is a secret, and is not repeated
	}
	if n := new(big.Int).SetBytes(key); n.Sign() == 0 || n.Cmp(curveOrder) >= 0 {
		return nil, errors.New("these 64 hex digits are no private key: they are zero, or too large for secp256k1")
	}
	return &secp256k1.PrivKey{Key: key}, nil
}
