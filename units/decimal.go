package units

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

const (
	maxDecimalLength = 200
	percentDecimals  = 4
)

// The exponent is there because spreadsheets and JSON writers turn 0.0001 into 1E-04.
var decimalForm = regexp.MustCompile(`^([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,3}))?$`)

// ParseDecimal returns the number in text × 10^decimals. It refuses what it would have to round.
func ParseDecimal(text string, decimals int) (Amount, error) {
	a, exact, err := ParseDecimalFloor(text, decimals)
	switch {
	case err != nil || exact:
		return a, err
	case decimals == 0:
		return Amount{}, fmt.Errorf("%q is not a whole number", text)
	}
	return Amount{}, fmt.Errorf("%q has more than %d decimal places", text, decimals)
}

// ParseDecimalFloor returns the number in text × 10^decimals, rounded toward minus infinity, and
// whether that is exact.
func ParseDecimalFloor(text string, decimals int) (a Amount, exact bool, err error) {
	if len(text) > maxDecimalLength {
		return a, false, fmt.Errorf("%.20q... is too long for a number, which has at most %d characters", text, maxDecimalLength)
	}
	parts := decimalForm.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil || parts[2]+parts[3] == "" {
		if strings.Contains(text, ",") {
			return a, false, fmt.Errorf("%q is ambiguous: write a point for decimals and nothing between thousands, as in 1000 or 0.5", text)
		}
		return a, false, fmt.Errorf("%q is not a number: write digits with at most one point, as in 1000 or 0.5", text)
	}
	n, _ := new(big.Int).SetString(parts[1]+parts[2]+parts[3], 10)
	exponent, _ := strconv.Atoi(parts[4]) // 0 if there is none
	shift := exponent + decimals - len(parts[3])
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(shift, -shift))), nil)
	remainder := new(big.Int)
	if shift >= 0 {
		n.Mul(n, power)
	} else {
		n.DivMod(n, power, remainder)
	}
	a, ok := FromBigInt(n)
	if !ok {
		return Amount{}, false, fmt.Errorf("%q is too large", text)
	}
	return a, remainder.Sign() == 0, nil
}

// Decimal returns a ÷ 10^decimals exactly, with no trailing zeros.
func (a Amount) Decimal(decimals int) string {
	digits, negative := strings.CutPrefix(a.String(), "-")
	digits = strings.Repeat("0", max(decimals+1-len(digits), 0)) + digits
	text := digits[:len(digits)-decimals]
	if fraction := strings.TrimRight(digits[len(text):], "0"); fraction != "" {
		text += "." + fraction
	}
	if negative {
		return "-" + text
	}
	return text
}

// ParsePercent reads a rate from 0% to below 100%. The sign is required, since 0.5 alone could be
// half of one per cent or half of all.
func ParsePercent(text string) (Ppm, error) {
	number, marked := strings.CutSuffix(strings.TrimSpace(text), "%")
	a, err := ParseDecimal(number, percentDecimals)
	if err != nil {
		return 0, err
	}
	if !marked && !a.IsZero() {
		return 0, fmt.Errorf("%q is ambiguous: write a percentage with its sign, as in 0.5%%", text)
	}
	ppm, ok := a.Uint64()
	if !ok || ppm >= OneMillion {
		return 0, fmt.Errorf("%q must be from 0%% to below 100%%", text)
	}
	return Ppm(ppm), nil
}

// Percent returns the rate as text, such as "0.05%".
func (p Ppm) Percent() string { return New(int64(p)).Decimal(percentDecimals) + "%" }
