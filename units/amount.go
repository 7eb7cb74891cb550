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
type Amount struct {
	// Two's complement, least significant word first. The compiler keeps fields in registers, but no array.
	w0, w1, w2, w3 uint64
}

func (a Amount) wide() *uint256.Int { return &uint256.Int{a.w0, a.w1, a.w2, a.w3} }

func fromWide(v *uint256.Int) Amount { return Amount{v[0], v[1], v[2], v[3]} }

// ErrOverflow is the value that arithmetic panics with when a result does not fit an Amount.
var ErrOverflow = errors.New("amount does not fit 255 bits")

// New returns n as an Amount.
func New(n int64) Amount {
	sign := uint64(n >> 63)
	return Amount{uint64(n), sign, sign, sign}
}

// NewUint returns n as an Amount.
func NewUint(n uint64) Amount { return Amount{w0: n} }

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
func Pow2(n uint) Amount { return fromWide(new(uint256.Int).Lsh(uint256.NewInt(1), n)) }

// IsZero reports whether a is 0.
func (a Amount) IsZero() bool { return a.w0|a.w1|a.w2|a.w3 == 0 }

// IsNegative reports whether a is below 0.
func (a Amount) IsNegative() bool { return int64(a.w3) < 0 }

// IsPositive reports whether a is above 0.
func (a Amount) IsPositive() bool { return !a.IsNegative() && !a.IsZero() }

// Uint64 returns a, and whether it fits.
func (a Amount) Uint64() (uint64, bool) { return a.w0, a.w1|a.w2|a.w3 == 0 }

// LT reports whether a < b.
func (a Amount) LT(b Amount) bool {
	const sign = 1 << 63
	_, borrow := bits.Sub64(a.w0, b.w0, 0)
	_, borrow = bits.Sub64(a.w1, b.w1, borrow)
	_, borrow = bits.Sub64(a.w2, b.w2, borrow)
	_, borrow = bits.Sub64(a.w3^sign, b.w3^sign, borrow)
	return borrow != 0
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
	var carry uint64
	r.w0, carry = bits.Add64(a.w0, b.w0, 0)
	r.w1, carry = bits.Add64(a.w1, b.w1, carry)
	r.w2, carry = bits.Add64(a.w2, b.w2, carry)
	r.w3, _ = bits.Add64(a.w3, b.w3, carry)
	if int64((a.w3^r.w3)&(b.w3^r.w3)) < 0 {
		panic(ErrOverflow)
	}
	return r
}

// Sub returns a - b.
func (a Amount) Sub(b Amount) (r Amount) {
	var borrow uint64
	r.w0, borrow = bits.Sub64(a.w0, b.w0, 0)
	r.w1, borrow = bits.Sub64(a.w1, b.w1, borrow)
	r.w2, borrow = bits.Sub64(a.w2, b.w2, borrow)
	r.w3, _ = bits.Sub64(a.w3, b.w3, borrow)
	if int64((a.w3^b.w3)&(a.w3^r.w3)) < 0 {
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
func (a Amount) Mul(b Amount) Amount {
	if a.w1|a.w2|a.w3|b.w1|b.w2|b.w3 == 0 {
		high, low := bits.Mul64(a.w0, b.w0)
		return Amount{w0: low, w1: high}
	}
	if a.IsNegative() != b.IsNegative() {
		return a.Abs().Mul(b.Abs()).Neg()
	}
	product, overflow := new(uint256.Int).MulOverflow(a.Abs().wide(), b.Abs().wide())
	if overflow || product.Sign() < 0 {
		panic(ErrOverflow)
	}
	return fromWide(product)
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
	if a.w2|a.w3|d.w1|d.w2|d.w3 == 0 && a.w1 < d.w0 {
		q, remainder := bits.Div64(a.w1, a.w0, d.w0)
		return NewUint(q), remainder == 0
	}
	if !d.IsPositive() {
		panic("amount divided by " + d.String())
	}
	q, remainder := new(uint256.Int).DivMod(a.wide(), d.wide(), new(uint256.Int))
	return fromWide(q), remainder.IsZero()
}

// ShareFloor returns a × part ÷ whole, rounded toward minus infinity. Only the result has to fit an
// Amount, not the product. whole must be positive.
func (a Amount) ShareFloor(part, whole Amount) Amount {
	if a.w2|a.w3|part.w2|part.w3 == 0 && a.w1>>63 == 0 { // the product fits
		return a.Mul(part).DivFloor(whole)
	}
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
