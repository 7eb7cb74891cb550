package store

import (
	"database/sql/driver"
	"fmt"
	"strings"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
)

// Table says how a kind of row is kept. All SQL is made of such constants; values only ever travel as parameters.
type Table[T any] struct {
	name, columns string
	// fields points at a row's value for each column.
	fields func(*T) []any
	// only is a condition, for a kind that is a part of its table.
	only string
	// upsert ends an INSERT that may meet an existing row.
	upsert string
}

// insert writes rows in statements of a few sizes, so that each is prepared once.
func (t Table[T]) insert(s session, rows []T) error {
	for size := s.insertRows; size > 0; size /= 2 {
		if whole := len(rows) - len(rows)%size; whole > 0 {
			if err := t.insertBy(s, size, rows[:whole]); err != nil {
				return fmt.Errorf("write %s: %w", t.name, err)
			}
			rows = rows[whole:]
		}
	}
	return nil
}

func (t Table[T]) insertBy(s session, size int, rows []T) error {
	row := "(?" + strings.Repeat(",?", strings.Count(t.columns, ",")) + ")"
	statement, err := s.db.PrepareContext(s.ctx,
		s.bind(fmt.Sprintf("INSERT INTO %s (%s) VALUES %s%s %s", t.name, t.columns, row, strings.Repeat(","+row, size-1), t.upsert)))
	if err != nil {
		return err
	}
	defer statement.Close()
	var args []any
	for i := range rows {
		for _, field := range t.fields(&rows[i]) {
			value, err := encode(field)
			if err != nil {
				return err
			}
			args = append(args, value)
		}
		if (i+1)%size == 0 {
			if _, err := statement.ExecContext(s.ctx, args...); err != nil {
				return err
			}
			args = args[:0]
		}
	}
	return nil
}

// find returns the rows that meet a condition, which may go on with ORDER BY and LIMIT.
func (t Table[T]) find(s session, condition string, args ...any) (found []T, err error) {
	if t.only != "" {
		condition = t.only + " AND " + condition
	}
	rows, err := s.db.QueryContext(s.ctx, s.bind(fmt.Sprintf("SELECT %s FROM %s WHERE %s", t.columns, t.name, condition)), args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var row T
		fields := t.fields(&row)
		for i, field := range fields {
			if own, ok := field.(unmarshaler); ok {
				fields[i] = decoder{own}
			}
		}
		if err := rows.Scan(fields...); err != nil {
			return nil, err
		}
		found = append(found, row)
	}
	return found, rows.Err()
}

// wide is a number that may need all 64 bits, and so does not fit a BIGINT.
type wide uint64

func encode(field any) (driver.Value, error) {
	switch v := field.(type) {
	case *int64:
		return *v, nil
	case *string:
		return *v, nil
	case *wide:
		return units.NewUint(uint64(*v)).String(), nil
	case *units.Subticks:
		return v.Amount().String(), nil
	case *units.Amount:
		return v.String(), nil
	case *clob.OrderHash:
		return v.Marshal()
	case *clob.OrderState:
		return v.Marshal()
	}
	return driver.DefaultParameterConverter.ConvertValue(field)
}

type unmarshaler interface{ Unmarshal([]byte) error }

type decoder struct{ unmarshaler }

func (d decoder) Scan(value any) error {
	switch v := value.(type) {
	case nil:
		return nil
	case []byte:
		return d.Unmarshal(v)
	case string:
		return d.Unmarshal([]byte(v))
	}
	return fmt.Errorf("a %T cannot be read from a %T", d.unmarshaler, value)
}
