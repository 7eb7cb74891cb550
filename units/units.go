// Package units holds the integer types that sizes, prices, rates and money are counted in.
package units

// Quantums is a size. A market says how many make one whole unit of its base asset.
type Quantums uint64

// Subticks is a price. A market says how many make a price of one.
type Subticks uint64

// Ppm is a rate or a ratio in parts per million. A negative fee rate is a rebate.
type Ppm int32

// OneMillion is the Ppm that stands for 100%.
const OneMillion = 1_000_000

// Amount returns the size as an Amount.
func (q Quantums) Amount() Amount { return NewUint(uint64(q)) }

// Amount returns the price as an Amount.
func (s Subticks) Amount() Amount { return NewUint(uint64(s)) }

// OfFloor returns p of a, rounded toward minus infinity.
func (p Ppm) OfFloor(a Amount) Amount { return a.Mul(New(int64(p))).DivFloor(New(OneMillion)) }

// OfCeil returns p of a, rounded toward plus infinity.
func (p Ppm) OfCeil(a Amount) Amount { return a.Mul(New(int64(p))).DivCeil(New(OneMillion)) }
