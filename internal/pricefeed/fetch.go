package pricefeed

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"time"
)

const (
	maxReplyBytes = 1 << 20
	maxRetryAfter = time.Hour
)

// A validator asks only the addresses that its operator wrote down, so redirects are not followed.
var httpClient = &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}

// statusError is a reply other than 200.
type statusError struct {
	code       int
	retryAfter time.Duration
}

func (e statusError) Error() string {
	return fmt.Sprintf("the reply is %d %s", e.code, http.StatusText(e.code))
}

// fetch reads the source once, and refuses a price that is already older than maxAge.
func (s *Source) fetch(ctx context.Context, maxAge time.Duration) (Reading, error) {
	ctx, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()
	asked := time.Now()
	body, header, err := s.get(ctx)
	if errors.Is(err, context.DeadlineExceeded) {
		return Reading{}, fmt.Errorf("no reply within %s", s.Timeout)
	} else if err != nil {
		return Reading{}, err
	}
	r, err := s.parse(body, asked.Add(-seconds(header.Get("Age"))))
	if err != nil {
		return Reading{}, err
	}
	now := time.Now()
	age := now.Sub(r.Time)
	if age > maxAge {
		return Reading{}, fmt.Errorf("the price is %s old, and max_age is %s", age.Round(time.Second), maxAge)
	} else if age < -maxAge {
		return Reading{}, fmt.Errorf("the price's time is %s ahead of this machine's clock", age.Abs().Round(time.Second))
	}
	r.Time = now.Add(-max(age, 0)) // from here on it ages by the monotonic clock
	return r, nil
}

func (s *Source) get(ctx context.Context) ([]byte, http.Header, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, s.URL.String(), nil)
	if err != nil {
		return nil, nil, withoutURL(err)
	}
	req.Header.Set("Accept", "application/json")
	req.Header.Set("User-Agent", "clobchain-price-feed")
	res, err := httpClient.Do(req)
	if err != nil {
		return nil, nil, withoutURL(err)
	}
	defer func() { _ = res.Body.Close() }()
	if res.StatusCode != http.StatusOK {
		return nil, nil, statusError{res.StatusCode, retryAfter(res.Header.Get("Retry-After"))}
	}
	body, err := readAtMost(res.Body, maxReplyBytes)
	if err != nil {
		return nil, nil, fmt.Errorf("read the reply: %w", err)
	}
	return body, res.Header, nil
}

// withoutURL keeps a key in the address out of the log.
func withoutURL(err error) error {
	if named, ok := errors.AsType[*url.Error](err); ok {
		return named.Err
	}
	return err
}

func retryAfter(header string) time.Duration {
	wait := seconds(header)
	if at, err := http.ParseTime(header); err == nil {
		wait = time.Until(at)
	}
	return min(wait, maxRetryAfter)
}

// seconds reads a header that holds a whole number of them, and gives 0 for any other.
func seconds(header string) time.Duration {
	n, _ := strconv.ParseUint(header, 10, 32)
	return time.Duration(n) * time.Second
}
