package bench

import (
	"io/fs"
	"math"
	"path/filepath"
	"strings"
)

// diskUse is the bytes of each of a node's databases. The consensus log is left out, since it stops growing at 1 GB.
type diskUse map[string]int64

func measureDisk(home string) diskUse {
	use := diskUse{}
	databases, _ := filepath.Glob(filepath.Join(home, "data", "*.db*")) // SQLite has history.db-wal too
	for _, database := range databases {
		name, _, _ := strings.Cut(filepath.Base(database), ".")
		// A running node deletes files, so one that has gone is no error.
		_ = filepath.Walk(database, func(_ string, info fs.FileInfo, err error) error {
			if err == nil && !info.IsDir() {
				use[name] += info.Size()
			}
			return nil
		})
	}
	return use
}

// growthPerMillion returns the megabytes that a million actions add, in all and for each database.
func (use diskUse) growthPerMillion(before diskUse, actions int) (total float64, each map[string]float64) {
	each = map[string]float64{}
	for name, size := range use {
		each[name] = math.Round(float64(size-before[name]) / float64(actions))
		total += each[name]
	}
	return total, each
}
