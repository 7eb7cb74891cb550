package trading

import (
	"errors"
	"fmt"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/human"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

const (
	flagFund         = "fund"
	flagIsolatedOnly = "isolated-only"
)

func launchSpotCmd() *cobra.Command {
	return launchCmd("launch-spot", "a spot market", exchange.MARKET_KIND_SPOT)
}

func launchPerpetualCmd() *cobra.Command {
	return launchCmd("launch-perpetual", "a perpetual", exchange.MARKET_KIND_PERPETUAL)
}

func launchFutureCmd() *cobra.Command {
	return launchCmd("launch-future", "an expiry future", exchange.MARKET_KIND_EXPIRY_FUTURE)
}

func launchCmd(name, what string, kind exchange.MarketKind) *cobra.Command {
	cmd := withPropose(txCmd(name+" TICKER --tick TICK --step STEP", "Launch "+what+" for the listing fee, or propose one", cobra.ExactArgs(1),
		func(s *session, args []string) error { return s.launch(kind, args[0]) }))
	addMarketFlags(cmd, kind != exchange.MARKET_KIND_SPOT)
	f := cmd.Flags()
	f.String(flagQuote, "", "The token of prices, fees and margin (default: from the ticker, where USD stands for USDC)")
	f.String(flagOracleType, "", "feeder (the default) or validator")
	f.String(flagOracleScale, "", "The market's price is the oracle's times this power of ten")
	if kind == exchange.MARKET_KIND_SPOT {
		f.String(flagBase, "", "The token that is bought and sold (default: from the ticker)")
		f.String(flagOracle, "", "The oracle's symbols, such as ETH/USD, which conditional orders need")
		return cmd
	}
	f.String(flagOracle, "", "The oracle's symbols, such as SOL/USD (default: from the ticker)")
	f.String(flagFund, "", "Create the market's insurance fund too, with this first deposit from the bank, such as 1000usdc")
	f.Bool(flagIsolatedOnly, false, "Take no cross positions, as an instant launch never does")
	if kind == exchange.MARKET_KIND_EXPIRY_FUTURE {
		f.String(flagExpiry, "", "When it settles: a time, such as 2031-03-28T08:00:00Z, or a span from now, such as 30d")
	}
	return cmd
}

type launchReport struct {
	plainReport
	Market     *marketView `json:"market,omitempty"`
	ListingFee string      `json:"listing_fee,omitempty"`
}

func (s *session) launch(kind exchange.MarketKind, ticker string) error {
	l, err := s.readLaunch(kind, ticker)
	if err != nil {
		return err
	}
	if err := l.Validate(); err != nil {
		return err
	}
	res, err := s.Exchange.Params(s.ctx, &exchange.QueryParamsRequest{})
	if err != nil {
		return err
	}
	// Worked out here too, so that terms that cannot be exact are refused before a vote and not after it.
	m, err := l.Terms(1, &res.Params, chain.StakingDenom, func(denom string) uint32 { return uint32(s.token(denom).Decimals) })
	if err != nil {
		return err
	}
	what, fund := s.describeLaunch(&m), s.flagTerms(flagFund)
	if l.Risk != nil {
		what += ", " + s.flagTerms(riskFlags...).describe(riskFlags...)
	}
	switch {
	case !l.Instant && fund.has(flagFund):
		return errors.New(`--fund does not go with --propose: use "appd tx insurance create-fund" before the vote ends`)
	case !l.Instant:
		l.Sender = authority()
		return s.propose(what, l.Msg())
	case l.Fees != nil:
		return errors.New("an instant launch takes the default fees: add --propose to ask for others")
	}
	var msgs []sdk.Msg
	if deposit := read(fund, flagFund, named(s.coin)); fund.err != nil {
		return fund.err
	} else if fund.has(flagFund) {
		msgs = append(msgs, &insurance.MsgCreateFund{Sender: s.signer, Ticker: l.Ticker, Amount: deposit})
	}
	r := &launchReport{plainReport: asking("%s", what)}
	return s.send(r, func(*client.Result) error {
		info, err := s.market(l.Ticker)
		if err != nil {
			return err
		}
		view := viewMarket(info)
		r.Market, r.ListingFee = &view, s.formatCoin(res.Params.ListingFee(kind))
		r.Message += fmt.Sprintf(": launched as market %d, for a listing fee of %s", view.ID, r.ListingFee)
		return nil
	}, append(msgs, l.Msg())...)
}

func (s *session) describeLaunch(m *exchange.Market) string {
	quote := s.token(m.QuoteDenom).Symbol
	kind := "a perpetual in " + quote
	switch {
	case m.IsSpot():
		kind = s.token(m.BaseDenom).Symbol + " against " + quote
	case m.ExpiryTime != 0:
		kind = "a future in " + quote + " that expires at " + human.Time(m.ExpiryTime)
	}
	text := fmt.Sprintf("Launch %s, %s, with tick %s, step %s", m.Ticker, kind, m.FormatPrice(m.TickSubticks), m.FormatSize(m.StepQuantums))
	if m.Oracle != nil {
		text += ", oracle " + m.Oracle.Base + "/" + m.Oracle.Quote
	}
	return text
}

func pendingLaunchesCmd() *cobra.Command {
	return queryCmd("pending-launches", "List the tickers and pairs that open proposals would launch", cobra.NoArgs, func(s *session, _ []string) error {
		type row struct {
			Name       string `json:"name"`
			ProposalID uint64 `json:"proposal_id"`
		}
		rows, err := client.AllPages(func(page *query.PageRequest) (rows []row, _ *query.PageResponse, _ error) {
			res, err := s.Exchange.PendingLaunches(s.ctx, &exchange.QueryPendingLaunchesRequest{Pagination: page})
			if err != nil {
				return nil, nil, err
			}
			for _, launch := range res.Launches {
				rows = append(rows, row{launch.Name, launch.ProposalId})
			}
			return rows, res.Pagination, nil
		})
		if err != nil {
			return err
		}
		return printList(s, "pending_launches", rows)
	})
}
