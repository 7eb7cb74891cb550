package trading

import (
	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/spf13/cobra"

	history "github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

type pastLiquidationView struct {
	pastView
	Size             string `json:"size"`
	Payout           string `json:"payout"`
	LiquidatorReward string `json:"liquidator_reward"`
	FundReward       string `json:"fund_reward"`
	TraderPaid       string `json:"trader_paid"`
	FundPaid         string `json:"fund_paid"`
	Deficit          string `json:"deficit"`
	Liquidator       string `json:"liquidator" table:"omitempty"`
	// A block from before the upgrade v2 does not give these.
	Side        string `json:"side,omitempty" table:"omitempty"`
	Price       string `json:"price,omitempty" table:"omitempty"`
	Value       string `json:"value,omitempty" table:"-"`
	MarkPrice   string `json:"mark_price,omitempty" table:"omitempty"`
	Fee         string `json:"fee,omitempty" table:"omitempty"`
	CloseOut    *bool  `json:"close_out,omitempty" table:"omitempty"`
	Deleveraged string `json:"deleveraged,omitempty" table:"omitempty"`
}

func liquidationsCmd() *cobra.Command {
	return withOnlyMarket(listCmd("liquidations OWNER", "List a subaccount's liquidations and close-outs", func(h historySession, req *history.QuerySubaccountHistoryRequest) error {
		return printPages(h, "liquidations", req, func() ([]history.Liquidation, *query.PageResponse, error) {
			res, err := h.history.Liquidations(h.ctx, req)
			if err != nil {
				return nil, nil, err
			}
			return res.Liquidations, res.Pagination, nil
		}, func(l *history.Liquidation) (pastLiquidationView, error) {
			at, m, err := h.past(l.Height, l.Time, l.Liquidation.MarketId)
			if err != nil {
				return pastLiquidationView{}, err
			}
			return viewLiquidation(at, m, l), nil
		})
	}))
}

func viewLiquidation(at pastView, m *exchange.Market, l *history.Liquidation) pastLiquidationView {
	e := &l.Liquidation
	v := pastLiquidationView{
		pastView: at, Size: m.FormatSize(e.Quantums), Payout: m.FormatQuote(e.Payout), Liquidator: e.Liquidator,
		LiquidatorReward: m.FormatQuote(e.LiquidatorReward), FundReward: m.FormatQuote(e.FundReward),
		TraderPaid: m.FormatQuote(e.TraderPaid), FundPaid: m.FormatQuote(e.FundPaid), Deficit: m.FormatQuote(e.Deficit),
	}
	if l.Priced {
		v.Side, v.Price, v.Value, v.MarkPrice = human.Side(e.Side), m.FormatAverage(e.Value, e.Quantums), m.FormatQuote(e.Value), m.FormatNanoticks(e.MarkPrice)
		v.Fee, v.CloseOut, v.Deleveraged = m.FormatQuote(liquidationFee(e)), &e.CloseOut, m.FormatSize(e.DeleveragedQuantums)
	}
	return v
}

// liquidationFee is all that a liquidation took from the trader.
func liquidationFee(e *exchange.EventLiquidation) units.Amount {
	return e.LiquidatorReward.Add(e.FundReward)
}

type pastDeleveragingView struct {
	Time   string `json:"time"`
	Height int64  `json:"height" table:"-"`
	human.Deleveraging
	Token string `json:"token"`
}

func deleveragingsCmd() *cobra.Command {
	const short = "List what close-outs closed of a subaccount's positions without a fill, and what that cost against the mark"
	cmd := withOnlyMarket(listCmd("deleveragings OWNER", short, func(h historySession, req *history.QuerySubaccountHistoryRequest) error {
		return printPages(h, "deleveragings", req, func() ([]history.Deleveraging, *query.PageResponse, error) {
			res, err := h.clearing.Deleveragings(h.ctx, req)
			if err != nil {
				return nil, nil, err
			}
			return res.Deleveragings, res.Pagination, nil
		}, func(d *history.Deleveraging) (pastDeleveragingView, error) {
			at, m, err := h.past(d.Height, d.Time, d.Deleveraging.MarketId)
			if err != nil {
				return pastDeleveragingView{}, err
			}
			return pastDeleveragingView{at.Time, at.Height, human.DeleveragingOf(m, &d.Deleveraging), h.token(m.QuoteDenom).Symbol}, nil
		})
	}))
	cmd.Aliases = []string{"deleveraging"}
	return cmd
}

type pastDebtView struct {
	pastView
	FundPaid string `json:"fund_paid"`
	Deficit  string `json:"deficit"`
	Token    string `json:"token"`
}

func coveredDebtsCmd() *cobra.Command {
	const short = "List a subaccount's debts that had no position behind them, and who bore them"
	return withOnlyMarket(listCmd("covered-debts OWNER", short, func(h historySession, req *history.QuerySubaccountHistoryRequest) error {
		return printPages(h, "covered_debts", req, func() ([]history.CoveredDebt, *query.PageResponse, error) {
			res, err := h.clearing.CoveredDebts(h.ctx, req)
			if err != nil {
				return nil, nil, err
			}
			return res.CoveredDebts, res.Pagination, nil
		}, func(d *history.CoveredDebt) (pastDebtView, error) {
			at, m, err := h.past(d.Height, d.Time, d.Debt.MarketId)
			if err != nil {
				return pastDebtView{}, err
			}
			return pastDebtView{at, m.FormatQuote(d.Debt.FundPaid), m.FormatQuote(d.Debt.Deficit), h.token(m.QuoteDenom).Symbol}, nil
		})
	}))
}
