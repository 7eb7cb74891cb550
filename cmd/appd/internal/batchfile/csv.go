package batchfile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// maxTitleLines is how many lines with text may stand above the header.
const maxTitleLines = 20

func readCSV(text string) ([]Row, error) {
	lines := strings.Split(text, "\n")
	at, comma := findHeader(lines)
	if at < 0 {
		return nil, errors.New(`it has no header: a line must name the columns, as in "market,side,size,price"`)
	}
	reader := newReader(strings.Join(lines[at:], "\n"), comma)
	header, _ := reader.Read() // findHeader has read it once
	columns := make([]string, len(header))
	for i, name := range header {
		if strings.TrimSpace(name) == "" {
			continue
		}
		known, err := column(name)
		if err == nil && slices.Contains(columns, known) {
			err = fmt.Errorf("there are two columns for %s", known)
		}
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", at+1, err)
		}
		columns[i] = known
	}
	var rows []Row
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, settleDecimalMark(rows, comma)
		} else if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, fmt.Errorf("row %d: %w", at+bad.StartLine, bad.Err)
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		row := Row{Number: at + line, Fields: map[string]string{}}
		for i, value := range record {
			if i < len(columns) && columns[i] != "" {
				_ = row.set(columns[i], value) // no column is there twice
			} else if strings.TrimSpace(value) != "" {
				return nil, fmt.Errorf("row %d: %.40q is in column %d, which has no name; does a number have a comma in it?", row.Number, value, i+1)
			}
		}
		// With one value too many, 19,990 would be read as a price of 19 and push the rest to the right.
		if len(record) > len(columns) && comma == ',' && splitNumber(record, columns) {
			return nil, fmt.Errorf("row %d has %d values for %d columns; does a number have a comma in it?", row.Number, len(record), len(columns))
		}
		if rows, err = add(rows, row); err != nil {
			return nil, err
		}
	}
}

var digits = regexp.MustCompile(`^[0-9]+(\.[0-9]+)?$`)

func splitNumber(record, columns []string) bool {
	for i, name := range columns {
		if slices.Contains(decimalColumns, name) && digits.MatchString(record[i]) && !strings.Contains(record[i], ".") && digits.MatchString(record[i+1]) {
			return true
		}
	}
	return false
}

func newReader(text string, comma rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = comma, -1
	reader.TrimLeadingSpace = comma != '\t' // which would swallow empty values
	return reader
}

// findHeader returns the first line that names two columns, and its separator.
func findHeader(lines []string) (at int, comma rune) {
	titles := 0
	for i, line := range lines {
		if strings.TrimSpace(line) == "" {
			continue
		}
		for _, comma := range ",;\t|" {
			names, _ := newReader(line, comma).Read() // a title need not be CSV
			var known []string
			for _, name := range names[:min(len(names), 2*len(Columns))] {
				if c, err := column(name); err == nil {
					known = append(known, c)
				}
			}
			if len(known) > 1 {
				return i, comma
			}
		}
		if titles++; titles > maxTitleLines {
			break
		}
	}
	return -1, 0
}
