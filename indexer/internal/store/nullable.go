package store

import (
	"database/sql"
	"database/sql/driver"
)

// nullable is a column that some rows do not have. known says whether this row does.
type nullable[T any] struct {
	known *bool
	field *T
}

func nullUnless[T any](known *bool, field *T) nullable[T] { return nullable[T]{known, field} }

// Value implements driver.Valuer.
func (n nullable[T]) Value() (value driver.Value, err error) {
	if *n.known {
		value, err = encode(n.field)
	}
	return value, err
}

// Scan implements sql.Scanner.
func (n nullable[T]) Scan(value any) error {
	*n.known = value != nil
	if own, ok := any(n.field).(unmarshaler); ok {
		return decoder{own}.Scan(value)
	}
	var read sql.Null[T]
	err := read.Scan(value)
	*n.field = read.V
	return err
}
