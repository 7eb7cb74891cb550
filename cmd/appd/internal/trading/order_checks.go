package trading

import (
	"cmp"
	"fmt"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// setLifetime sets the height or the time until which an order is good.
func (p *planner) setLifetime(t *terms, o *clob.Order) (err error) {
	if o.Id.Kind == clob.ORDER_KIND_SHORT_TERM {
		blocks := uint32(clob.DefaultShortTermBlocks)
		if text := t.values["good-for"]; text != "" {
			if blocks, err = parseWhole[uint32]("", text); err != nil || blocks < 1 || blocks > clob.ShortTermBlocks {
				return fmt.Errorf("good-for is %.40q: a short-term order is good for a number of blocks, from 1 to %d", text, clob.ShortTermBlocks)
			}
		}
		head, err := p.head()
		o.GoodTilHeight = head.Height + int64(blocks)
		return err
	}
	lifetime := cmp.Or(read(t, "good-for", seconds(clob.MaxStatefulSeconds)), defaultLifetime)
	if o.Twap != nil && lifetime < o.Twap.DurationSeconds {
		return fmt.Errorf("good-for is %s, which is less than the TWAP's duration of %s", formatSeconds(lifetime), formatSeconds(o.Twap.DurationSeconds))
	}
	o.GoodTilTime, err = p.deadline(lifetime, clob.MaxStatefulSeconds)
	return cmp.Or(t.err, err)
}

func checkBrackets(m *exchange.Market, o *clob.Order) error {
	if stop, take := o.StopLoss, o.TakeProfit; stop != nil && take != nil && o.Side.Reaches(stop.TriggerSubticks, take.TriggerSubticks) {
		return fmt.Errorf("stop-loss %s and take-profit %s: a buy has its stop-loss below its take-profit, and a sell above",
			m.FormatPrice(stop.TriggerSubticks), m.FormatPrice(take.TriggerSubticks))
	}
	return nil
}

// checkValue checks what an order, or each leg of a TWAP, is worth.
func checkValue(info *exchange.MarketInfo, o *clob.Order, closesPosition bool) error {
	m, size, price, what := &info.Market, o.Quantums, o.Subticks, "the order"
	if o.Twap != nil {
		legs := o.Twap.Legs()
		size, price, what = size/units.Quantums(legs), o.LegPrice(m, info.MarkPrice), fmt.Sprintf("each of the %d legs", legs)
		if size < m.StepQuantums {
			return fmt.Errorf("%s is less than the step of %s, which is %s: give a size of at least %s, or fewer legs",
				what, m.Ticker, m.FormatSize(m.StepQuantums), m.FormatQuantums(m.StepQuantums.Amount().Mul(units.New(int64(legs)))))
		}
		if o.Subticks == 0 && info.MarkPrice.IsZero() {
			return nil // the chain will say that it has no price
		}
	} else if closesPosition {
		return nil
	}
	if value := m.Value(size, price); value.LT(m.MinValue) {
		return fmt.Errorf("%s is worth %s (%s at %s), and the minimum value in %s is %s",
			what, m.FormatQuote(value), m.FormatSize(size), m.FormatPrice(price), m.Ticker, m.FormatQuote(m.MinValue))
	}
	return nil
}
