package types

import (
	"fmt"
	"time"

	errorsmod "cosmossdk.io/errors"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// maxTotalBits leaves room to add any number of fills to a volume or to points.
const maxTotalBits = 220

func wrap(kind *errorsmod.Error, err error) error {
	if err == nil {
		return nil
	}
	return kind.Wrap(err.Error())
}

func within[T ~int | ~int32 | ~uint32 | ~int64](name string, value T, least, most int64) error {
	return exchange.CheckBounds(fmt.Errorf, exchange.Bound{Name: name, Value: int64(value), Min: least, Max: most})
}

func checkTotal(name string, total units.Amount) error {
	if total.IsNegative() || total.GT(units.Pow2(maxTotalBits)) {
		return fmt.Errorf("%s is %s, and must be from 0 to 2^%d", name, total, maxTotalBits)
	}
	return nil
}

// checkList checks a list's length and each entry, and that no two entries have the same key.
func checkList[T any, K comparable](name string, list []T, least, most int64, check func(T) (key K, err error)) error {
	if err := within("the number of "+name, len(list), least, most); err != nil {
		return err
	}
	seen := make(map[K]bool, len(list))
	for i, entry := range list {
		key, err := check(entry)
		if err != nil {
			return fmt.Errorf("entry %d of %s: %w", i+1, name, err)
		}
		if seen[key] {
			return fmt.Errorf("%v is in %s twice", key, name)
		}
		seen[key] = true
	}
	return nil
}

func formatTime(unix int64) string {
	return fmt.Sprintf("%s (%d)", time.Unix(unix, 0).UTC().Format(time.RFC3339), unix)
}
