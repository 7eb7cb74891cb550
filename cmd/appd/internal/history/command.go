package history

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/cmd/appd/internal/grpcaddr"
	"github.com/clobchain/clobchain/indexer"
	"github.com/clobchain/clobchain/internal/nodeconfig"
)

const (
	flagPostgres = "postgres"
	envPostgres  = "APPD_POSTGRES"
)

// Command returns "appd indexer".
func Command() *cobra.Command {
	var s service
	cmd := &cobra.Command{
		Use:   "indexer",
		Short: "Keep a node's history in PostgreSQL, and serve it",
		Long: "Keep a node's history in PostgreSQL, and serve it over gRPC and REST. A node keeps its own in SQLite without this.\n" +
			"The subcommands mend either: the one at --postgres, or else that of the node in --home.",
		Example: "appd indexer --postgres postgres://clobchain@localhost/history --grpc-addr localhost:9090 --grpc-insecure",
		Args:    cobra.NoArgs,
		RunE:    s.run,
	}
	cmd.PersistentFlags().String(flagPostgres, "", "The database's URL (default $"+envPostgres+")")
	f := cmd.Flags()
	grpcaddr.AddFlags(cmd)
	f.StringVar(&s.grpcAddress, flagListenGRPC, "127.0.0.1:9190", "Where to serve gRPC")
	f.StringVar(&s.restAddress, flagListenREST, "127.0.0.1:1417", "Where to serve REST")
	f.Uint32Var(&s.keepDays, "keep-days", nodeconfig.DefaultKeepDays, "How many days of rows are kept; 0 keeps all")
	cmd.AddCommand(&cobra.Command{
		Use:   "rewind HEIGHT",
		Short: "Delete the history after a block, so that it is indexed again; 0 empties it",
		Args:  cobra.ExactArgs(1),
		RunE:  rewind,
	}, &cobra.Command{
		Use:   "skip-gap",
		Short: "Let the history go on without the blocks that the node no longer has",
		Args:  cobra.NoArgs,
		RunE:  skipGap,
	})
	return cmd
}

func postgresURL(cmd *cobra.Command) (string, error) {
	f := cmd.Flag(flagPostgres)
	// An empty shell variable must not turn a command on another database.
	if f.Changed && f.Value.String() == "" {
		return "", errors.New("--postgres is empty")
	}
	return cmp.Or(f.Value.String(), os.Getenv(envPostgres)), nil
}

// existing returns the history that a subcommand works on, and what to call it.
func existing(cmd *cobra.Command) (d indexer.Database, name string, err error) {
	if d.Postgres, err = postgresURL(cmd); err != nil || d.Postgres != "" {
		return d, "PostgreSQL", err
	}
	d.SQLite = nodeconfig.HistoryFile(cmd.Flag(flags.FlagHome).Value.String())
	if _, err := os.Stat(d.SQLite); err != nil {
		return d, "", fmt.Errorf("give the --home of a node that keeps a history, or --postgres: %w", err)
	}
	return d, d.SQLite, nil
}

func rewind(cmd *cobra.Command, args []string) error {
	height, err := strconv.ParseUint(args[0], 10, 63)
	if err != nil {
		return fmt.Errorf("the height is %.40q: give the last block to keep, or 0 to empty the history", args[0])
	}
	database, name, err := existing(cmd)
	if err != nil {
		return err
	}
	if err := database.Rewind(cmd.Context(), int64(height)); err != nil {
		return err
	}
	cmd.Printf("Deleted all after block %d from the history in %s. The indexer goes on from there.\n", height, name)
	return nil
}

func skipGap(cmd *cobra.Command, _ []string) error {
	database, name, err := existing(cmd)
	if err != nil {
		return err
	}
	if err := database.SkipGap(cmd.Context()); err != nil {
		return err
	}
	cmd.Printf("The history in %s goes on at the next block that the node has. \"appd query history status\" lists its gaps.\n", name)
	return nil
}
