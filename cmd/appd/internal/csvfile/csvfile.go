// Package csvfile writes CSV that is safe to open in a spreadsheet.
package csvfile

import (
	"encoding/csv"
	"io"
	"regexp"
)

var (
	// A spreadsheet runs a cell that starts with one of these, some after blanks or in their wide forms.
	formula = regexp.MustCompile(`^(?:[\t\r\n]|[\p{Z}\p{C}]*[=+\-@＝＋－＠])`)
	number  = regexp.MustCompile(`^-[0-9]+(?:\.[0-9]+)?%?$`)
	// Where the list separator is a semicolon or a tab, one inside a cell starts a new cell.
	innerFormula = regexp.MustCompile(`([;\t\r\n])([\p{Z}"]*[=+\-@＝＋－＠])`)
)

// Write writes records. Text that would run as a formula gets an apostrophe before it; a negative number stays a number.
func Write(w io.Writer, records [][]string) error {
	safe := make([][]string, len(records))
	for i, record := range records {
		for _, cell := range record {
			if formula.MatchString(cell) && !number.MatchString(cell) {
				cell = "'" + cell
			}
			safe[i] = append(safe[i], innerFormula.ReplaceAllString(cell, "$1'$2"))
		}
	}
	return csv.NewWriter(w).WriteAll(safe)
}
