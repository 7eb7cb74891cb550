package pricefeed

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"cosmossdk.io/math"

	"github.com/clobchain/clobchain/units"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// Reading is a source's price, and when it held.
type Reading struct {
	Price math.LegacyDec
	Time  time.Time
}

// parse reads a reply. Its time is the given one, unless the source has a TimePath.
func (s *Source) parse(body []byte, at time.Time) (Reading, error) {
	body = bytes.TrimSpace(bytes.TrimPrefix(body, []byte("\ufeff")))
	if len(body) == 0 {
		return Reading{}, errors.New("the reply is empty")
	}
	var reply any
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber()
	if decoder.Decode(&reply) != nil || decoder.InputOffset() != int64(len(body)) {
		return Reading{}, fmt.Errorf("the reply is not JSON: %.80q", body)
	}
	text, ok := find(reply, s.Path)
	if !ok {
		return Reading{}, fmt.Errorf("the reply has no value at %q: %.120q", s.Path, body)
	}
	scaled, _, err := units.ParseDecimalFloor(text, math.LegacyPrecision)
	if err != nil {
		return Reading{}, fmt.Errorf("the price: %w", err)
	}
	r := Reading{Price: math.LegacyNewDecFromBigIntWithPrec(scaled.BigInt(), math.LegacyPrecision), Time: at}
	if err := (oracle.SymbolPrice{Symbol: s.Symbol, Price: r.Price}).Validate(); err != nil || s.TimePath == "" {
		return r, err
	}
	if text, ok = find(reply, s.TimePath); !ok {
		return Reading{}, fmt.Errorf("the reply has no time at %q: %.120q", s.TimePath, body)
	}
	r.Time, err = parseTime(text)
	return r, err
}

// find follows keys and positions, parted by points, to a string or a number.
func find(value any, path string) (string, bool) {
	for step := range strings.FieldsFuncSeq(path, func(c rune) bool { return c == '.' }) {
		switch parent := value.(type) {
		case map[string]any:
			value = parent[step]
		case []any:
			i, err := strconv.Atoi(step)
			if err != nil || i < 0 || i >= len(parent) {
				return "", false
			}
			value = parent[i]
		default:
			return "", false
		}
	}
	if number, ok := value.(json.Number); ok {
		return number.String(), true
	}
	text, ok := value.(string)
	return text, ok
}

// parseTime reads RFC 3339, or Unix time in seconds or any thousandth of them, told apart by size.
func parseTime(text string) (time.Time, error) {
	if t, err := time.Parse(time.RFC3339, text); err == nil {
		return t, nil
	}
	const year5138 = 1e11
	n, err := strconv.ParseFloat(text, 64)
	if err != nil || !(n > 0 && n < year5138*1e9) {
		return time.Time{}, fmt.Errorf("the time %.40q is neither RFC 3339 nor Unix time", text)
	}
	for n >= year5138 {
		n /= 1000
	}
	return time.UnixMilli(int64(n * 1000)), nil
}
