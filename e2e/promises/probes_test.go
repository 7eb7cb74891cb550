package promises_test

import (
	"math"
	"slices"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

var (
	canReduce  = newCheck(4, "a solvent trader can reduce at a price that does not lower equity ÷ maintenance margin")
	largeFirst = newCheck(8, "the largest unhealthy backing is liquidated once the book can take it")
)

// probe is a trade that the chain must let happen, with an order of the maker's for the other side.
type probe struct {
	backing backing
	market  uint32
	offer   clob.OrderId
	// order is the trader's own, if it sends one.
	order clob.OrderId
	// offerTx is the place of the maker's transaction in the block.
	offerTx int
}

// probe makes a block with no new prices, and with nothing in it but probes.
func (b *block) probe() {
	if b.probeRescue() {
		return
	}
	for _, id := range derivatives {
		suits := func(h holding) bool {
			taken := slices.ContainsFunc(b.reductions, func(p probe) bool { return p.backing.id == h.id })
			return h.m.Market.Id == id && h.m.matching() && h.equity > slack && !taken
		}
		h, found := b.anyHolding(func(h holding) bool { return suits(h) && h.unhealthy() })
		if !found {
			h, found = b.anyHolding(suits)
		}
		if found {
			b.probeReduction(h)
		}
	}
}

// offer has the maker rest an order that would take size off a position.
func (b *block) offer(k backing, m *market, size, price float64) probe {
	offer := b.order(b.maker, m, size, price)
	offer.Order.TimeInForce = clob.TIME_IN_FORCE_POST_ONLY
	b.send(b.maker, offer)
	return probe{backing: k, market: m.Market.Id, offer: offer.Order.Id, offerTx: len(b.txs) - 1}
}

// probeReduction reduces at the worst price that the promise covers, or between that and the mark.
func (b *block) probeReduction(h holding) {
	direction := math.Copysign(1, h.size)
	// What may be lost, as a part of the closed value at the mark.
	room := min(0.3, h.m.maintenanceRatio()*h.equity/h.maintenance) * pick(b.r, 1, 1, 0.5, 0)
	price := h.m.mark * (1 - direction*room) / (1 - direction*share(b.setting.takerFee))
	if band := share(h.m.terms().BandPpm); band > 0 {
		price = min(max(price, h.m.mark*(1-band)), h.m.mark*(1+band))
	}
	price += direction * h.m.tick()
	size := h.size * pick(b.r, 0.3, 0.9, 1)
	if math.Abs(size)*price < 2 {
		size = h.size
	}
	p, order := b.offer(h.backing, h.m, size, price), immediate(b.order(h.id, h.m, -size, price))
	order.Order.ReduceOnly = true
	b.send(h.id, order)
	p.order = order.Order.Id
	b.reductions = append(b.reductions, p)
}

// largestUnhealthy returns a solvent backing that could be liquidated now, if there is a large one.
func (b *block) largestUnhealthy() (largest holding, found bool) {
	for _, k := range b.view.backings() {
		s := b.view.standing(k)
		if s.freed > slack && s.freed < s.maintenance-slack && s.maintenance > largest.maintenance && b.view.all(s, (*market).matching) {
			largest = holding{backing: k, standing: s}
		}
	}
	return largest, largest.maintenance > largeMargin
}

// probeRescue offers the mark for one of that backing's positions. It asks twice for the liquidation of all
// unhealthy dust, and then for that backing's, unless the chain is due to act by itself.
func (b *block) probeRescue() bool {
	largest, found := b.largestUnhealthy()
	if !found || b.r.IntN(2) == 0 {
		return false
	}
	var requests []backing
	for _, k := range b.view.backings() {
		if s := b.view.standing(k); s.unhealthy() && s.maintenance < dustMargin {
			requests = append(requests, k, k)
		}
	}
	m := &b.view.markets[pick(b.r, largest.markets...)]
	size := m.size(b.view.account(largest.id).positions[m.Market.Id].quantums)
	b.rescue = new(b.offer(largest.backing, m, size, m.mark+math.Copysign(m.tick(), size)))
	params := &b.setting.params
	if params.HealthChecksPerBlock == 0 || b.unhealthyFor[largest.backing] <= int(params.LiquidationDelayBlocks) {
		requests = append(requests, largest.backing)
	}
	for _, k := range requests {
		by := b.treasuries[0]
		b.send(by, &exchange.MsgLiquidatePosition{Sender: by.Owner, Subaccount: k.id, MarketId: b.view.standing(k).markets[0]})
	}
	return true
}

// spoiled reports whether something else got in a probe's way: the market stopped, or the maker's order did not stay.
func (a *audit) spoiled(p probe, results []tu.TxResult) bool {
	_, ended := a.removals[p.offer]
	return results[p.offerTx].Err() != nil || ended || !a.after.markets[p.market].matching()
}

func (a *audit) checkProbes(results []tu.TxResult) {
	for _, p := range a.block.reductions {
		if a.filled[p.order] || !a.spoiled(p, results) && !a.traded[p.backing.id] {
			a.expect(canReduce, a.filled[p.order], "%s in market %d: %v, %s", p.backing, p.market, results[p.offerTx+1].Err(), a.removals[p.order])
		}
	}
	if p := a.block.rescue; p != nil {
		served := a.traded[p.backing.id] || !a.after.standing(p.backing).unhealthy()
		crowdedOut := a.setting.tightBudgets && a.largeWork
		if served || !a.spoiled(*p, results) && !a.fired[p.backing.id] && !crowdedOut {
			a.expect(largeFirst, served, "%s has %+v", p.backing, a.after.standing(p.backing))
		}
	}
}
