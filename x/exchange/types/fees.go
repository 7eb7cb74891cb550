package types

import "github.com/clobchain/clobchain/units"

// Fee returns the fee on a value, for an order whose earlier fees were rounded up by credit millionths
// of a unit, and the credit after it. So an order's running total is what rounds up, and many small
// fills cost what one large fill would. A rebate is negative, and rounds down in size fill by fill.
func Fee(value units.Amount, rate units.Ppm, credit uint32) (fee units.Amount, newCredit uint32) {
	if rate <= 0 {
		return rate.OfCeil(value), credit
	}
	million := units.New(units.OneMillion)
	owed := value.Mul(units.New(int64(rate))).Sub(units.New(int64(credit)))
	fee = owed.DivCeil(million)
	left, _ := fee.Mul(million).Sub(owed).Uint64()
	return fee, uint32(left)
}
