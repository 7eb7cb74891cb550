package client

import (
	"context"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

const (
	// defaultWait bounds a call whose context has no deadline.
	defaultWait = 90 * time.Second
	// attemptLimit is how long a request may go unanswered before it is sent again.
	attemptLimit = 5 * time.Second
	retryPause   = 100 * time.Millisecond
)

func bounded(ctx context.Context) (context.Context, context.CancelFunc) {
	if _, ok := ctx.Deadline(); ok {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, defaultWait)
}

// linkFailed reports whether an error says nothing of the request, only of the way to the node.
func linkFailed(err error) bool {
	code := status.Code(err)
	return code == codes.Unavailable || code == codes.DeadlineExceeded
}

// retry repeats a call that does no harm twice, until the node answers or ctx ends.
func retry[T any](ctx context.Context, call func(context.Context) (T, error)) (T, error) {
	ctx, cancel := bounded(ctx)
	defer cancel()
	for {
		value, err := attempt(ctx, call)
		if !linkFailed(err) || !pause(ctx, retryPause) {
			return value, err
		}
	}
}

func attempt[T any](ctx context.Context, call func(context.Context) (T, error)) (T, error) {
	ctx, cancel := context.WithTimeout(ctx, attemptLimit)
	defer cancel()
	return call(ctx)
}

// pause reports false if ctx has ended.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return ctx.Err() == nil
	}
}
