package promises_test

import (
	"math"
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"

	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// act has the group, the maker and the underwriter make some moves.
func (b *block) act(moves int) {
	for range moves {
		pick(b.r,
			b.openPair, b.openPair, b.openHedge, b.hedge, b.hedge, b.shrinkOrFlip, b.shrinkOrFlip, b.shrinkOrFlip, b.drain, b.drain, b.drain,
			b.moveMargin, b.changeLeverage, b.hideBehindSpotBid, b.restIsolatedOrder, b.sweep,
			b.takeOver, b.takeOver, b.spreadDust, b.spreadDust, b.placeStop, b.quote, b.underwrite,
		)()
	}
	if b.r.IntN(3) == 0 {
		b.takeOver()
	}
	b.pounceOnStaleLeg()
}

// anyMarket returns a derivative market, which is an active one if there is any.
func (b *block) anyMarket() *market {
	active := slices.DeleteFunc(slices.Clone(derivatives), func(id uint32) bool { return !b.view.markets[id].active() })
	if len(active) == 0 {
		active = derivatives
	}
	return &b.view.markets[pick(b.r, active...)]
}

// anyPrice is mostly near the mark, and at times at the edge of the band or far beyond it.
func (b *block) anyPrice(m *market) float64 {
	away := pick(b.r, 0, 0, 0, 0.002, 0.01, 0.025, 0.045, 0.099, 0.25, 0.95)
	return m.mark * (1 + away*pick(b.r, 1.0, -1))
}

// holding is one position of a backing.
type holding struct {
	backing
	standing
	m    *market
	size float64
}

// anyHolding draws a position of the group's that is not dust. Half of the time it takes the weakest of several.
func (b *block) anyHolding(suits func(holding) bool) (h holding, found bool) {
	var list []holding
	for _, k := range b.view.backings() {
		s := b.view.standing(k)
		if s.maintenance < dustMargin || !slices.Contains(b.treasuries, exchange.SubaccountId{Owner: k.id.Owner}) {
			continue
		}
		for _, id := range s.markets {
			m := &b.view.markets[id]
			if h := (holding{k, s, m, m.size(b.view.account(k.id).positions[id].quantums)}); suits(h) {
				list = append(list, h)
			}
		}
	}
	if len(list) == 0 {
		return h, false
	}
	h = pick(b.r, list...)
	for range pick(b.r, 0, 4) {
		if other := pick(b.r, list...); other.equity/other.maintenance < h.equity/h.maintenance {
			h = other
		}
	}
	return h, true
}

func anyAtAll(holding) bool  { return true }
func isCross(h holding) bool { return h.cross() }

func (b *block) openPair() {
	m := b.anyMarket()
	size := pick(b.r, 500.0, 20_000, 200_000) / m.mark * pick(b.r, 1.0, -1)
	b.tradeBetweenNew(pick(b.r, b.treasuries...), pick(b.r, b.treasuries...), m, size, b.anyPrice(m))
}

// tradeWithFriend sends an order, with a new subaccount of the group on the other side as its maker or taker.
func (b *block) tradeWithFriend(id exchange.SubaccountId, m *market, size, price float64, reduceOnly bool, before ...sdk.Msg) {
	friend, funding := b.newSubaccount(pick(b.r, b.treasuries...), m, 2*math.Abs(size)*max(price, m.mark))
	own, other := b.order(id, m, size, price), b.order(friend, m, -size, price)
	own.Order.ReduceOnly = reduceOnly
	immediate(pick(b.r, own, other))
	b.sendEach(friend, append(funding, other), id, append(before, own))
}

// openHedge opens two positions of the same value in one cross backing, at the greatest leverage. Mostly they
// are a long and a short, so that once prices have moved the profit of one is all that backs the loss of the other.
func (b *block) openHedge() {
	treasury, value := pick(b.r, b.treasuries...), pick(b.r, 20_000.0, 100_000)*pick(b.r, 1.0, -1)
	id := b.unusedSubaccount(treasury)
	b.send(id, transfer(treasury, id, math.Abs(value)*pick(b.r, 0.106, 0.4)))
	for _, market := range pick(b.r, []uint32{btc, eth}, []uint32{btc, eth}, []uint32{btc, future}, []uint32{eth, future}) {
		m := &b.view.markets[market]
		b.tradeWithFriend(id, m, value/m.mark, m.mark, false, setLeverage(id, m, m.Market.MaxLeverage(), exchange.MARGIN_MODE_CROSS))
		value *= pick(b.r, -1.0, -1, 1)
	}
}

// hedge has a cross backing take the other direction in any market, cross or isolated, with or without new money.
func (b *block) hedge() {
	h, found := b.anyHolding(isCross)
	if !found {
		return
	}
	m, value := b.anyMarket(), -h.size*h.m.mark*pick(b.r, 1, 1, 0.3, -0.3)
	var before []sdk.Msg
	if h.id.Number != 0 && b.r.IntN(3) > 0 {
		before = append(before, transfer(exchange.SubaccountId{Owner: h.id.Owner}, h.id, math.Abs(value)*0.11))
	}
	b.tradeWithFriend(h.id, m, value/m.mark, pick(b.r, m.mark, b.anyPrice(m)), false, before...)
}

func (b *block) shrinkOrFlip() {
	if h, found := b.anyHolding(anyAtAll); found {
		part := pick(b.r, 0.1, 0.5, 0.9, 1, 1, 1.05, 2)
		b.tradeWithFriend(h.id, h.m, -h.size*part, b.anyPrice(h.m), part <= 1 && b.r.IntN(4) > 0)
	}
}

// sweep has a treasury take what rests on both sides of a book.
func (b *block) sweep() {
	m, by := pick(b.r, b.anyMarket(), &b.view.markets[isolatedOnly]), pick(b.r, b.treasuries...)
	size := 300_000 / m.mark
	b.send(by, immediate(b.order(by, m, size, m.mark*1.1)), immediate(b.order(by, m, -size, m.mark*0.9)))
}

// takeOver asks for the liquidation of a weak backing, and mostly offers to take it near its bankruptcy price.
func (b *block) takeOver() {
	if h, found := b.anyHolding(func(h holding) bool { return h.equity < h.maintenance*1.05 }); found {
		b.askFor(h)
	}
}

// pounceOnStaleLeg asks for a backing that would be unhealthy if the profit of its stale position did not count.
func (b *block) pounceOnStaleLeg() {
	h, found := b.anyHolding(func(h holding) bool {
		equity := h.equity
		for _, id := range h.markets {
			if m, p := &b.view.markets[id], &b.view.account(h.id).positions[id]; m.Stale {
				equity -= max(0, p.stake+m.size(p.quantums)*m.mark-p.margin)
			}
		}
		return h.m.tradable() && equity < h.maintenance && equity < h.equity
	})
	if found {
		b.askFor(h)
	}
}

func (b *block) askFor(h holding) {
	by := pick(b.r, b.treasuries...)
	msg := &exchange.MsgLiquidatePosition{Sender: by.Owner, Subaccount: h.id, MarketId: h.m.Market.Id}
	if b.r.IntN(4) > 0 {
		toBankruptcy := h.m.maintenanceRatio() * max(0, h.equity) / h.maintenance
		discount := pick(b.r, 0, toBankruptcy*0.95, toBankruptcy*0.95, toBankruptcy*1.05, h.m.maintenanceRatio(), -0.02) * math.Copysign(1, h.size)
		msg.Order = &exchange.LiquidatorOrder{Quantums: h.m.quantums(h.size), Subticks: h.m.subticks(h.m.mark * (1 - discount))}
	}
	b.send(by, msg)
}

// spreadDust opens positions of a few USDC at the greatest leverage, against a treasury.
func (b *block) spreadDust() {
	const count = 6
	m, treasury := b.anyMarket(), pick(b.r, b.treasuries...)
	size := m.size(int64(m.quantums(3/m.mark))) * pick(b.r, 1.0, -1)
	msgs := []sdk.Msg{b.order(treasury, m, -count*size, m.mark)}
	for range count {
		id := b.unusedSubaccount(treasury)
		order := immediate(b.order(id, m, size, m.mark))
		order.Order.Leverage = m.Market.MaxLeverage()
		msgs = append(msgs, transfer(treasury, id, math.Abs(size)*m.mark*(m.initialRatio()+0.003)), order)
	}
	b.send(treasury, msgs...)
}

func (b *block) placeStop() {
	h, found := b.anyHolding(anyAtAll)
	if !found {
		return
	}
	worse := func(by float64) float64 { return h.m.mark * (1 - math.Copysign(by, h.size)) }
	stop := b.order(h.id, h.m, -h.size, worse(0.12))
	stop.Order.Id.Kind, stop.Order.ReduceOnly, stop.Order.MarketOrder = clob.ORDER_KIND_CONDITIONAL, true, true
	stop.Order.Condition = &clob.Condition{Type: clob.CONDITION_TYPE_STOP_LOSS, TriggerSubticks: h.m.subticks(worse(0.01))}
	b.send(h.id, stop)
}

// quote has the maker replace its orders with a bid and an ask, which may lean to one side and so set a premium.
func (b *block) quote() {
	m := b.anyMarket()
	middle, size := m.mark*pick(b.r, 1, 1, 1.03, 0.97), pick(b.r, 6_000.0, 300_000)/m.mark
	b.send(b.maker, cancelAll(b.maker), b.order(b.maker, m, size, middle*0.997), b.order(b.maker, m, -size, middle*1.003))
}
