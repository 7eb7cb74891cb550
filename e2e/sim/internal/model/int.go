package model

import "math/big"

const million = 1_000_000

// Int is a whole number of any size that never changes. The zero value is 0.
type Int struct{ v *big.Int }

var zero = new(big.Int)

// N returns n as an Int.
func N(n int64) Int { return Int{big.NewInt(n)} }

// Pow10 returns 10^n, or 1 for a negative n.
func Pow10(n int) Int { return Int{new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)} }

// Big returns the number, which must not be changed.
func (a Int) Big() *big.Int {
	if a.v == nil {
		return zero
	}
	return a.v
}

func (a Int) String() string { return a.Big().String() }

// Int64 returns a number that is known to fit.
func (a Int) Int64() int64 { return a.Big().Int64() }

// Sign returns -1, 0 or 1.
func (a Int) Sign() int { return a.Big().Sign() }

// Less reports whether a < b.
func (a Int) Less(b Int) bool { return a.cmp(b) < 0 }

// Add returns a + b.
func (a Int) Add(b Int) Int { return Int{new(big.Int).Add(a.Big(), b.Big())} }

// Sub returns a - b.
func (a Int) Sub(b Int) Int { return Int{new(big.Int).Sub(a.Big(), b.Big())} }

// Mul returns a × b.
func (a Int) Mul(b Int) Int { return Int{new(big.Int).Mul(a.Big(), b.Big())} }

// Floor returns a ÷ d, rounded toward minus infinity, for a positive d.
func (a Int) Floor(d Int) Int { return Int{new(big.Int).Div(a.Big(), d.Big())} }

// Neg returns -a.
func (a Int) Neg() Int { return Int{new(big.Int).Neg(a.Big())} }

// Abs returns a without its sign.
func (a Int) Abs() Int { return Int{new(big.Int).Abs(a.Big())} }

func (a Int) cmp(b Int) int           { return a.Big().Cmp(b.Big()) }
func (a Int) times(n int64) Int       { return a.Mul(N(n)) }
func (a Int) ceil(d Int) Int          { return a.Neg().Floor(d).Neg() }
func (a Int) ppmFloor(rate int64) Int { return a.times(rate).Floor(N(million)) }
func (a Int) ppmCeil(rate int64) Int  { return a.times(rate).ceil(N(million)) }
func (a Int) gain() Int               { return most(a, Int{}) }
func (a Int) loss() Int               { return a.Neg().gain() }

func least(a, b Int) Int {
	if b.Less(a) {
		return b
	}
	return a
}

func most(a, b Int) Int {
	if a.Less(b) {
		return b
	}
	return a
}

func abs(n int64) int64 { return max(n, -n) }
