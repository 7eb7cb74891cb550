package units

import (
	"errors"
	"math/big"
	"math/bits"

	"github.com/holiman/uint256"
)

// Amount is a signed 256-bit integer, mostly a number of denom units. It reads and writes the same
// bytes and JSON as math.Int, but is a plain value: its zero value is 0, == compares it, and its
// arithmetic does not allocate, which matching depends on.
//
// Like math.Int it panics on overflow and never wraps. The exchange bounds what enters it so that no
// step can get there.
type Amount struct{ v uint256.Int } // two's complement

// ErrOverflow is the value that arithmetic panics with when a result does not fit an Amount.
var ErrOverflow = errors.New("amount does not fit 255 bits")

// New returns n as an Amount.
func New(n int64) Amount {
	sign := uint64(n >> 63)
	return Amount{uint256.Int{uint64(n), sign, sign, sign}}
}

// NewUint returns n as an Amount.
func NewUint(n uint64) Amount { return Amount{uint256.Int{n}} }

var powersOfTen = func() (table [77]Amount) {
	table[0] = New(1)
	for i := 1; i < len(table); i++ {
		table[i] = table[i-1].Mul(New(10))
	}
	return table
}()

// Pow10 returns 10^n, for n from 0 to 76.
func Pow10(n int) Amount { return powersOfTen[n] }

// Pow2 returns 2^n, for n from 0 to 254.
func Pow2(n uint) (r Amount) {
	r.v.Lsh(uint256.NewInt(1), n)
	return r
}

// IsZero reports whether a is 0.
func (a Amount) IsZero() bool { return a.v[0]|a.v[1]|a.v[2]|a.v[3] == 0 }

// IsNegative reports whether a is below 0.
func (a Amount) IsNegative() bool { return int64(a.v[3]) < 0 }

// IsPositive reports whether a is above 0.
func (a Amount) IsPositive() bool { return !a.IsNegative() && !a.IsZero() }

// Uint64 returns a, and whether it fits.
func (a Amount) Uint64() (uint64, bool) { return a.v[0], a.v[1]|a.v[2]|a.v[3] == 0 }

// LT reports whether a < b.
func (a Amount) LT(b Amount) bool {
	if a.IsNegative() != b.IsNegative() {
		return a.IsNegative()
	}
	return a.v.Lt(&b.v)
}

// GT reports whether a > b.
func (a Amount) GT(b Amount) bool { return b.LT(a) }

// Cmp returns -1, 0 or 1 as a is below, equal to or above b.
func (a Amount) Cmp(b Amount) int {
	switch {
	case a == b:
		return 0
	case a.LT(b):
		return -1
	}
	return 1
}

// Add returns a + b.
func (a Amount) Add(b Amount) (r Amount) {
	r.v.Add(&a.v, &b.v)
	if int64((a.v[3]^r.v[3])&(b.v[3]^r.v[3])) < 0 {
		panic(ErrOverflow)
	}
	return r
}

// Sub returns a - b.
func (a Amount) Sub(b Amount) (r Amount) {
	r.v.Sub(&a.v, &b.v)
	if int64((a.v[3]^b.v[3])&(a.v[3]^r.v[3])) < 0 {
		panic(ErrOverflow)
	}
	return r
}

// Neg returns -a.
func (a Amount) Neg() Amount { return Amount{}.Sub(a) }

// Abs returns a without its sign.
func (a Amount) Abs() Amount {
	if a.IsNegative() {
		return a.Neg()
	}
	return a
}

// Mul returns a × b.
func (a Amount) Mul(b Amount) (r Amount) {
	negative := a.IsNegative() != b.IsNegative()
	a, b = a.Abs(), b.Abs()
	if a.v[1]|a.v[2]|a.v[3]|b.v[1]|b.v[2]|b.v[3] == 0 {
		r.v[1], r.v[0] = bits.Mul64(a.v[0], b.v[0])
	} else if _, overflow := r.v.MulOverflow(&a.v, &b.v); overflow || r.IsNegative() {
		panic(ErrOverflow)
	}
	if negative {
		return r.Neg()
	}
	return r
}

// DivFloor returns a ÷ d, rounded toward minus infinity. d must be positive.
func (a Amount) DivFloor(d Amount) Amount {
	if !a.IsNegative() {
		quotient, _ := a.divide(d)
		return quotient
	}
	return a.Neg().DivCeil(d).Neg()
}

// DivCeil returns a ÷ d, rounded toward plus infinity. d must be positive.
func (a Amount) DivCeil(d Amount) Amount {
	if a.IsNegative() {
		return a.Neg().DivFloor(d).Neg()
	}
	quotient, exact := a.divide(d)
	if exact {
		return quotient
	}
	return quotient.Add(New(1))
}

func (a Amount) divide(d Amount) (quotient Amount, exact bool) {
	if !d.IsPositive() {
		panic("amount divided by " + d.String())
	}
	if a.v[2]|a.v[3]|d.v[1]|d.v[2]|d.v[3] == 0 && a.v[1] < d.v[0] {
		q, remainder := bits.Div64(a.v[1], a.v[0], d.v[0])
		return NewUint(q), remainder == 0
	}
	var remainder uint256.Int
	quotient.v.DivMod(&a.v, &d.v, &remainder)
	return quotient, remainder.IsZero()
}

// ShareFloor returns a × part ÷ whole, rounded toward minus infinity. Only the result has to fit an
// Amount, not the product. whole must be positive.
func (a Amount) ShareFloor(part, whole Amount) Amount {
	product := new(big.Int).Mul(a.BigInt(), part.BigInt())
	share, ok := FromBigInt(product.Div(product, whole.BigInt()))
	if !ok {
		panic(ErrOverflow)
	}
	return share
}

// CmpRatios compares a ÷ b with c ÷ d exactly, for b and d that are not negative.
func CmpRatios(a, b, c, d Amount) int {
	left, right := a.BigInt(), c.BigInt()
	return left.Mul(left, d.BigInt()).Cmp(right.Mul(right, b.BigInt()))
}

// Min returns the lesser of a and b.
func Min(a, b Amount) Amount {
	if b.LT(a) {
		return b
	}
	return a
}

// Max returns the greater of a and b.
func Max(a, b Amount) Amount {
	if a.LT(b) {
		return b
	}
	return a
}

// AtLeastZero returns a, or 0 if a is negative.
func (a Amount) AtLeastZero() Amount {
	if a.IsNegative() {
		return Amount{}
	}
	return a
}

// AtMostZero returns a, or 0 if a is positive.
func (a Amount) AtMostZero() Amount {
	if a.IsNegative() {
		return a
	}
	return Amount{}
}
