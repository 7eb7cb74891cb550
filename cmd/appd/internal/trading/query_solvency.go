package trading

import (
	"cmp"
	"fmt"
	"io"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func liquidatableCmd() *cobra.Command {
	return queryCmd("liquidatable", "List the positions that can be liquidated now", cobra.NoArgs, func(s *session, _ []string) error {
		type row struct {
			Owner             string `json:"owner"`
			Number            uint32 `json:"subaccount_number"`
			Market            string `json:"market"`
			Size              string `json:"size"`
			Equity            string `json:"equity"`
			MaintenanceMargin string `json:"maintenance_margin"`
			Mode              string `json:"mode"`
		}
		rows, err := client.AllPages(func(page *query.PageRequest) (rows []row, _ *query.PageResponse, _ error) {
			res, err := s.Exchange.Liquidatable(s.ctx, &exchange.QueryLiquidatableRequest{Pagination: page})
			if err != nil {
				return nil, nil, err
			}
			for _, p := range res.Positions {
				info, err := s.marketByID(p.MarketId)
				if err != nil {
					return nil, nil, err
				}
				m := &info.Market
				rows = append(rows, row{
					p.Subaccount.Owner, p.Subaccount.Number, m.Ticker, m.FormatQuantums(units.New(p.Quantums)),
					m.FormatQuote(p.Equity), m.FormatQuote(p.MaintenanceMargin), marginMode(p.Isolated),
				})
			}
			return rows, res.Pagination, nil
		})
		if err != nil {
			return err
		}
		return printList(s, "positions", rows)
	})
}

func claimsCmd() *cobra.Command {
	return queryCmd("claims MARKET", "List the payouts that wait for a market's cash, in the order of payment", cobra.ExactArgs(1), func(s *session, args []string) error {
		info, err := s.market(args[0])
		if err != nil {
			return err
		}
		type row struct {
			ID     uint64 `json:"id,string"`
			Owner  string `json:"owner"`
			Number uint32 `json:"subaccount_number"`
			Amount string `json:"amount"`
		}
		rows, err := client.AllPages(func(page *query.PageRequest) (rows []row, _ *query.PageResponse, _ error) {
			res, err := s.Exchange.Claims(s.ctx, &exchange.QueryClaimsRequest{MarketId: info.Market.Id, Pagination: page})
			if err != nil {
				return nil, nil, err
			}
			for _, c := range res.Claims {
				rows = append(rows, row{c.Id, cmp.Or(c.Subaccount.Owner, "insurance fund"), c.Subaccount.Number, info.Market.FormatQuote(c.Amount)})
			}
			return rows, res.Pagination, nil
		})
		if err != nil {
			return err
		}
		return printList(s, "claims", rows)
	})
}

func feesCmd() *cobra.Command {
	return queryCmd("fees", "Show the trading fees that have not been paid out", cobra.NoArgs, func(s *session, _ []string) error {
		fees, err := client.AllPages(func(page *query.PageRequest) ([]sdk.Coin, *query.PageResponse, error) {
			res, err := s.Exchange.Fees(s.ctx, &exchange.QueryFeesRequest{Pagination: page})
			if err != nil {
				return nil, nil, err
			}
			return res.Fees, res.Pagination, nil
		})
		if err != nil {
			return err
		}
		return s.printCoins("fees", fees)
	})
}

func shortagesCmd() *cobra.Command {
	return queryCmd("shortages", "Show what each token's pool is short of, which its fees pay first", cobra.NoArgs, func(s *session, _ []string) error {
		shortages, err := client.AllPages(func(page *query.PageRequest) ([]sdk.Coin, *query.PageResponse, error) {
			res, err := s.Clearing.Shortages(s.ctx, &exchange.QueryShortagesRequest{Pagination: page})
			if err != nil {
				return nil, nil, err
			}
			return res.Shortages, res.Pagination, nil
		})
		if err != nil {
			return err
		}
		return s.printCoins("shortages", shortages)
	})
}

func (s *session) printCoins(name string, coins []sdk.Coin) error {
	type row struct {
		Denom  string `json:"denom" table:"-"`
		Token  string `json:"token"`
		Amount string `json:"amount"`
	}
	var rows []row
	for _, coin := range coins {
		rows = append(rows, row{coin.Denom, s.token(coin.Denom).Symbol, s.amountOf(coin)})
	}
	return printList(s, name, rows)
}

func invariantsCmd() *cobra.Command {
	return queryCmd("invariants", "Check that the node's state adds up, and fail if it does not", cobra.NoArgs, func(s *session, _ []string) error {
		res, err := s.Exchange.Invariants(s.ctx, &exchange.QueryInvariantsRequest{})
		if err != nil {
			return err
		}
		type row struct {
			Name    string `json:"name"`
			Holds   bool   `json:"holds"`
			Failure string `json:"failure,omitempty" table:"omitempty"`
		}
		rows, failed := []row{}, 0
		for _, r := range res.Results {
			if rows = append(rows, row{r.Name, r.Failure == "", r.Failure}); r.Failure != "" {
				failed++
			}
		}
		err = s.print(map[string]any{"height": res.Height, "ok": failed == 0, "invariants": rows}, func(w io.Writer) { table(w, "invariants", rows) })
		if failed > 0 {
			return fmt.Errorf("%d of %d invariants fail at height %d", failed, len(rows), res.Height)
		}
		return err
	})
}
