package human

import (
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// CheckBrackets refuses, in decimals, a stop-loss and a take-profit that are the wrong way round.
func CheckBrackets(m *exchange.Market, o *clob.Order) error {
	if stop, take := o.StopLoss, o.TakeProfit; stop != nil && take != nil && o.Side.Reaches(stop.TriggerSubticks, take.TriggerSubticks) {
		return clob.ErrInvalidTrigger.Wrapf("stop-loss %s and take-profit %s: a buy has its stop-loss below its take-profit, and a sell above",
			m.FormatPrice(stop.TriggerSubticks), m.FormatPrice(take.TriggerSubticks))
	}
	return nil
}
