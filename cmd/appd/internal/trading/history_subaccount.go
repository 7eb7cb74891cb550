package trading

import (
	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/spf13/cobra"

	history "github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/human"
	"github.com/clobchain/clobchain/units"
)

type pastFillView struct {
	pastView
	TradeID     uint64 `json:"trade_id,string"`
	Side        string `json:"side"`
	Price       string `json:"price"`
	Size        string `json:"size"`
	Value       string `json:"value"`
	Fee         string `json:"fee"`
	Token       string `json:"token" table:"-"`
	Maker       bool   `json:"maker"`
	Liquidation bool   `json:"liquidation" table:"omitempty"`
	ClientID    uint64 `json:"client_id,string"`
	Kind        string `json:"kind"`
	OrderHash   string `json:"order_hash" table:"-"`
}

func fillsCmd() *cobra.Command {
	return withOnlyMarket(listCmd("fills OWNER", "List a subaccount's fills", func(h historySession, req *history.QuerySubaccountHistoryRequest) error {
		return printPages(h, "fills", req, func() ([]history.Fill, *query.PageResponse, error) {
			res, err := h.history.Fills(h.ctx, req)
			if err != nil {
				return nil, nil, err
			}
			return res.Fills, res.Pagination, nil
		}, func(f *history.Fill) (pastFillView, error) {
			at, m, err := h.past(f.Height, f.Time, f.OrderId.MarketId)
			if err != nil {
				return pastFillView{}, err
			}
			return pastFillView{
				at, f.TradeId, human.Side(f.Side), m.FormatPrice(f.Subticks), m.FormatSize(f.Quantums), m.FormatQuote(m.Value(f.Quantums, f.Subticks)),
				m.FormatQuote(f.Fee), h.token(m.QuoteDenom).Symbol, f.Maker, f.Liquidation, f.OrderId.ClientId, human.Kind(f.OrderId), f.OrderHash.String(),
			}, nil
		})
	}))
}

type pastPaymentView struct {
	pastView
	Amount string `json:"amount"`
	Token  string `json:"token"`
}

func fundingPaymentsCmd() *cobra.Command {
	const short = "List the funding that a subaccount received, or paid if negative"
	return withOnlyMarket(listCmd("funding-payments OWNER", short, func(h historySession, req *history.QuerySubaccountHistoryRequest) error {
		return printPages(h, "payments", req, func() ([]history.FundingPayment, *query.PageResponse, error) {
			res, err := h.history.FundingPayments(h.ctx, req)
			if err != nil {
				return nil, nil, err
			}
			return res.Payments, res.Pagination, nil
		}, func(p *history.FundingPayment) (pastPaymentView, error) {
			at, m, err := h.past(p.Height, p.Time, p.Payment.MarketId)
			if err != nil {
				return pastPaymentView{}, err
			}
			return pastPaymentView{at, m.FormatQuote(p.Payment.Amount), h.token(m.QuoteDenom).Symbol}, nil
		})
	}))
}

type pastOrderView struct {
	Time   string `json:"time"`
	Height int64  `json:"height" table:"-"`
	human.Order
}

func finishedOrdersCmd() *cobra.Command {
	const short = "List a subaccount's finished orders, but for short-term ones that filled nothing"
	return withOnlyMarket(listCmd("orders OWNER", short, func(h historySession, req *history.QuerySubaccountHistoryRequest) error {
		return printPages(h, "orders", req, func() ([]history.FinishedOrder, *query.PageResponse, error) {
			res, err := h.history.Orders(h.ctx, req)
			if err != nil {
				return nil, nil, err
			}
			return res.Orders, res.Pagination, nil
		}, func(o *history.FinishedOrder) (pastOrderView, error) {
			at, m, err := h.past(o.Height, o.Time, o.State.Order.Id.MarketId)
			if err != nil {
				return pastOrderView{}, err
			}
			return pastOrderView{at.Time, at.Height, human.OrderOf(m, &o.State)}, nil
		})
	}))
}

type pastSettlementView struct {
	pastView
	Kind   string `json:"kind"`
	Size   string `json:"size"`
	Price  string `json:"price"`
	Payout string `json:"payout"`
	Amount string `json:"amount"`
	Cut    string `json:"cut"`
	Fee    string `json:"fee"`
	Token  string `json:"token"`
}

func settlementsCmd() *cobra.Command {
	const short = "List what expiries and forced settlements closed for a subaccount, and paid to it"
	return withOnlyMarket(listCmd("settlements OWNER", short, func(h historySession, req *history.QuerySubaccountHistoryRequest) error {
		return printPages(h, "settlement_steps", req, func() ([]history.SettlementStep, *query.PageResponse, error) {
			res, err := h.history.Settlements(h.ctx, req)
			if err != nil {
				return nil, nil, err
			}
			return res.SettlementSteps, res.Pagination, nil
		}, func(s *history.SettlementStep) (pastSettlementView, error) {
			at, m, err := h.past(s.Height, s.Time, s.MarketId)
			if err != nil {
				return pastSettlementView{}, err
			}
			view := pastSettlementView{
				pastView: at, Kind: human.Word(s.Kind, "SETTLEMENT_STEP_KIND_"),
				Amount: m.FormatQuote(s.Amount), Cut: m.FormatQuote(s.Cut), Fee: m.FormatQuote(s.Fee), Token: h.token(m.QuoteDenom).Symbol,
			}
			if s.Kind == history.SETTLEMENT_STEP_KIND_CLOSED {
				view.Size, view.Price, view.Payout = m.FormatQuantums(units.New(s.Quantums)), m.FormatNanoticks(s.SettlementPrice), m.FormatQuote(s.Payout)
			}
			return view, nil
		})
	}))
}

type pastTransferView struct {
	Time         string `json:"time"`
	Height       int64  `json:"height" table:"-"`
	Kind         string `json:"kind"`
	Amount       string `json:"amount"`
	Token        string `json:"token"`
	Denom        string `json:"denom" table:"-"`
	Counterparty string `json:"counterparty"`
}

func transfersCmd() *cobra.Command {
	return listCmd("transfers OWNER", "List a subaccount's deposits, withdrawals and transfers", func(h historySession, req *history.QuerySubaccountHistoryRequest) error {
		return printPages(h, "transfers", req, func() ([]history.Transfer, *query.PageResponse, error) {
			res, err := h.history.Transfers(h.ctx, req)
			if err != nil {
				return nil, nil, err
			}
			return res.Transfers, res.Pagination, nil
		}, func(t *history.Transfer) (pastTransferView, error) {
			token, other := h.token(t.Denom), t.Counterparty.Owner
			if t.Kind == history.TRANSFER_KIND_SENT || t.Kind == history.TRANSFER_KIND_RECEIVED {
				other = t.Counterparty.Name()
			}
			return pastTransferView{human.Time(t.Time), t.Height, human.Word(t.Kind, "TRANSFER_KIND_"), token.Format(t.Amount), token.Symbol, t.Denom, other}, nil
		})
	})
}
