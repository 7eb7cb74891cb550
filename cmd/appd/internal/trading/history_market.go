package trading

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cosmos/cosmos-sdk/types/query"
	"github.com/spf13/cobra"

	history "github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/internal/human"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const flagResolution = "resolution"

// pastView says when and where a row of the history happened.
type pastView struct {
	Time   string `json:"time"`
	Height int64  `json:"height" table:"-"`
	Market string `json:"market"`
}

func (h historySession) past(height, time int64, marketID uint32) (pastView, *exchange.Market, error) {
	info, err := h.marketByID(marketID)
	if err != nil {
		return pastView{}, nil, err
	}
	return pastView{human.Time(time), height, info.Market.Ticker}, &info.Market, nil
}

type pastTradeView struct {
	pastView
	TradeID     uint64 `json:"trade_id,string"`
	TakerSide   string `json:"taker_side"`
	Price       string `json:"price"`
	Size        string `json:"size"`
	Value       string `json:"value"`
	Liquidation bool   `json:"liquidation" table:"omitempty"`
}

func tradesCmd() *cobra.Command {
	return listCmd("trades MARKET", "List a market's trades", func(h historySession, req *history.QuerySubaccountHistoryRequest) error {
		return printPages(h, "trades", req, func() ([]history.Trade, *query.PageResponse, error) {
			res, err := h.history.Trades(h.ctx, marketRequest(req))
			if err != nil {
				return nil, nil, err
			}
			return res.Trades, res.Pagination, nil
		}, func(t *history.Trade) (pastTradeView, error) {
			at, m, err := h.past(t.Height, t.Time, t.MarketId)
			if err != nil {
				return pastTradeView{}, err
			}
			return pastTradeView{
				at, t.TradeId, human.Side(t.TakerSide), m.FormatPrice(t.Subticks), m.FormatSize(t.Quantums),
				m.FormatQuote(m.Value(t.Quantums, t.Subticks)), t.Liquidation,
			}, nil
		})
	})
}

type candleView struct {
	Time   string `json:"time"`
	Market string `json:"market"`
	Open   string `json:"open"`
	High   string `json:"high"`
	Low    string `json:"low"`
	Close  string `json:"close"`
	Volume string `json:"volume"`
	Value  string `json:"value"`
	Trades uint64 `json:"trades"`
}

func candlesCmd() *cobra.Command {
	var names []string
	for _, resolution := range history.Resolutions {
		names = append(names, human.Span(resolution))
	}
	choices := strings.Join(names, ", ")
	cmd := listCmd("candles MARKET", "List a market's candles", func(h historySession, req *history.QuerySubaccountHistoryRequest) error {
		resolution, err := parseSeconds("", h.flag(flagResolution), day)
		if err != nil || !slices.Contains(history.Resolutions, resolution) {
			return fmt.Errorf("--%s is %.40q: give one of %s", flagResolution, h.flag(flagResolution), choices)
		}
		return printPages(h, "candles", req, func() ([]history.Candle, *query.PageResponse, error) {
			res, err := h.history.Candles(h.ctx, &history.QueryCandlesRequest{
				MarketId: req.MarketId, ResolutionSeconds: resolution, FromTime: req.FromTime, ToTime: req.ToTime, Pagination: req.Pagination,
			})
			if err != nil {
				return nil, nil, err
			}
			return res.Candles, res.Pagination, nil
		}, func(c *history.Candle) (candleView, error) {
			at, m, err := h.past(0, c.StartTime, c.MarketId)
			if err != nil {
				return candleView{}, err
			}
			return candleView{
				at.Time, at.Market, m.FormatPrice(c.OpenSubticks), m.FormatPrice(c.HighSubticks), m.FormatPrice(c.LowSubticks), m.FormatPrice(c.CloseSubticks),
				m.FormatQuantums(c.VolumeQuantums), c.Turnover.Decimal(int(m.SizeDecimals + m.PriceDecimals)), c.TradeCount,
			}, nil
		})
	})
	cmd.Flags().String(flagResolution, names[0], "The length of a candle: "+choices)
	return cmd
}

type pastRateView struct {
	pastView
	Rate      string `json:"rate"`
	MarkPrice string `json:"mark_price"`
}

func fundingRatesCmd() *cobra.Command {
	return listCmd("funding-rates MARKET", "List a market's funding rates; longs pay a positive one", func(h historySession, req *history.QuerySubaccountHistoryRequest) error {
		return printPages(h, "rates", req, func() ([]history.FundingRate, *query.PageResponse, error) {
			res, err := h.history.FundingRates(h.ctx, marketRequest(req))
			if err != nil {
				return nil, nil, err
			}
			return res.Rates, res.Pagination, nil
		}, func(r *history.FundingRate) (pastRateView, error) {
			at, m, err := h.past(r.Height, r.Time, r.Funding.MarketId)
			if err != nil {
				return pastRateView{}, err
			}
			return pastRateView{at, exchange.FormatFundingRate(r.Funding.Rate), m.FormatNanoticks(r.Funding.MarkPrice)}, nil
		})
	})
}
