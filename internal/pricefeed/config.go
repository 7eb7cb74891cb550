package pricefeed

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"

	"cosmossdk.io/math"
	"github.com/pelletier/go-toml/v2"

	"github.com/clobchain/clobchain/units"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const (
	maxSources  = 2048
	minDuration = 100 * time.Millisecond
)

// Config is a checked oracle.toml, whose comments explain it.
type Config struct {
	MaxAge       time.Duration
	MaxDeviation units.Ppm
	MinSources   int
	Sources      []Source
}

// Source is one place where a symbol's price can be read.
type Source struct {
	Symbol            string
	URL               *url.URL
	Path, TimePath    string
	Interval, Timeout time.Duration
}

// Values are read as any, so that a wrong type gets the same message as a wrong value.
type fileForm struct {
	MaxAge       any          `toml:"max_age"`
	MaxDeviation any          `toml:"max_deviation"`
	MinSources   int          `toml:"min_sources"`
	Sources      []sourceForm `toml:"source"`
}

type sourceForm struct {
	Symbol   string `toml:"symbol"`
	URL      string `toml:"url"`
	Path     string `toml:"path"`
	TimePath string `toml:"time_path"`
	Interval any    `toml:"interval"`
	Timeout  any    `toml:"timeout"`
}

// Parse reads the text of an oracle.toml.
func Parse(text string) (c Config, err error) {
	var form fileForm
	if err := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(&form); err != nil {
		return c, withLine(err)
	}
	if c.MaxAge, err = duration("max_age", form.MaxAge, 10*time.Second); err != nil {
		return c, err
	}
	if c.MaxDeviation, err = units.ParsePercent(fmt.Sprint(cmp.Or[any](form.MaxDeviation, "2%"))); err != nil {
		return c, fmt.Errorf("max_deviation: %w", err)
	}
	if c.MinSources = form.MinSources; c.MinSources < 0 {
		return c, fmt.Errorf("min_sources is %d, want 0 or more", c.MinSources)
	}
	if len(form.Sources) > maxSources {
		return c, fmt.Errorf("there are %d sources, want at most %d", len(form.Sources), maxSources)
	}
	for i, written := range form.Sources {
		if err := c.add(written); err != nil {
			return c, fmt.Errorf("source %d: %w", i+1, err)
		}
	}
	return c, c.checkSymbols()
}

func withLine(err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("line %d: %.60q is not a setting: max_age, max_deviation and min_sources come first, "+
			"and each [[source]] has symbol, url, path, time_path, interval and timeout", line, strings.Join(unknown.Errors[0].Key(), "."))
	}
	if malformed, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := malformed.Position()
		return fmt.Errorf("line %d: %w", line, err)
	}
	return err
}

func duration(name string, value any, fallback time.Duration) (time.Duration, error) {
	if value == nil {
		return fallback, nil
	}
	d, err := time.ParseDuration(strings.ToLower(strings.ReplaceAll(fmt.Sprint(value), " ", "")))
	if err != nil || d < minDuration || d > time.Hour {
		return 0, fmt.Errorf(`%s is %.40q, want a time from %s to 1h with its unit, such as "2s"`, name, fmt.Sprint(value), minDuration)
	}
	return d, nil
}

func (c *Config) add(form sourceForm) (err error) {
	s := Source{Symbol: strings.ToUpper(strings.TrimSpace(form.Symbol)), Path: strings.TrimSpace(form.Path), TimePath: strings.TrimSpace(form.TimePath)}
	if err := (oracle.SymbolPrice{Symbol: s.Symbol, Price: math.LegacyOneDec()}).Validate(); err != nil {
		return err
	}
	if s.URL, err = url.Parse(strings.TrimSpace(form.URL)); err != nil || s.URL.Hostname() == "" || s.URL.Scheme != "http" && s.URL.Scheme != "https" {
		return errors.New("url must be a whole address that starts with https:// or http://")
	}
	if s.Path == "" {
		return errors.New(`path is missing: give the keys that lead to the price, such as "data.0.last", or "." for the whole reply`)
	}
	if s.Interval, err = duration("interval", form.Interval, 2*time.Second); err != nil {
		return err
	}
	if s.Timeout, err = duration("timeout", form.Timeout, 2*time.Second); err != nil {
		return err
	}
	if s.Interval >= c.MaxAge {
		return fmt.Errorf("interval is %s, and must be below max_age, which is %s", s.Interval, c.MaxAge)
	}
	if i := slices.IndexFunc(c.Sources, func(o Source) bool {
		return o.Symbol == s.Symbol && o.Path == s.Path && o.URL.String() == s.URL.String()
	}); i >= 0 {
		return fmt.Errorf("it repeats source %d, which would count twice in the median", i+1)
	}
	c.Sources = append(c.Sources, s)
	return nil
}

func (c *Config) checkSymbols() error {
	counts := c.sourceCounts()
	if len(counts) > oracle.MaxVoteSymbols {
		return fmt.Errorf("there are %d symbols, and a vote holds at most %d", len(counts), oracle.MaxVoteSymbols)
	}
	for _, s := range c.Sources {
		if counts[s.Symbol] < c.MinSources {
			return fmt.Errorf("min_sources is %d, and %s has only %d", c.MinSources, s.Symbol, counts[s.Symbol])
		}
	}
	return nil
}

func (c *Config) sourceCounts() map[string]int {
	counts := map[string]int{}
	for _, s := range c.Sources {
		counts[s.Symbol]++
	}
	return counts
}
