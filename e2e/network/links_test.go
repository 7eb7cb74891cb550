package network_test

import (
	"io"
	"net"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

// link relays one node's connections to another, and can be cut.
type link struct {
	from, to int

	mu    sync.Mutex
	isCut bool
	conns []net.Conn
}

// relay has the nodes reach each other only through links.
func (nodes network) relay(t *testing.T) (links []*link) {
	t.Helper()
	for from, m := range nodes {
		var peers []string
		for to, other := range nodes {
			if to == from {
				continue
			}
			listener, err := net.Listen("tcp", "127.0.0.1:0")
			require.NoError(t, err)
			l := &link{from: from, to: to}
			t.Cleanup(func() { _ = listener.Close(); l.setCut(true) })
			go l.serve(listener, other.P2P)
			links, peers = append(links, l), append(peers, strings.Replace(other.Peer(), other.P2P, listener.Addr().String(), 1))
		}
		m.Configure("config.toml", map[string]any{"p2p.persistent_peers": strings.Join(peers, ",")})
	}
	return links
}

// partition parts the nodes before an index from the rest. With 0, all are joined again.
func partition(links []*link, index int) {
	for _, l := range links {
		l.setCut((l.from < index) != (l.to < index))
	}
}

func (l *link) serve(listener net.Listener, target string) {
	for {
		in, err := listener.Accept()
		if err != nil {
			return
		}
		out, err := net.Dial("tcp", target)
		if err != nil {
			_ = in.Close()
			continue
		}
		l.mu.Lock()
		l.conns = append(l.conns, in, out)
		l.dropIfCut()
		l.mu.Unlock()
		go pipe(in, out)
		go pipe(out, in)
	}
}

func pipe(to, from net.Conn) {
	_, _ = io.Copy(to, from)
	_ = to.Close()
}

func (l *link) setCut(cut bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.isCut = cut
	l.dropIfCut()
}

func (l *link) dropIfCut() {
	if l.isCut {
		for _, conn := range l.conns {
			_ = conn.Close()
		}
		l.conns = nil
	}
}
