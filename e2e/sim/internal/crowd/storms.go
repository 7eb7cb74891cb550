package crowd

import "github.com/clobchain/clobchain/e2e/sim/internal/model"

// brew plans the next block's storm, with the trades that make it hurt.
func (c *Crowd) brew() {
	switch n := c.IntN(100); {
	case n < 8:
		c.overreach()
	case n < 30:
		c.squeeze()
	}
}

// squeeze leaves a backing between its maintenance margin and bankruptcy, where a jump at random seldom
// lands. Its trader may see that coming, and set a stop halfway.
func (c *Crowd) squeeze() {
	open := c.World.OpenPositions()
	for _, i := range c.Perm(len(open)) {
		p, m := open[i], c.World.Market(open[i].Market)
		equity, maintenance := c.World.Health(p)
		whole, side := max(p.Size, -p.Size), p.ClosingSide()
		loss, value := equity.Sub(c.part(maintenance, oneOf[int64](c.dice, 0, 50), 100)), m.Value(whole, m.High)
		if loss.Sign() <= 0 || !loss.Less(value.Floor(model.N(8))) {
			continue
		}
		ppm := int64(side) * loss.Mul(model.N(million)).Floor(value).Int64()
		c.storm = map[string]int64{m.Symbol: ppm}
		if c.chance(60) {
			c.send(p.Sub.Owner, model.Place{Terms: model.Terms{
				ID: c.newID(p.Sub, m, model.Conditional), Side: side, Size: whole, Price: c.price(m, 2*ppm), AtMarket: true, ReduceOnly: true,
				Condition: model.Condition{Type: model.StopLoss, Trigger: c.price(m, ppm/2)}, Until: c.block.Now + 5000,
			}})
		}
		return
	}
}

// overreach has two traders take large positions, and hedge a third of them with a gambler in another market,
// just before both prices gap against them. Deleveraging may then take a profit that a hedger has already lost.
func (c *Crowd) overreach() {
	markets := c.twoCrossMarkets()
	if markets == nil {
		return
	}
	side, worth, people := c.side(), c.between(10_000, 25_000), c.Perm(len(c.Traders))
	take := func(person int, m *model.Market, side model.Side, worth int64) {
		sub, leverage := model.Sub{Owner: c.Traders[people[person]], Number: lastSubaccount}, min(m.MaxLeverage()*2/3, 15)
		deposit := model.Transfer{From: model.Wallet(sub.Owner), To: sub, Denom: usdc, Amount: dollars(worth*6/5/leverage, usdc)}
		t := c.limitOrder(c.newID(sub, m, model.LongTerm), side, 0, dollars(worth, usdc))
		c.send(sub.Owner, deposit, model.SetLeverage{Sub: sub, Market: m.ID, Leverage: leverage}, model.Place{Terms: t})
	}
	const winner, gambler = 0, 1
	for _, maker := range c.Traders[:2] {
		c.flee(model.Sub{Owner: maker})
	}
	for _, hedger := range []int{2, 3} {
		take(hedger, markets[0], side, 3*worth)
		take(hedger, markets[1], -side, worth)
	}
	take(winner, markets[0], -side, 6*worth)
	take(gambler, markets[1], side, 2*worth)
	ppm := -int64(side) * c.between(150_000, 400_000)
	c.storm = map[string]int64{markets[0].Symbol: ppm, markets[1].Symbol: ppm}
}

// twoCrossMarkets prefers markets that deleverage, and puts the smaller fund second. It returns nil if USDC backs no two.
func (c *Crowd) twoCrossMarkets() []*model.Market {
	markets := model.Filter(c.World.Markets, func(m *model.Market) bool {
		return c.World.IsActive(m) && !m.Stale && !m.IsSpot() && m.Quote == usdc && !m.IsolatedOnly
	})
	if closingOut := model.Filter(markets, func(m *model.Market) bool { return m.Risk.CloseOut > 0 }); len(closingOut) > 1 && c.chance(85) {
		markets = closingOut
	}
	if len(markets) < 2 {
		return nil
	}
	order := c.Perm(len(markets))
	a, b := markets[order[0]], markets[order[1]]
	if c.World.Fund(a.Ticker, usdc).Balance.Less(c.World.Fund(b.Ticker, usdc).Balance) {
		a, b = b, a
	}
	return []*model.Market{a, b}
}

// flee takes a market maker's quotes away, so that liquidations find a thin book.
func (c *Crowd) flee(sub model.Sub) {
	for _, shortTerm := range []bool{true, false} {
		c.sendOrders(sub, shortTerm, model.CancelAll{Sub: sub})
	}
}

// hedge backs a long and a short of unequal size with the same money.
func (c *Crowd) hedge() {
	sub, side := model.Sub{Owner: pick(c.dice, c.Traders[2:]), Number: 1}, c.side()
	means := dollars(c.between(50, 300), usdc)
	msgs := []model.Msg{model.Transfer{From: model.Wallet(sub.Owner), To: sub, Denom: usdc, Amount: means}}
	for _, m := range c.twoCrossMarkets() {
		worth := c.part(means.Mul(model.N(m.MaxLeverage())), 15, 45)
		t := c.limitOrder(c.newID(sub, m, model.LongTerm), side, 8000, worth)
		msgs, side = append(msgs, model.SetLeverage{Sub: sub, Market: m.ID, Leverage: m.MaxLeverage()}, model.Place{Terms: t}), -side
	}
	c.send(sub.Owner, msgs...)
}

// rescue adds to a position's margin, which may come after a request to liquidate it.
func (c *Crowd) rescue(p *model.Position) {
	m := c.World.Market(p.Market)
	amount := p.Cost.Abs().Floor(model.N(5))
	c.send(p.Sub.Owner, model.Transfer{From: model.Wallet(p.Sub.Owner), To: p.Sub, Denom: m.Quote, Amount: amount},
		model.MoveMargin{From: p.Sub, To: p.Sub, Market: m.ID, Denom: m.Quote, Amount: amount.Floor(model.N(2))})
}
