package maker

import (
	"context"
	"fmt"
	"time"

	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const reconcileInterval = time.Minute

// reconcile reads the subaccount's live orders, and the market's terms, which no stream carries.
func (m *Maker) reconcile() {
	m.reconciling = true
	api, id := m.trader.Client(), m.trader.Subaccount
	m.start(func() func() {
		ctx, cancel := context.WithTimeout(m.life, silence)
		defer cancel()
		var live *clob.QueryOrdersResponse
		market, err := api.Exchange.Market(ctx, &exchange.QueryMarketRequest{MarketId: m.Market.Id})
		if err == nil {
			live, err = api.Clob.Orders(ctx, &clob.QueryOrdersRequest{Owner: id.Owner, SubaccountNumber: id.Number, MarketId: m.Market.Id})
		}
		return func() {
			if m.reconciling = false; err != nil {
				m.acted, m.refusal = m.height, err // the next block tries again
				return
			}
			m.band = bandOf(&market.Market.Market)
			m.refit(&market.Market)
			m.orders.Reconcile(live.Height, live.Orders)
			m.reconciled, m.needed = time.Now(), max(m.needed, live.Height)
		}
	})
}

// refit lays the grid on new terms. The differ then moves the orders there, as it does when the price moves.
func (m *Maker) refit(info *exchange.MarketInfo) {
	was, is := m.plan.grid.market, &info.Market
	if is.TickSubticks == was.TickSubticks && is.StepQuantums == was.StepQuantums && is.MinValue == was.MinValue ||
		m.plan.middle.IsZero() && info.MarkPrice.IsZero() { // without a price it does not quote, and looks again later
		return
	}
	p, err := m.plan.fit(info)
	if err != nil {
		m.quit(fmt.Errorf("the market's terms have changed: %w", err))
		return
	}
	m.plan = p
}
