package streamhub

import (
	"sync"

	"github.com/clobchain/clobchain/stream"
)

// limits counts connections, by their remote address, and subscriptions.
type limits struct {
	config Config

	mu            sync.Mutex
	sockets       int
	connections   map[string]int
	subscriptions int
}

func (l *limits) full() error {
	if l.sockets+len(l.connections) < l.config.MaxConnections {
		return nil
	}
	return stream.ErrLimit.Wrapf("this node serves at most %d stream connections", l.config.MaxConnections)
}

// openSocket counts a WebSocket, which is a connection even while it has no subscription.
func (l *limits) openSocket() (release func(), err error) {
	return l.take(l.full, func(n int) { l.sockets += n })
}

// subscribeSocket counts a subscription of a WebSocket that has some already.
func (l *limits) subscribeSocket(has int) (release func(), err error) {
	return l.take(func() error { return l.room(has) }, func(n int) { l.subscriptions += n })
}

// subscribeCall counts a gRPC call, and its connection with the first.
func (l *limits) subscribeCall(remote string) (release func(), err error) {
	return l.take(func() error {
		if err := l.room(l.connections[remote]); err != nil || l.connections[remote] > 0 {
			return err
		}
		return l.full()
	}, func(n int) {
		l.subscriptions += n
		if l.connections[remote] += n; l.connections[remote] == 0 {
			delete(l.connections, remote)
		}
	})
}

func (l *limits) room(has int) error {
	switch {
	case has >= l.config.MaxSubscriptionsPerConnection:
		return stream.ErrLimit.Wrapf("a connection has at most %d subscriptions", l.config.MaxSubscriptionsPerConnection)
	case l.subscriptions >= l.config.MaxSubscriptions:
		return stream.ErrLimit.Wrapf("this node serves at most %d subscriptions", l.config.MaxSubscriptions)
	}
	return nil
}

func (l *limits) take(check func() error, add func(int)) (release func(), err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if err := check(); err != nil {
		return nil, err
	}
	add(1)
	return func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		add(-1)
	}, nil
}
