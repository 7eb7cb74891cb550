package trading

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/internal/human"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

type marketView struct {
	Ticker            string `json:"ticker"`
	ID                uint32 `json:"id" table:"-"`
	Kind              string `json:"kind"`
	Status            string `json:"status"`
	MarkPrice         string `json:"mark_price"`
	Stale             bool   `json:"stale" table:"omitempty"`
	Tick              string `json:"tick"`
	Step              string `json:"step"`
	MinValue          string `json:"min_value"`
	MakerFee          string `json:"maker_fee"`
	TakerFee          string `json:"taker_fee"`
	RelayerShare      string `json:"relayer_share" table:"-"`
	BaseDenom         string `json:"base_denom,omitempty" table:"-"`
	QuoteDenom        string `json:"quote_denom" table:"-"`
	Oracle            string `json:"oracle,omitempty" table:"-"`
	MaxLeverage       uint32 `json:"max_leverage,omitempty" table:"-"`
	InitialMargin     string `json:"initial_margin,omitempty" table:"-"`
	MaintenanceMargin string `json:"maintenance_margin,omitempty" table:"-"`
	IsolatedOnly      bool   `json:"isolated_only" table:"-"`
	OpenInterest      string `json:"open_interest,omitempty"`
	FundingRate       string `json:"funding_rate,omitempty" table:"-"`
	NextFundingRate   string `json:"next_funding_rate,omitempty" table:"-"`
	NextFundingTime   string `json:"next_funding_time,omitempty" table:"-"`
	Cash              string `json:"cash,omitempty" table:"-"`
	Claims            string `json:"claims,omitempty" table:"-"`
	Deficit           string `json:"deficit,omitempty" table:"-"`
	InsuranceFund     string `json:"insurance_fund,omitempty" table:"-"`
	ExpiryTime        string `json:"expiry_time,omitempty" table:"omitempty"`
	Settlement        string `json:"settlement,omitempty" table:"-"`
	SettlementPrice   string `json:"settlement_price,omitempty" table:"-"`
	// OraclePrice differs from the mark only near a future's expiry and in a settlement.
	OraclePrice string `json:"oracle_price,omitempty" table:"-"`
	// InitialMarginNow is the ratio at the present open interest.
	InitialMarginNow string `json:"initial_margin_now,omitempty" table:"-"`
	WaitingDebt      string `json:"waiting_debt,omitempty" table:"omitempty"`
	CloseOutsOnly    bool   `json:"close_outs_only" table:"omitempty"`
	riskView
}

func viewMarket(info *exchange.MarketInfo) marketView {
	m, state := &info.Market, &info.State
	v := marketView{
		Ticker: m.Ticker, ID: m.Id, Kind: human.Word(m.Kind, "MARKET_KIND_"), Status: human.Status(m.Status, "MARKET_STATUS_"),
		MarkPrice: human.Price(m, info.MarkPrice), Stale: info.Stale, Tick: m.FormatPrice(m.TickSubticks), Step: m.FormatSize(m.StepQuantums),
		MinValue: m.FormatQuote(m.MinValue), MakerFee: m.MakerFeePpm.Percent(), TakerFee: m.TakerFeePpm.Percent(),
		RelayerShare: m.RelayerSharePpm.Percent(), BaseDenom: m.BaseDenom, QuoteDenom: m.QuoteDenom, ExpiryTime: human.Time(m.ExpiryTime),
		OraclePrice: human.Price(m, info.OraclePrice), CloseOutsOnly: info.CloseOutsOnly, riskView: viewRisk(m),
	}
	if m.Oracle != nil {
		v.Oracle = m.Oracle.Base + "/" + m.Oracle.Quote
	}
	if m.IsSpot() {
		return v
	}
	v.MaxLeverage, v.InitialMargin, v.MaintenanceMargin = m.MaxLeverage(), m.InitialMarginPpm.Percent(), m.MaintenanceMarginPpm.Percent()
	v.IsolatedOnly, v.OpenInterest, v.InsuranceFund = m.IsolatedOnly, m.FormatQuantums(state.OpenInterestQuantums), m.FormatQuote(info.InsuranceFund)
	v.Cash, v.Claims, v.Deficit = m.FormatQuote(state.Cash), m.FormatQuote(state.Claims), m.FormatQuote(state.Deficit)
	if info.InitialMarginPpm != 0 {
		v.InitialMarginNow = info.InitialMarginPpm.Percent()
	}
	if !state.WaitingDebt.IsZero() {
		v.WaitingDebt = m.FormatQuote(state.WaitingDebt)
	}
	v.Settlement, v.SettlementPrice = human.Word(state.Settlement.Phase, "SETTLEMENT_PHASE_"), human.Price(m, state.Settlement.Price)
	if m.Kind == exchange.MARKET_KIND_PERPETUAL && v.Settlement == "" {
		v.FundingRate, v.NextFundingRate = exchange.FormatFundingRate(state.FundingRate), exchange.FormatFundingRate(info.NextFundingRate)
		v.NextFundingTime = human.Time(state.DueTime)
	}
	return v
}

func marketsCmd() *cobra.Command {
	return queryCmd("markets", "List the markets", cobra.NoArgs, func(s *session, _ []string) error {
		markets, err := s.markets()
		if err != nil {
			return err
		}
		var rows []marketView
		for i := range markets {
			rows = append(rows, viewMarket(&markets[i]))
		}
		return printList(s, "markets", rows)
	})
}

func marketCmd() *cobra.Command {
	return queryCmd("market MARKET", "Show a market's terms, open interest, funding, cash and insurance fund", cobra.ExactArgs(1),
		func(s *session, args []string) error {
			info, err := s.pastMarket(args[0])
			if err != nil {
				return err
			}
			view := viewMarket(info)
			return s.print(view, func(w io.Writer) { sheet(w, view) })
		})
}
