package commands

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/cosmos/cosmos-sdk/server"
	servertypes "github.com/cosmos/cosmos-sdk/server/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/pricefeed"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// feedOption takes the feed from the start command to the app, among the settings. Other commands have none.
const feedOption = "price-feed"

// loadFeed reads oracle.toml, so that a mistake in it is found before the node starts anything.
func loadFeed(serverCtx *server.Context) error {
	config, err := pricefeed.ReadFile(pricefeed.File(serverCtx.Config.RootDir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	serverCtx.Viper.Set(feedOption, pricefeed.New(config))
	return nil
}

func runFeed(ctx context.Context, serverCtx *server.Context) {
	if feed, ok := serverCtx.Viper.Get(feedOption).(*pricefeed.Feed); ok {
		go feed.Run(ctx, serverCtx.Logger.With("module", "price-feed"))
	}
}

func feedPrices(options servertypes.AppOptions) func() []oracle.SymbolPrice {
	if feed, ok := options.Get(feedOption).(*pricefeed.Feed); ok {
		return feed.Prices
	}
	return nil
}

func newPriceFeedCmd() *cobra.Command {
	var offline bool
	cmd := &cobra.Command{
		Use:   "price-feed [FILE]",
		Short: "Read each source in config/oracle.toml once, and show what this validator would vote for",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := pricefeed.File(cmd.Flag(flags.FlagHome).Value.String())
			if len(args) == 1 {
				path = args[0]
			}
			config, err := pricefeed.ReadFile(path)
			switch {
			case errors.Is(err, fs.ErrNotExist):
				return fmt.Errorf(`there is no %s: name a file of sources, give --home, or make a home with "appd init NAME"`, path)
			case err != nil:
				return err
			case len(config.Sources) == 0:
				return fmt.Errorf("%s has no [[source]], so this node votes for no price: add one, as the comments in a new home's file show", path)
			case offline:
				return printSources(cmd.OutOrStdout(), config)
			}
			return trySources(cmd.Context(), cmd.OutOrStdout(), config)
		},
	}
	cmd.Flags().BoolVar(&offline, "offline", false, "Show the settings as they are read, and make no request")
	return cmd
}

func printSources(out io.Writer, config pricefeed.Config) error {
	table := fmt.Sprintf("max_age %s, max_deviation %s, min_sources %d\n\nSOURCE\tSYMBOL\tHOST\tPATH\tTIME PATH\tINTERVAL\tTIMEOUT\n",
		config.MaxAge, config.MaxDeviation.Percent(), config.MinSources)
	for i, s := range config.Sources {
		table += fmt.Sprintf("%d\t%s\t%s\t%s\t%s\t%s\t%s\n", i+1, s.Symbol, s.URL.Host, s.Path, s.TimePath, s.Interval, s.Timeout)
	}
	return printAligned(out, table)
}

// trySources fails if a symbol would get no vote.
func trySources(ctx context.Context, out io.Writer, config pricefeed.Config) error {
	feed := pricefeed.New(config)
	feed.ReadOnce(ctx)
	vote, table := feed.Prices(), "SOURCE\tSYMBOL\tHOST\tPRICE\n"
	var missing []string
	for i, status := range feed.Statuses() {
		s, result := config.Sources[i], fmt.Sprint("none: ", status.Err)
		if status.Err == nil {
			result = oracle.FormatPrice(status.Price)
		}
		table += fmt.Sprintf("%d\t%s\t%s\t%s\n", i+1, s.Symbol, s.URL.Host, result)
		if !slices.Contains(missing, s.Symbol) && !slices.ContainsFunc(vote, func(p oracle.SymbolPrice) bool { return p.Symbol == s.Symbol }) {
			missing = append(missing, s.Symbol)
		}
	}
	for _, p := range vote {
		table += fmt.Sprintf("vote\t%s\t\t%s\n", p.Symbol, oracle.FormatPrice(p.Price))
	}
	if err := printAligned(out, table); err != nil || len(missing) == 0 {
		return err
	}
	return fmt.Errorf("no vote for %s: too few sources gave a fresh price within %s of their median", strings.Join(missing, ", "), config.MaxDeviation.Percent())
}

func printAligned(out io.Writer, table string) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	_, err := io.WriteString(w, table)
	return errors.Join(err, w.Flush())
}
