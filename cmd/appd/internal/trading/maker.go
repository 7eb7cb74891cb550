package trading

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/cosmos/cosmos-sdk/client/flags"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/client/maker"
	"github.com/clobchain/clobchain/cmd/appd/internal/grpcaddr"
	"github.com/clobchain/clobchain/internal/human"
)

// makerStopLimit is how long an interrupted maker tries to cancel its quotes.
const makerStopLimit = 15 * time.Second

// MakerCommand returns "appd maker".
func MakerCommand() *cobra.Command {
	var config maker.Config
	cmd := withSubaccount(&cobra.Command{
		Use:   "maker MARKET --size SIZE --from KEY",
		Short: "Keep a grid of quotes on a market",
		Long: "Keep a grid of short-term quotes around a market's oracle price, until interrupted. Then it cancels them.\n" +
			"Give it a subaccount of its own: if it dies, its scheduled cancel removes every order there.",
		Example: "  appd maker BTC-USD --size 0.1 --from alice",
		Args:    cobra.ExactArgs(1),
		RunE: withSession(true, func(s *session, args []string) error {
			config.Market = args[0]
			return runMaker(s, config)
		}),
	})
	f := cmd.Flags()
	f.StringVar(&config.Size, "size", "", "The size of each quote")
	f.String("levels", "5", "The number of quotes on each side")
	f.StringVar(&config.Spread, "spread", maker.DefaultSpread, "The least distance between the best bid and the best ask")
	f.StringVar(&config.Spacing, "spacing", "", "The price step between levels (default: a round number, at most 0.05% of the price)")
	f.StringVar(&config.Price, "price", "", "Quote around this price, and not the oracle's")
	f.StringVar(&config.MaxPosition, "max-position", "", "The largest position, long or short (default: twice the size of one side)")
	f.BoolVar(&config.AllowTaking, "allow-taking", false, "Let quotes trade with orders that they cross (default: post-only)")
	f.String("cancel-after", human.Span(int64(maker.DefaultCancelAfter/time.Second)), "When the chain cancels the subaccount's orders, after the maker's last sign of life")
	f.String(flags.FlagFrom, "", "The key that signs")
	f.String(flagOwner, "", "The subaccount's owner, when --from is one of its trading keys")
	grpcaddr.AddFlags(cmd)
	f.StringP(flags.FlagOutput, "o", flags.OutputFormatText, "text for a status line, or json for a line after each block")
	flags.AddKeyringFlags(f)
	return cmd
}

func runMaker(s *session, config maker.Config) error {
	t := s.flagTerms("size", "levels", "spread", "spacing", "price", "max-position", "cancel-after")
	t.need("size")
	config.Levels = int(read(t, "levels", parseWhole[uint32]))
	config.CancelAfter, config.StopLimit = read(t, "cancel-after", duration(day)), makerStopLimit
	if t.has("levels") && config.Levels == 0 {
		t.fail(errors.New("--levels is 0: give at least 1"))
	}
	if t.err != nil {
		return t.err
	}
	signer, err := client.KeyringSigner(s.sdk.Keyring, s.sdk.FromName)
	if err != nil {
		return err
	}
	return s.untilInterrupted(func(ctx context.Context, node *client.Client) error {
		trader, err := node.NewTrader(ctx, signer, client.TraderOptions{Owner: s.own.Owner, Subaccount: s.own.Number, ChainID: s.sdk.ChainID})
		if err != nil {
			return err
		}
		// Read now, and over gRPC: the status must not wait for a node.
		denoms, err := node.Denoms(ctx)
		if err != nil {
			return err
		}
		s.denoms = func() (client.Denoms, error) { return denoms, nil }
		line := &statusLine{session: s}
		defer line.close()
		config.OnStatus = line.show
		m, err := maker.New(ctx, trader, config)
		if err != nil {
			return err
		}
		line.market = m.Market
		return m.Run(ctx)
	})
}

// untilInterrupted gives work the node's gRPC, which streams need. A second interrupt ends the process at once.
func (s *session) untilInterrupted(work func(context.Context, *client.Client) error) error {
	conn, err := grpcaddr.DialNode(s.cmd)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }()
	ctx, stop := signal.NotifyContext(s.ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	return work(ctx, client.New(conn))
}
