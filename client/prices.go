package client

import (
	"fmt"
	"strings"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// defaultSlippage is how far a market order goes past the best price, unless it says otherwise.
const defaultSlippage units.Ppm = 10_000

// setPrice gives an order its limit, or the worst price of a market order.
func (d *draft) setPrice(info *exchange.MarketInfo, order *clob.Order, o Order) {
	switch {
	case strings.EqualFold(o.Price, AtMarket):
		d.setMarketPrice(info, order, o.Slippage)
	case o.Price == "":
		d.failf(clob.ErrInvalidPrice, `the price is missing: give a limit price, or "market" (AtMarket in Go)`)
	case o.Slippage != "":
		d.failf(clob.ErrInvalidPrice, `slippage goes with the price "market"; a limit price is itself the worst price`)
	default:
		order.Subticks = d.price("price", o.Price)
	}
}

func (d *draft) setMarketPrice(info *exchange.MarketInfo, o *clob.Order, rate string) {
	slippage := defaultSlippage
	if rate != "" {
		slippage = d.rate("slippage", rate)
	} else if o.Condition != nil {
		slippage = clob.DefaultBracketSlippagePpm // a stop is there for when the price jumps
	}
	if o.Twap != nil {
		o.Twap.TolerancePpm = slippage
		return
	}
	book, err := d.book(d.market.Id)
	if d.fail(err); err != nil {
		return
	}
	from, err := referencePrice(info, book, o)
	d.fail(err)
	o.MarketOrder, o.Subticks = true, worstPrice(d.market, o.Side, from, slippage)
}

// worstPrice returns the price on the tick that lies at most slippage past a price in nanoticks.
func worstPrice(m *exchange.Market, side exchange.Side, from units.Amount, slippage units.Ppm) units.Subticks {
	if side == Sell {
		return exchange.ShiftCeil(from, -int64(slippage), m.TickSubticks)
	}
	return exchange.ShiftFloor(from, int64(slippage), m.TickSubticks)
}

// referencePrice returns the price, in nanoticks, from which a market order's slippage is counted. It
// gives a trailing stop the trigger that goes with that price.
func referencePrice(info *exchange.MarketInfo, book *clob.QueryBookResponse, o *clob.Order) (units.Amount, error) {
	opposite := book.Asks
	if o.Side == Sell {
		opposite = book.Bids
	}
	switch {
	case o.Condition == nil && len(opposite) > 0:
		return exchange.Nanoticks(opposite[0].Subticks), nil
	case o.Condition != nil && !o.IsTrailing():
		return exchange.Nanoticks(o.Condition.TriggerSubticks), nil
	case info.MarkPrice.IsZero():
		return units.Amount{}, fmt.Errorf("%s has no price to count the slippage from: give a limit price", info.Market.Ticker)
	case o.Condition == nil:
		return info.MarkPrice, nil
	}
	distance := int64(o.Condition.TrailingPpm)
	if o.FiresOnFall() {
		distance = -distance
	}
	o.Condition.TriggerSubticks = exchange.ShiftFloor(info.MarkPrice, distance, info.Market.TickSubticks)
	return exchange.Nanoticks(o.Condition.TriggerSubticks), nil
}
