package types

import "github.com/clobchain/clobchain/units"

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
