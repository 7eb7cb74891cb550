package trading

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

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
	// A node from before the upgrade v2 does not give these.
	InitialMargin string `json:"initial_margin,omitempty" table:"omitempty"`
	Withdrawable  string `json:"withdrawable,omitempty" table:"omitempty"`
	OrderPower    string `json:"order_power,omitempty" table:"omitempty"`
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
	CloseOutPrice     string `json:"close_out_price" table:"omitempty"`
	BankruptcyPrice   string `json:"bankruptcy_price"`
	Leverage          uint32 `json:"leverage"`
	Mode              string `json:"mode"`
	Liquidatable      bool   `json:"liquidatable" table:"omitempty"`
	// DeleveragingPlace counts from 1, which is deleveraged first, among the DeleveragingQueue positions of its side.
	DeleveragingPlace *uint64 `json:"deleveraging_place,omitempty" table:"omitempty"`
	DeleveragingQueue *uint64 `json:"deleveraging_queue,omitempty" table:"-"`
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
	params, err := s.Exchange.Params(s.ctx, &exchange.QueryParamsRequest{})
	if err != nil {
		return err
	}
	upgraded := params.Params.Clearing != nil
	view := struct {
		Owner      string         `json:"owner"`
		Number     uint32         `json:"subaccount_number"`
		Balances   []balanceView  `json:"balances"`
		Positions  []positionView `json:"positions"`
		CancelTime string         `json:"cancel_time,omitempty"`
	}{id.Owner, id.Number, s.viewBalances(res, upgraded), []positionView{}, human.Time(res.Subaccount.CancelTime)}
	for _, p := range res.Positions {
		info, err := s.marketByID(p.MarketId)
		if err != nil {
			return err
		}
		position := s.viewPosition(info, &p)
		if position.DeleveragingPlace, position.DeleveragingQueue, err = s.deleveragingPlace(id, &info.Market); err != nil {
			return err
		}
		view.Positions = append(view.Positions, position)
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

// deleveragingPlace returns nil where there is no queue to tell of: on terms with no close-outs, on a node that has no
// terms, at an earlier height, or for a position that has just closed.
func (s *session) deleveragingPlace(id exchange.SubaccountId, m *exchange.Market) (place, positions *uint64, err error) {
	if m.RiskTerms == nil || !m.RiskTerms.ClosesOut() || s.sdk.Height != 0 {
		return nil, nil, nil
	}
	res, err := s.Clearing.DeleveragingPlace(s.ctx, &exchange.QueryDeleveragingPlaceRequest{Owner: id.Owner, SubaccountNumber: id.Number, MarketId: m.Id})
	switch code := status.Code(err); {
	case err == nil:
		return &res.Place, &res.Positions, nil
	case code == codes.NotFound || code == codes.FailedPrecondition || code == codes.Unimplemented:
		return nil, nil, nil
	}
	return nil, nil, err
}

// viewBalances also lists a denom that is all in margin.
func (s *session) viewBalances(res *exchange.QuerySubaccountResponse, upgraded bool) []balanceView {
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
		view := balanceView{
			Denom: denom, Token: token.Symbol, Total: token.Format(b.Total), Available: token.Format(b.Available),
			Equity: token.Format(c.Equity), FreeCollateral: token.Format(c.FreeCollateral), MaintenanceMargin: token.Format(c.MaintenanceMargin),
		}
		if upgraded {
			view.InitialMargin, view.Withdrawable, view.OrderPower = token.Format(c.InitialMargin), token.Format(c.Withdrawable), token.Format(c.OrderPower)
		}
		views = append(views, view)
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
		CloseOutPrice: price(p.CloseOutPrice), Leverage: p.Leverage, Mode: marginMode(p.Isolated), Liquidatable: p.Liquidatable,
	}
}
