// Package human is how the commands and the WebSocket write the chain's values: in tickers, decimals and
// words. Both use it, so that a field has one name and one form.
package human

import (
	"fmt"
	"strings"
	"time"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Status returns an enum's name without its prefix, such as "ACTIVE", or "" for the unspecified one.
func Status(enum fmt.Stringer, prefix string) string {
	return strings.TrimSuffix(strings.TrimPrefix(enum.String(), prefix), "UNSPECIFIED")
}

// Word returns an enum's name as people type it, such as "post-only".
func Word(enum fmt.Stringer, prefix string) string {
	return strings.ReplaceAll(strings.ToLower(Status(enum, prefix)), "_", "-")
}

// Time returns Unix seconds in RFC 3339, and "" for no time.
func Time(unix int64) string {
	if unix == 0 {
		return ""
	}
	return time.Unix(unix, 0).UTC().Format(time.RFC3339)
}

// Day is a day in seconds.
const Day = 86_400

// Span returns seconds as people type them, such as "1h30m".
func Span(seconds int64) (text string) {
	for _, unit := range []struct {
		name    string
		seconds int64
	}{{"d", Day}, {"h", 3600}, {"m", 60}, {"s", 1}} {
		if n := seconds / unit.seconds; n != 0 {
			text += fmt.Sprint(n, unit.name)
		}
		seconds %= unit.seconds
	}
	return text
}

// Price returns a price in nanoticks as a decimal, and "" for the 0 that stands for no price.
func Price(m *exchange.Market, nanoticks units.Amount) string {
	if nanoticks.IsZero() {
		return ""
	}
	return m.FormatNanoticks(nanoticks)
}
