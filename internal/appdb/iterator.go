package appdb

import (
	"github.com/cockroachdb/pebble"
	dbm "github.com/cosmos/cosmos-db"
)

// iterator takes Valid, Error and Close from pebble's, which also keeps to the bounds.
type iterator struct {
	*pebble.Iterator
	start, end []byte
	reverse    bool
}

func (db *database) iterate(start, end []byte, reverse bool) (dbm.Iterator, error) {
	if start != nil && len(start) == 0 || end != nil && len(end) == 0 {
		return nil, errEmptyKey
	}
	it := &iterator{start: start, end: end, reverse: reverse}
	err := db.whileOpen(func() (err error) {
		if it.Iterator, err = db.pebble.NewIter(&pebble.IterOptions{LowerBound: start, UpperBound: end}); err != nil {
			return err
		}
		if reverse {
			it.Last()
		} else {
			it.First()
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return it, nil
}

func (it *iterator) Domain() (start, end []byte) { return it.start, it.end }

func (it *iterator) Key() []byte { return clone(it.Iterator.Key()) }

func (it *iterator) Value() []byte { return clone(it.Iterator.Value()) }

func (it *iterator) Next() {
	if it.reverse {
		it.Prev()
	} else {
		it.Iterator.Next()
	}
}
