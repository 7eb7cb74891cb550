package pricefeed

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"cosmossdk.io/log"
	"github.com/stretchr/testify/require"

	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

func reply(status int, body string, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if len(header) > 0 {
			w.Header().Set(header[0], header[1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func priced(price string) http.HandlerFunc { return reply(http.StatusOK, `{"p":`+price+`}`) }

func hang(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }

// newFeed gives BTC one mock source for each handler. settings are those of the file and then of each source.
func newFeed(t *testing.T, top, each string, handlers ...http.HandlerFunc) *Feed {
	for _, handler := range handlers {
		server := httptest.NewServer(handler)
		t.Cleanup(server.Close)
		top += fmt.Sprintf("\n[[source]]\nsymbol = 'BTC'\nurl = '%s/?key=secret'\npath = 'p'\n%s", server.URL, each)
	}
	config, err := Parse(top)
	require.NoError(t, err)
	return New(config)
}

func voteAt(f *Feed, now time.Time) string {
	for _, p := range f.pricesAt(now) {
		return oracle.FormatPrice(p.Price)
	}
	return "none"
}

func TestBadRepliesGiveNoPriceAndSayWhy(t *testing.T) {
	timed := func(at any) http.HandlerFunc { return reply(http.StatusOK, fmt.Sprintf(`{"p":1,"t":%#v}`, at)) }
	for _, c := range []struct {
		want, each string
		handler    http.HandlerFunc
	}{
		{"500 Internal Server Error", "", reply(500, `{"p":1}`)},
		{"429 Too Many Requests", "", reply(429, "")},
		{"302 Found", "", reply(302, "", "Location", "/elsewhere")},
		{"empty", "", reply(200, " \n")},
		{"not JSON", "", reply(200, "<html>")},
		{"not JSON", "", reply(200, `{"p":1}{"p":2}`)},
		{"not JSON", "", reply(200, strings.Repeat("[", 100_000))},
		{"more than 1048576 bytes", "", priced("1" + strings.Repeat(" ", maxReplyBytes))},
		{"unexpected EOF", "", reply(200, `{"p":1}`, "Content-Length", "99")},
		{"EOF", "", func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }},
		{`no value at "p": "{\"error\":[\"Too many requests`, "", reply(200, `{"error":["Too many requests"]}`)},
		{"no value", "", priced("null")},
		{"not a number", "", priced(`""`)},
		{"not a number", "", priced(`"NaN"`)},
		{"above 0", "", priced("0")},
		{"above 0", "", priced("-5")},
		{"at most 10^18", "", priced("1e50")},
		{"too large", "", priced("1e999")},
		{"no reply within 100ms", "timeout = '100ms'", hang},
		{"old, and max_age is 10s", "", reply(200, `{"p":1}`, "Age", "60")},
		{"old, and max_age is 10s", "time_path = 't'", timed(time.Now().Add(-time.Minute).UnixMilli())},
		{"ahead", "time_path = 't'", timed(time.Now().Add(time.Hour).Format(time.RFC3339))},
		{"neither", "time_path = 't'", timed("today")},
		{"no time", "time_path = 't'", priced("1")},
	} {
		f := newFeed(t, "", c.each, c.handler)
		f.ReadOnce(t.Context())
		require.ErrorContains(t, f.Statuses()[0].Err, c.want)
		require.NotContains(t, f.Statuses()[0].Err.Error(), "secret")
		require.Empty(t, f.Prices(), c.want)
	}
}

func TestVoteIsTheMedianIfEnoughSourcesAgree(t *testing.T) {
	down := reply(503, "")
	for _, c := range []struct {
		want, top string
		sources   []http.HandlerFunc
	}{
		{"101", "", []http.HandlerFunc{priced("5000"), priced(`"101"`), priced("1e2")}},
		{"100.5", "", []http.HandlerFunc{priced("100"), priced("101"), down}},
		{"none", "", []http.HandlerFunc{priced("100"), priced("5000"), down}},
		{"none", "", []http.HandlerFunc{priced("100"), down, down}},
		{"100", "min_sources = 1", []http.HandlerFunc{priced("100"), down, down}},
		{"100", "", []http.HandlerFunc{priced("98"), priced("102")}},
		{"none", "max_deviation = '1.9%'", []http.HandlerFunc{priced("98"), priced("102")}},
		{"0.123456789012345678", "", []http.HandlerFunc{priced("0.1234567890123456789")}},
	} {
		f := newFeed(t, c.top, "", c.sources...)
		f.ReadOnce(t.Context())
		require.Equal(t, c.want, voteAt(f, time.Now()))
	}
}

func TestReadingOutlivesAFailureUntilItsMaxAge(t *testing.T) {
	var calls atomic.Int32
	f := newFeed(t, "", "", func(w http.ResponseWriter, r *http.Request) {
		if calls.Add(1) == 1 {
			priced("100")(w, r)
		}
	})
	f.ReadOnce(t.Context())
	f.ReadOnce(t.Context())
	status := f.Statuses()[0]
	require.Error(t, status.Err)
	require.Equal(t, "100", voteAt(f, status.Time.Add(10*time.Second)))
	require.Equal(t, "none", voteAt(f, status.Time.Add(10*time.Second+1)))
}

func TestRunRecoversAndNeitherWaitsForNorPestersASource(t *testing.T) {
	var flaky, limited atomic.Int32
	f := newFeed(t, "min_sources = 1", "interval = '100ms'\ntimeout = '1h'", hang,
		func(w http.ResponseWriter, r *http.Request) {
			limited.Add(1)
			reply(429, "", "Retry-After", "600")(w, r)
		},
		func(w http.ResponseWriter, r *http.Request) {
			if flaky.Add(1) > 2 {
				priced("100")(w, r)
			}
		})
	ctx, stop := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() { f.Run(ctx, log.NewNopLogger()) })
	defer running.Wait()
	defer stop()
	require.Eventually(t, func() bool { return voteAt(f, time.Now()) == "100" && limited.Load() > 0 }, time.Minute, 10*time.Millisecond)
	require.EqualValues(t, 1, limited.Load())
}

func TestPauseGrowsWithFailures(t *testing.T) {
	s := Source{Interval: 2 * time.Second}
	for failures, want := range map[int]time.Duration{0: 2, 1: 2, 2: 4, 4: 16, 5: 30, 1000: 30} {
		require.Equal(t, want*time.Second, s.pause(failures, io.EOF))
	}
	require.Equal(t, time.Hour, s.pause(1, statusError{429, retryAfter("99999999999")}))
	require.Equal(t, time.Hour, s.pause(1, statusError{503, retryAfter("Fri, 01 Jan 2100 00:00:00 GMT")}))
}
