package node

import (
	"errors"
	"io"
	"net"
	"sync"
	"time"

	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/client"
)

// Message is one that passes through a Proxy.
type Message struct {
	// Method is the call's full name, such as "/cosmos.tx.v1beta1.Service/BroadcastTx".
	Method string
	// Request is the call's. Reply is nil while the message is the request itself.
	Request, Reply []byte
}

// Fate is what a Proxy does with a message. The zero value passes it on.
type Fate struct {
	Delay time.Duration
	// Drop loses the message, and fails its call as a broken link does.
	Drop bool
	// Twice repeats a stream's reply.
	Twice bool
}

// Proxy stands between clients and a node's gRPC on loopback, and loses, delays or repeats what it is told to.
type Proxy struct {
	// Address is host:port.
	Address string

	node *grpc.ClientConn

	mu    sync.Mutex
	rule  func(Message) Fate
	cut   bool
	conns []net.Conn
}

// Proxy starts one that passes everything on. It outlives restarts of the node, and stops with the test.
func (n *Node) Proxy() *Proxy {
	n.t.Helper()
	listener, err := new(net.ListenConfig).Listen(n.t.Context(), "tcp", "127.0.0.1:0")
	require.NoError(n.t, err)
	p := &Proxy{Address: listener.Addr().String()}
	p.node, err = client.Dial(n.GRPC, grpc.WithDefaultCallOptions(grpc.ForceCodec(rawCodec{})))
	require.NoError(n.t, err)
	server := grpc.NewServer(grpc.ForceServerCodec(rawCodec{}), grpc.UnknownServiceHandler(p.forward))
	go func() { _ = server.Serve(proxyListener{listener, p}) }()
	n.t.Cleanup(func() {
		server.Stop()
		_ = p.node.Close()
	})
	return p
}

// SetRule says what becomes of each message from now on. The rule is called for one message at a time.
func (p *Proxy) SetRule(rule func(Message) Fate) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.rule = rule
}

// Cut closes every connection, and each new one until Restore.
func (p *Proxy) Cut() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, conn := range p.conns {
		_ = conn.Close()
	}
	p.cut, p.conns = true, nil
}

// Restore undoes Cut.
func (p *Proxy) Restore() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.cut = false
}

var errDropped = status.Error(codes.Unavailable, "the proxy dropped a message")

func (p *Proxy) pass(m Message, send func(any) error, message *[]byte) error {
	var fate Fate
	p.mu.Lock()
	if p.rule != nil {
		fate = p.rule(m)
	}
	p.mu.Unlock()
	if time.Sleep(fate.Delay); fate.Drop {
		return errDropped
	}
	if err := send(message); err != nil || !fate.Twice {
		return err
	}
	return send(message)
}

// forward relies on each of a node's calls having one request.
func (p *Proxy) forward(_ any, down grpc.ServerStream) error {
	var m Message
	m.Method, _ = grpc.MethodFromServerStream(down)
	if err := down.RecvMsg(&m.Request); err != nil {
		return err
	}
	up, err := p.node.NewStream(down.Context(), &grpc.StreamDesc{ServerStreams: true}, m.Method)
	if err != nil {
		return err
	}
	if err := p.pass(m, up.SendMsg, &m.Request); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	for {
		if err := up.RecvMsg(&m.Reply); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := p.pass(m, down.SendMsg, &m.Reply); err != nil {
			return err
		}
	}
}

type proxyListener struct {
	net.Listener
	proxy *Proxy
}

func (l proxyListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	l.proxy.mu.Lock()
	defer l.proxy.mu.Unlock()
	if l.proxy.conns = append(l.proxy.conns, conn); l.proxy.cut {
		_ = conn.Close()
	}
	return conn, nil
}

// rawCodec passes messages on as bytes.
type rawCodec struct{}

func (rawCodec) Name() string                  { return "proto" }
func (rawCodec) Marshal(v any) ([]byte, error) { return *v.(*[]byte), nil }

func (rawCodec) Unmarshal(data []byte, v any) error {
	*v.(*[]byte) = append([]byte{}, data...)
	return nil
}
