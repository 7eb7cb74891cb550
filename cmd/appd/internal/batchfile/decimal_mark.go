package batchfile

import (
	"fmt"
	"regexp"
	"strings"
)

var (
	decimalColumns = []string{"size", "price", "slippage", "stop", "take", "trail", "stop-loss", "take-profit"}

	withMark = regexp.MustCompile(`^[0-9]+([.,])[0-9]+(?:[eE][+-]?[0-9]+|\s*%)?$`)
	// 19.990 and 19,990 are each a little under twenty in one country and under twenty thousand in another.
	likeThousands = regexp.MustCompile(`^[1-9][0-9]{0,2}[.,][0-9]{3}$`)
)

// settleDecimalMark turns decimal commas into points where the file shows that they are decimal
// commas, and refuses a number that the file leaves open.
func settleDecimalMark(rows []Row, separator rune) error {
	if separator == ',' {
		return nil
	}
	shown := map[string]bool{}
	for _, row := range rows {
		for _, name := range decimalColumns {
			if m := withMark.FindStringSubmatch(row.Fields[name]); m != nil && !likeThousands.MatchString(m[0]) {
				shown[m[1]] = true
			}
		}
	}
	// Spreadsheets choose semicolons where the comma is the decimal mark.
	sure := map[string]bool{",": shown[","] && !shown["."], ".": !shown[","] && (shown["."] || separator != ';')}
	for _, row := range rows {
		for _, name := range decimalColumns {
			m := withMark.FindStringSubmatch(row.Fields[name])
			if m == nil {
				continue
			}
			if likeThousands.MatchString(m[0]) && !sure[m[1]] {
				return fmt.Errorf("row %d: %s %q is ambiguous in this file: write %s for thousands, or %s0 for decimals",
					row.Number, name, m[0], strings.Replace(m[0], m[1], "", 1), m[0])
			}
			row.Fields[name] = strings.Replace(m[0], ",", ".", 1)
		}
	}
	return nil
}
