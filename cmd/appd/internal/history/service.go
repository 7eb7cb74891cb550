package history

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"cosmossdk.io/log"
	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/cosmos/cosmos-sdk/codec"
	"github.com/cosmos/cosmos-sdk/server/grpc/gogoreflection"
	gateway "github.com/cosmos/gogogateway"
	"github.com/grpc-ecosystem/grpc-gateway/runtime"
	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/cmd/appd/internal/grpcaddr"
	"github.com/clobchain/clobchain/indexer"
)

const (
	flagListenGRPC = "listen-grpc"
	flagListenREST = "listen-rest"

	maxRequestBytes = 16 << 10
	httpTimeLimit   = 30 * time.Second
)

// service is the indexer as a process of its own.
type service struct {
	grpcAddress, restAddress string
	keepDays                 uint32
}

func (s *service) run(cmd *cobra.Command, _ []string) error {
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	url, err := postgresURL(cmd)
	if err != nil {
		return err
	}
	if url == "" {
		return errors.New("name the database with --postgres or $" + envPostgres + ", as in postgres://user@host/database; a node keeps a history in SQLite by itself")
	}
	conn, err := grpcaddr.DialNode(cmd)
	if err != nil {
		return err
	}
	defer conn.Close()
	database := indexer.Database{Postgres: url}
	if err := database.Check(ctx); err != nil {
		return err
	}
	x, err := indexer.New(indexer.Config{Database: database, KeepDays: s.keepDays}, indexer.RemoteFeed(conn))
	if err != nil {
		return err
	}
	defer x.Close()
	return s.serve(ctx, cmd, x, conn.Target())
}

func (s *service) serve(ctx context.Context, cmd *cobra.Command, x *indexer.Indexer, node string) error {
	grpcListener, err := new(net.ListenConfig).Listen(ctx, "tcp", s.grpcAddress)
	if err != nil {
		return fmt.Errorf("--%s: %w", flagListenGRPC, err)
	}
	defer grpcListener.Close()
	restListener, err := new(net.ListenConfig).Listen(ctx, "tcp", s.restAddress)
	if err != nil {
		return fmt.Errorf("--%s: %w", flagListenREST, err)
	}
	defer restListener.Close()

	wire := codec.NewProtoCodec(app.GetEncoding().InterfaceRegistry).GRPCCodec()
	grpcServer := grpc.NewServer(grpc.ForceServerCodec(wire), grpc.MaxRecvMsgSize(maxRequestBytes))
	queriesOf(x).registerGRPC(grpcServer)
	gogoreflection.Register(grpcServer)
	// Replies and errors read as a node's do.
	routes := runtime.NewServeMux(
		runtime.WithMarshalerOption(runtime.MIMEWildcard, &gateway.JSONPb{EmitDefaults: true, OrigName: true}),
		runtime.WithProtoErrorHandler(runtime.DefaultHTTPProtoErrorHandler))
	if err := queriesOf(x).registerRoutes(ctx, routes); err != nil {
		return err
	}
	restServer := &http.Server{Handler: routes, MaxHeaderBytes: maxRequestBytes, ReadTimeout: httpTimeLimit, WriteTimeout: httpTimeLimit}

	cmd.Printf("The indexer is running. Stop it with Ctrl-C.\n  node  %s\n  gRPC  %s\n  REST  %s\n", node, grpcListener.Addr(), restListener.Addr())
	tasks, running := errgroup.WithContext(ctx)
	tasks.Go(func() error { return grpcServer.Serve(grpcListener) })
	tasks.Go(func() error { return restServer.Serve(restListener) })
	x.Run(running, newLogger(cmd))
	grpcServer.Stop()
	_ = restServer.Close()
	if err := tasks.Wait(); ctx.Err() == nil {
		return err
	}
	return nil
}

func newLogger(cmd *cobra.Command) log.Logger {
	if cmd.Flag(flags.FlagLogFormat).Value.String() == flags.OutputFormatJSON {
		return log.NewLogger(cmd.ErrOrStderr(), log.OutputJSONOption())
	}
	return log.NewLogger(cmd.ErrOrStderr(), log.ColorOption(false))
}
