package trading

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

type balanceView struct {
	Denom             string `json:"denom" table:"-"`
	Token             string `json:"token"`
	Total             string `json:"total"`
	Available         string `json:"available"`
	Equity            string `json:"equity"`
	FreeCollateral    string `json:"free_collateral"`
	MaintenanceMargin string `json:"maintenance_margin"`
}

type positionView struct {
	Market            string `json:"market"`
	Size              string `json:"size"`
	EntryPrice        string `json:"entry_price"`
	MarkPrice         string `json:"mark_price"`
	Margin            string `json:"margin"`
	UnrealisedProfit  string `json:"unrealised_profit"`
	UnsettledFunding  string `json:"unsettled_funding" table:"-"`
	MaintenanceMargin string `json:"maintenance_margin" table:"-"`
	LiquidationPrice  string `json:"liquidation_price"`
	BankruptcyPrice   string `json:"bankruptcy_price"`
	Leverage          uint32 `json:"leverage"`
	Mode              string `json:"mode"`
	Liquidatable      bool   `json:"liquidatable" table:"omitempty"`
}

func marginMode(isolated bool) string {
	if isolated {
		return "isolated"
	}
	return "cross"
}

func subaccountCmd() *cobra.Command {
	return withSubaccount(queryCmd("subaccount OWNER [NUMBER]", "Show a subaccount's balances and positions", cobra.RangeArgs(1, 2), showSubaccount))
}

func showSubaccount(s *session, args []string) error {
	id, err := s.numberedSubaccount(args)
	if err != nil {
		return err
	}
	res, err := s.Exchange.Subaccount(s.ctx, &exchange.QuerySubaccountRequest{Owner: id.Owner, SubaccountNumber: id.Number})
	if err != nil {
		return err
	}
	if _, err := s.denoms(); err != nil {
		return err
	}
	view := struct {
		Owner      string         `json:"owner"`
		Number     uint32         `json:"subaccount_number"`
		Balances   []balanceView  `json:"balances"`
		Positions  []positionView `json:"positions"`
		CancelTime string         `json:"cancel_time,omitempty"`
	}{id.Owner, id.Number, s.viewBalances(res), []positionView{}, human.Time(res.Subaccount.CancelTime)}
	for _, p := range res.Positions {
		info, err := s.marketByID(p.MarketId)
		if err != nil {
			return err
		}
		view.Positions = append(view.Positions, s.viewPosition(info, &p))
	}
	return s.print(view, func(w io.Writer) {
		fmt.Fprintln(w, "Subaccount", id.Name())
		table(w, "balances", view.Balances)
		fmt.Fprintln(w)
		table(w, "positions", view.Positions)
		if view.CancelTime != "" {
			fmt.Fprintln(w, "\nAll orders will be cancelled at", view.CancelTime)
		}
	})
}

// viewBalances also lists a denom that is all in margin.
func (s *session) viewBalances(res *exchange.QuerySubaccountResponse) []balanceView {
	standing := map[string]exchange.CollateralInfo{}
	var denoms []string
	for _, c := range res.Collateral {
		standing[c.Denom], denoms = c, append(denoms, c.Denom)
	}
	for _, b := range res.Subaccount.Balances {
		denoms = append(denoms, b.Denom)
	}
	slices.Sort(denoms)
	views := []balanceView{}
	for _, denom := range slices.Compact(denoms) {
		token, c, b := s.token(denom), standing[denom], res.Subaccount.Balance(denom)
		if b == nil {
			b = new(exchange.Balance)
		}
		views = append(views, balanceView{
			denom, token.Symbol, token.Format(b.Total), token.Format(b.Available),
			token.Format(c.Equity), token.Format(c.FreeCollateral), token.Format(c.MaintenanceMargin),
		})
	}
	return views
}

func (s *session) viewPosition(info *exchange.MarketInfo, p *exchange.PositionInfo) positionView {
	m := &info.Market
	// A table shows a price to the subtick, and JSON gives it whole.
	price := func(nanoticks units.Amount) string {
		if subtick := exchange.Nanoticks(1); !s.json && nanoticks.GT(subtick) {
			nanoticks = nanoticks.DivFloor(subtick).Mul(subtick)
		}
		return human.Price(m, nanoticks)
	}
	return positionView{
		Market: m.Ticker, Size: m.FormatQuantums(units.New(p.Quantums)), EntryPrice: price(p.EntryPrice), MarkPrice: price(info.MarkPrice),
		Margin: m.FormatQuote(p.Margin), UnrealisedProfit: m.FormatQuote(p.UnrealisedProfit), UnsettledFunding: m.FormatQuote(p.UnsettledFunding),
		MaintenanceMargin: m.FormatQuote(p.MaintenanceMargin), LiquidationPrice: price(p.LiquidationPrice), BankruptcyPrice: price(p.BankruptcyPrice),
		Leverage: p.Leverage, Mode: marginMode(p.Isolated), Liquidatable: p.Liquidatable,
	}
}
