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

// DiscountedFee is Fee with a part taken off. A rebate is not discounted. The fee and the hold for the
// order's rest never come to more than the hold before, though holds know nothing of discounts.
func DiscountedFee(value units.Amount, rate, discount units.Ppm, credit uint32) (fee units.Amount, newCredit uint32) {
	if rate <= 0 || discount == 0 {
		return Fee(value, rate, credit)
	}
	millionths := (units.OneMillion - discount).OfCeil(value.Mul(units.New(int64(rate))))
	return Fee(millionths, 1, credit)
}

// MaxTakerDiscount returns the greatest discount that leaves enough of a taker's fee for the maker's
// rebate, after a relayer has had its part. So a maker's rebate does not depend on who takes the order.
func (m *Market) MaxTakerDiscount(relayed units.Ppm) units.Ppm {
	rebate, kept := -int64(m.MakerFeePpm)*units.OneMillion, int64(m.TakerFeePpm)*int64(units.OneMillion-relayed)
	switch {
	case rebate <= 0:
		return units.OneMillion
	case rebate >= kept:
		return 0
	}
	return units.Ppm((kept - rebate) * units.OneMillion / kept)
}

// CoveredFee returns a maker's fee, with a rebate cut to what a relayer's part leaves of the taker's fee.
func CoveredFee(makerFee, takerFee units.Amount, relayed units.Ppm) units.Amount {
	if !makerFee.IsNegative() {
		return makerFee
	}
	return units.Max(makerFee, relayed.OfFloor(takerFee).Sub(takerFee))
}
