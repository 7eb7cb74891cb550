package types

import (
	"fmt"
	"time"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/internal/check"
)

// maxTotalBits leaves room to add any number of fills to a volume or to points.
const maxTotalBits = 220

func checkTotal(name string, total units.Amount) error {
	if total.IsNegative() || total.GT(units.Pow2(maxTotalBits)) {
		return fmt.Errorf("%s is %s, and must be from 0 to 2^%d", name, total, maxTotalBits)
	}
	return nil
}

// checkList checks a list's length and each entry, and that no two entries have the same key.
func checkList[T any, K comparable](name string, list []T, least, most int64, validate func(T) (key K, err error)) error {
	if err := check.Range("the number of "+name, len(list), least, most); err != nil {
		return err
	}
	seen := make(map[K]bool, len(list))
	for i, entry := range list {
		key, err := validate(entry)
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
