// Package grpcaddr connects to a gRPC address that a person gave.
package grpcaddr

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/status"

	"github.com/clobchain/clobchain/client"
)

// tlsScheme starts an address that is reached over TLS.
const tlsScheme = "https://"

// Dial takes host:port, or https://host:port for TLS. Errors call the other end by its name, such as "node".
func Dial(name, address string) (*grpc.ClientConn, error) {
	target, secure := strings.CutPrefix(strings.TrimSpace(address), tlsScheme)
	target = strings.TrimPrefix(strings.TrimPrefix(target, "tcp://"), "http://")
	_, port, _ := net.SplitHostPort(target)
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return nil, fmt.Errorf("the %s's gRPC address is %.100q: give host:port, or %shost:port for TLS", name, address, tlsScheme)
	}
	options := []grpc.DialOption{
		grpc.WithUnaryInterceptor(func(ctx context.Context, method string, req, res any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, options ...grpc.CallOption) error {
			err := invoke(ctx, method, req, res, conn, options...)
			switch s := status.Convert(err); {
			case strings.Contains(s.Message(), "does not look like a TLS handshake"):
				return status.Errorf(codes.FailedPrecondition, "the %s at %s has no TLS: leave out %s, and with --grpc-addr give --grpc-insecure", name, target, tlsScheme)
			case errors.Is(err, client.ErrNoNode):
				return status.Errorf(codes.Unavailable, "no %s answers gRPC at %s", name, address)
			case s.Code() == codes.Unimplemented && strings.HasSuffix(s.Message(), ".ClearingQuery"):
				return status.Errorf(codes.Unimplemented, "the %s at %s runs an appd from before the upgrade v2, which has no such list", name, address)
			case s.Code() == codes.Unimplemented && strings.HasPrefix(s.Message(), "unknown service"):
				return status.Errorf(codes.Unimplemented, "what answers at %s is no Clobchain %s: %s", address, name, s.Message())
			}
			return err
		}),
	}
	if secure {
		options = append(options, grpc.WithTransportCredentials(credentials.NewTLS(nil)))
	}
	return client.Dial(target, options...)
}
