package trading

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/clobchain/clobchain/cmd/appd/internal/batchfile"
	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const day = human.Day

var leadingDays = regexp.MustCompile(`^([0-9]{1,5})d`)

func parseWhole[T uint32 | uint64](what, text string) (T, error) {
	// A spreadsheet cuts a long number short when it writes it with an exponent.
	a, err := units.ParseDecimal(text, 0)
	if n, fits := a.Uint64(); err == nil && fits && n <= uint64(^T(0)) && !strings.ContainsAny(text, "eE") {
		return T(n), nil
	}
	return 0, fmt.Errorf("%s is %.40q: give a whole number from 0 to %d", what, text, ^T(0))
}

// parseSeconds reads a span such as 90s, 1h30m or 7d, of at most limit seconds.
func parseSeconds(what, text string, limit int64) (int64, error) {
	rest := strings.ToLower(strings.ReplaceAll(text, " ", ""))
	var days int64
	if m := leadingDays.FindStringSubmatch(rest); m != nil {
		days, _ = strconv.ParseInt(m[1], 10, 64)
		rest = rest[len(m[0]):] + "0s"
	}
	span, err := time.ParseDuration(rest)
	if err != nil || span < 0 || span%time.Second != 0 {
		return 0, fmt.Errorf("%s is %.40q: give whole seconds or more, with a unit, such as 30s, 5m, 1h or 7d", what, text)
	}
	seconds := days*day + int64(span/time.Second)
	if seconds < 1 || seconds > limit {
		return 0, fmt.Errorf("%s is %s, and must be from 1s to %s", what, text, human.Span(limit))
	}
	return seconds, nil
}

// parseChoice takes one of some words, in any letter case and with or without their hyphens.
func parseChoice[T any](what, text string, choices map[string]T) (T, error) {
	for word, value := range choices {
		if batchfile.Squash(word) == batchfile.Squash(text) {
			return value, nil
		}
	}
	var none T
	return none, fmt.Errorf("%s is %.40q: give one of %s", what, text, strings.Join(slices.Sorted(maps.Keys(choices)), ", "))
}

func parseLeverage(m *exchange.Market, text string) (uint32, error) {
	if m.IsSpot() {
		return 0, fmt.Errorf("%s is a spot market, and has no leverage", m.Ticker)
	}
	leverage, err := parseWhole[uint32]("", strings.TrimRight(text, "xX"))
	if err != nil || leverage < 1 || leverage > m.MaxLeverage() {
		return 0, fmt.Errorf("leverage is %.40q: %s takes a whole number from 1 to %d", text, m.Ticker, m.MaxLeverage())
	}
	return leverage, nil
}

// freshClientID is short enough to type, and sparse enough that a subaccount's live orders do not meet it.
func freshClientID() uint64 { return 100_000_000 + rand.Uint64N(900_000_000) }

// terms are an action's values as they were typed, by the name of their flag or column. The first mistake
// is kept in err, so that a caller reads all values and then checks once.
type terms struct {
	values map[string]string
	err    error
}

// flagTerms returns the values of those flags that were given.
func (s *session) flagTerms(names ...string) *terms {
	t := &terms{values: map[string]string{}}
	for _, name := range names {
		if !s.cmd.Flags().Changed(name) {
			continue
		}
		// An empty shell variable must not turn a stop into a plain order.
		if t.values[name] = s.flag(name); t.values[name] == "" {
			t.fail(fmt.Errorf("--%s is empty", name))
		}
	}
	return t
}

func (t *terms) has(name string) bool { return t.values[name] != "" }

func (t *terms) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

func (t *terms) need(names ...string) {
	for _, name := range names {
		if !t.has(name) {
			t.fail(fmt.Errorf("the %s is missing", name))
		}
	}
}

// read parses a value, and gives the zero value for one that is absent.
func read[T any](t *terms, name string, parse func(what, text string) (T, error)) (value T) {
	if t.has(name) {
		var err error
		value, err = parse(name, t.values[name])
		t.fail(err)
	}
	return value
}

// named puts a value's name before its parser's error.
func named[T any](parse func(string) (T, error)) func(what, text string) (T, error) {
	return func(what, text string) (T, error) {
		value, err := parse(text)
		if err != nil {
			err = fmt.Errorf("%s %w", what, err)
		}
		return value, err
	}
}

func choice[T any](choices map[string]T) func(what, text string) (T, error) {
	return func(what, text string) (T, error) { return parseChoice(what, text, choices) }
}

func seconds(limit int64) func(what, text string) (int64, error) {
	return func(what, text string) (int64, error) { return parseSeconds(what, text, limit) }
}

func duration(limit int64) func(what, text string) (time.Duration, error) {
	return func(what, text string) (time.Duration, error) {
		n, err := parseSeconds(what, text, limit)
		return time.Duration(n) * time.Second, err
	}
}
