package units

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strconv"

	"cosmossdk.io/math"
	"github.com/holiman/uint256"
)

// maxDigits is the length of the longest Amount in decimal, with its sign.
const maxDigits = 78

// FromBigInt returns n as an Amount, and whether it fits.
func FromBigInt(n *big.Int) (a Amount, ok bool) {
	if n == nil || n.BitLen() > 255 {
		return Amount{}, false
	}
	var wide uint256.Int
	wide.SetFromBig(n)
	return fromWide(&wide), true
}

// FromInt returns n as an Amount, and whether it fits.
func FromInt(n math.Int) (Amount, bool) { return FromBigInt(n.BigIntMut()) }

// BigInt returns a as a new big.Int.
func (a Amount) BigInt() *big.Int {
	n := a.Abs().wide().ToBig()
	if a.IsNegative() {
		n.Neg(n)
	}
	return n
}

// Int returns a as a math.Int.
func (a Amount) Int() math.Int { return math.NewIntFromBigIntMut(a.BigInt()) }

func (a Amount) appendDecimal(dst []byte) []byte {
	if a.IsNegative() {
		dst, a = append(dst, '-'), a.Neg()
	}
	if n, ok := a.Uint64(); ok {
		return strconv.AppendUint(dst, n, 10)
	}
	return append(dst, a.wide().Dec()...)
}

// String returns a in decimal.
func (a Amount) String() string { return string(a.appendDecimal(nil)) }

// Size returns the length of the protobuf form.
func (a Amount) Size() int {
	size := 1
	if a.IsNegative() {
		size, a = 2, a.Neg()
	}
	return size + int(a.wide().Log10())
}

// Marshal returns the protobuf form, which is the decimal text.
func (a Amount) Marshal() ([]byte, error) { return a.appendDecimal(nil), nil }

// MarshalTo writes the protobuf form to data.
func (a Amount) MarshalTo(data []byte) (int, error) {
	var buffer [maxDigits]byte
	return copy(data, a.appendDecimal(buffer[:0])), nil
}

// Unmarshal reads the protobuf form. No bytes read as 0.
func (a *Amount) Unmarshal(data []byte) error {
	if n, ok := parseShort(data); ok {
		*a = New(n)
		return nil
	}
	if len(data) > maxDigits {
		return fmt.Errorf("an amount has at most %d characters, got %d", maxDigits, len(data))
	}
	n, _ := new(big.Int).SetString(string(data), 10)
	parsed, ok := FromBigInt(n)
	if !ok {
		return fmt.Errorf("%q is not a whole number of at most 255 bits", data)
	}
	*a = parsed
	return nil
}

// parseShort reads the common amounts, of up to 18 digits, without allocating.
func parseShort(data []byte) (n int64, ok bool) {
	sign := int64(1)
	if len(data) > 1 && data[0] == '-' {
		sign, data = -1, data[1:]
	}
	if len(data) > 18 {
		return 0, false
	}
	for _, c := range data {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = n*10 + int64(c-'0')
	}
	return sign * n, true
}

// MarshalJSON writes a as a JSON string.
func (a Amount) MarshalJSON() ([]byte, error) {
	return append(a.appendDecimal([]byte{'"'}), '"'), nil
}

// UnmarshalJSON reads a JSON string.
func (a *Amount) UnmarshalJSON(data []byte) error {
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		return fmt.Errorf("an amount is a whole number in quotes, got %.80s", data)
	}
	return a.Unmarshal([]byte(text))
}
