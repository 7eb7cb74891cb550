package pricefeed

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const oneSource = "[[source]]\nsymbol = 'btc'\nurl = 'http://127.0.0.1/'\npath = 'p'\n"

var uncommented = regexp.MustCompile(`(?m)^# (\[\[|\w+ = )`).ReplaceAllString(Example, "$1")

// The replies have the form that each exchange documents. Nothing is requested.
func TestExampleIsOffAndReadsEachExchangesReply(t *testing.T) {
	off, err := Parse(Example)
	require.NoError(t, err)
	require.Empty(t, off.Sources)

	on, err := Parse(uncommented)
	require.NoError(t, err)
	require.Len(t, on.Sources, 3)
	at := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	for i, body := range []string{
		`{"trade_id":1,"price":"20000.5","size":"0.1","bid":"20000","ask":"20001","volume":"9","time":"2030-01-01T00:00:00.000000Z"}`,
		`{"error":[],"result":{"XXBTZUSD":{"a":["20001.00000","1","1.000"],"b":["20000.00000","1","1.000"],"c":["20000.50000","0.1"]}}}`,
		`{"timestamp":"1893456000","open":"1","last":"20000.50","bid":"20000","ask":"20001"}`,
	} {
		s := on.Sources[i]
		r, err := s.parse([]byte(body), at.Add(time.Second))
		require.NoError(t, err)
		require.Equal(t, "20000.5", oracle.FormatPrice(r.Price))
		require.Equal(t, s.TimePath != "", r.Time.Equal(at))
	}
	on.Sources = nil
	require.Equal(t, off, on, "the comments show the defaults")
}

func TestMistakesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		oneSource + "intervall = '2s'":                  `line 5: "source.intervall" is not a setting`,
		oneSource + "max_age = '2s'":                    "come first",
		oneSource + "interval = 2":                      `source 1: interval is "2", want a time`,
		oneSource + "interval = '1ms'":                  "from 100ms",
		oneSource + "interval = '10s'":                  "below max_age",
		oneSource + "timeout = 2s":                      "line 5",
		oneSource + oneSource:                           "source 2: it repeats source 1",
		"min_sources = 2\n" + oneSource:                 "BTC has only 1",
		"max_deviation = 0.02":                          "ambiguous",
		strings.Replace(oneSource, "btc", "BTC-USD", 1): "only A-Z and 0-9",
		strings.Replace(oneSource, "btc", "usd", 1):     "USD is always 1",
		strings.Replace(oneSource, "http://", "", 1):    "starts with https://",
		strings.Replace(oneSource, "'p'", "''", 1):      "path is missing",
		strings.Repeat("#", maxFileBytes+1):             "more than 1048576 bytes",
	} {
		_, err := read(strings.NewReader(text))
		require.ErrorContains(t, err, want)
	}
}

func TestFileFromWindowsReadsTheSame(t *testing.T) {
	want, err := Parse(oneSource)
	require.NoError(t, err)
	got, err := read(strings.NewReader(strings.ReplaceAll("# caf\xe9\n"+strings.Replace(oneSource, "symbol", "Symbol\u00a0", 1), "\n", "\r\n")))
	require.NoError(t, err)
	require.Equal(t, want, got)
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{uncommented, oneSource, "source = 1", "[source]\nsymbol = 1", "max_age = [1]", "max_deviation = {a = 1}", "min_sources = 'a'"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if config, err := Parse(text); err == nil {
			for _, s := range config.Sources {
				require.NoError(t, oracle.ValidateSymbol(s.Symbol))
				require.GreaterOrEqual(t, min(s.Interval, s.Timeout), minDuration)
			}
		}
	})
}

func FuzzReply(f *testing.F) {
	f.Add(`{"a":[{"p":"1.5","t":1893456000000000000}]}`, "a.0.p", "a.0.t")
	f.Add(`[1e-30]`, "0", "-1")
	f.Add(`7`, ".", "")
	f.Add(`{"p":1e58,"t":"NaN"}`, "p", "t")
	f.Fuzz(func(t *testing.T, body, path, timePath string) {
		s := Source{Symbol: "BTC", Path: path, TimePath: timePath}
		if r, err := s.parse([]byte(body), time.Now()); err == nil {
			require.NoError(t, oracle.SymbolPrice{Symbol: "BTC", Price: r.Price}.Validate())
		}
	})
}
