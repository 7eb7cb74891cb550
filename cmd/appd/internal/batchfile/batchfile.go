// Package batchfile reads a table of order actions from JSON or CSV, in the forms that editors and
// spreadsheets save. It knows the names of the columns, and not what their values mean.
package batchfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/clobchain/clobchain/internal/textfile"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// MaxBytes is the size of the largest file.
const MaxBytes = 4 << 20

// Row is one action.
type Row struct {
	// Number is the line of a CSV file, or the place in a JSON list, from 1.
	Number int
	// Fields has the values that are not empty, by column.
	Fields map[string]string
}

// Columns are the names that a file may use. A note is for people, and is dropped.
var Columns = []string{
	"action", "market", "side", "size", "price", "client-id", "kind", "tif", "reduce-only", "good-for", "slippage",
	"stop", "take", "trail", "stop-loss", "take-profit", "twap-duration", "twap-interval", "leverage", "fee-recipient", "note",
}

var aliases = map[string]string{
	"ticker": "market", "symbol": "market", "quantity": "size", "qty": "size", "id": "client-id",
	"timeinforce": "tif", "notes": "note", "comment": "note", "comments": "note", "remark": "note", "remarks": "note",
}

// A "#" needs a space after it, or a row that starts with a spreadsheet's "#N/A" would be dropped.
var commentLine = regexp.MustCompile("(?m)^[ \t]*(#+( .*)?|//.*|```.*)$")

var errTooMany = fmt.Errorf("it has more than %d actions, which is the most for one transaction: split it", clob.MaxActionsPerTx)

// Read returns the actions in a file, in its order.
func Read(file io.Reader) ([]Row, error) {
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("it is larger than %d MiB, which is the most for a batch file", MaxBytes>>20)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	text = commentLine.ReplaceAllString(text, "")
	var rows []Row
	switch start := strings.TrimSpace(text); {
	case start == "":
	case start[0] == '[' || start[0] == '{':
		rows, err = readJSON(text)
	default:
		rows, err = readCSV(text)
	}
	if err == nil && len(rows) == 0 {
		err = errors.New("it has no actions")
	}
	return rows, err
}

// Squash returns a name in lower case and without what may part its words, so that "Client ID",
// "client_id" and "clientId" are the same.
func Squash(name string) string {
	return strings.Join(strings.Fields(strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name))), "")
}

// column refuses an unknown name, since a misspelt stop-loss must not be dropped in silence.
func column(name string) (string, error) {
	squashed := Squash(name)
	if i := slices.IndexFunc(Columns, func(c string) bool { return Squash(c) == squashed }); i >= 0 {
		return Columns[i], nil
	}
	if known, ok := aliases[squashed]; ok {
		return known, nil
	}
	return "", fmt.Errorf("%.40q is not a column; the columns are %s", name, strings.Join(Columns, ", "))
}

func (r Row) set(column, value string) error {
	if _, twice := r.Fields[column]; twice {
		return fmt.Errorf("%s is given twice", column)
	}
	if value = strings.TrimSpace(value); value != "" && column != "note" {
		r.Fields[column] = value
	}
	return nil
}

func add(rows []Row, row Row) ([]Row, error) {
	switch {
	case len(row.Fields) == 0:
		return rows, nil
	case len(rows) == clob.MaxActionsPerTx:
		return nil, errTooMany
	}
	return append(rows, row), nil
}
