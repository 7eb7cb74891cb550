package nodeconfig

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	servertypes "github.com/cosmos/cosmos-sdk/server/types"
)

// DefaultKeepDays is how long the history keeps rows unless it is told otherwise.
const DefaultKeepDays = 30

// History is the [history] section of app.toml.
type History struct {
	Enable   bool
	KeepDays uint32
	// Indexer is the gRPC address of an "appd indexer" that answers in the node's place.
	Indexer string
}

var historySettings = []string{"enable", "keep-days", "indexer"}

// HistoryTemplate is that section, with its defaults.
var HistoryTemplate = fmt.Sprintf(`
[history]

# Keep fills, finished orders, funding, liquidations, settlements, transfers and candles in data/history.db, and serve them.
enable = true

# How many days of rows are kept. 0 keeps all. Candles are always kept.
keep-days = %d

# The gRPC address of an "appd indexer". If it is set, the node keeps no history and passes queries on to there.
indexer = ""
`, DefaultKeepDays)

// HistoryFile returns the path of a node's own history.
func HistoryFile(home string) string { return filepath.Join(home, "data", "history.db") }

// ReadHistory returns a node's settings. One that app.toml leaves out has its default.
func ReadHistory(options servertypes.AppOptions) (h History, err error) {
	setting := func(name string, otherwise any) string {
		if given := options.Get("history." + name); given != nil {
			otherwise = given
		}
		return strings.TrimSpace(fmt.Sprint(otherwise))
	}
	enable, keep := setting("enable", true), setting("keep-days", DefaultKeepDays)
	if h.Enable, err = strconv.ParseBool(enable); err != nil {
		return h, fmt.Errorf("history.enable in app.toml is %.40q: give true or false", enable)
	}
	days, err := strconv.ParseUint(keep, 10, 32)
	if err != nil {
		return h, fmt.Errorf("history.keep-days in app.toml is %.40q: give a whole number of days, or 0 to keep all", keep)
	}
	h.KeepDays, h.Indexer = uint32(days), setting("indexer", "")
	return h, nil
}
