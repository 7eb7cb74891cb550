package crowd

import "github.com/clobchain/clobchain/e2e/sim/internal/model"

// size returns the whole steps that an amount of the quote denom buys, and at least one.
func size(m *model.Market, worth model.Int, price int64) int64 {
	return max(worth.Floor(m.Value(m.Step, price)).Int64(), 1) * m.Step
}

// means returns what a subaccount would spend of a denom. The rich do not spend all they have.
func (c *Crowd) means(sub model.Sub, denom string) model.Int {
	free, most := c.World.FreeCollateral(sub, denom), dollars(3000, denom)
	if most.Less(free) {
		return most
	}
	return free
}

// power returns the value of the greatest order that a subaccount would place.
func (c *Crowd) power(sub model.Sub, m *model.Market) model.Int {
	if m.IsSpot() {
		return c.means(sub, m.Quote)
	}
	return c.means(sub, m.Quote).Mul(model.N(min(c.World.Leverage(sub, m), 20)))
}

func (c *Crowd) until(kind model.Kind) int64 {
	if kind == model.ShortTerm {
		return c.height()
	}
	return c.block.Now + oneOf(c.dice, c.between(1, 10), c.between(10, 300), c.between(300, 5000))
}

// limitOrder returns a plain order whose price lies some ppm toward the other side.
func (c *Crowd) limitOrder(id model.OrderID, side model.Side, ppm int64, worth model.Int) model.Terms {
	m := c.World.Market(id.Market)
	price := c.price(m, int64(side)*ppm)
	return model.Terms{ID: id, Side: side, Price: price, Size: size(m, worth, price), Until: c.until(id.Kind)}
}

// newID draws from few client ids, so that some are live, or have just ended.
func (c *Crowd) newID(sub model.Sub, m *model.Market, kind model.Kind) model.OrderID {
	id := model.OrderID{Sub: sub, Market: m.ID, Kind: kind, ClientID: uint64(c.IntN(12))}
	c.recent = append(c.recent[max(len(c.recent)-8, 0):], id)
	return id
}

func (c *Crowd) kind(shortTerm bool) model.Kind {
	if shortTerm {
		return model.ShortTerm
	}
	return draw(c.dice, []weighted[model.Kind]{{4, model.LongTerm}, {4, model.Conditional}, {1, model.Twap}})
}

// order returns an order with any mix of options.
func (c *Crowd) order(id model.OrderID) model.Place {
	m := c.World.Market(id.Market)
	ppm := draw(c.dice, []weighted[int64]{{10, c.between(0, 15_000)}, {8, c.between(-10_000, 0)}, {1, c.between(-100_000, 100_000)}})
	t := c.limitOrder(id, c.side(), ppm, c.part(c.power(id.Sub, m), 0, oneOf[int64](c.dice, 2, 20, 40, 105)))
	t.TimeInForce = draw(c.dice, []weighted[model.TimeInForce]{{8, 0}, {2, model.GTC}, {2, model.IOC}, {2, model.FOK}, {2, model.PostOnly}})
	t.AtMarket = t.TimeInForce != model.GTC && t.TimeInForce != model.PostOnly && c.chance(25)
	t.Relayer = maybe(c.dice, 20, pick(c.dice, c.Traders))
	if p := c.World.Position(id.Sub, m); p.Size != 0 && c.chance(45) {
		t.Side, t.ReduceOnly = p.ClosingSide(), c.chance(75)
		whole := max(p.Size, -p.Size)
		t.Price, t.Size = c.price(m, int64(t.Side)*ppm), oneOf(c.dice, whole, max(whole/m.Step*c.between(10, 130)/100, 1)*m.Step)
	}
	switch id.Kind {
	case model.Conditional:
		c.addCondition(m, &t, ppm)
	case model.Twap:
		c.addSlicing(&t)
	}
	if !m.IsSpot() {
		if t.Leverage = maybe(c.dice, 6, c.between(1, m.MaxLeverage()+1)); id.Kind != model.ShortTerm && !t.ReduceOnly && c.chance(25) {
			t.Brackets = c.brackets(m, t.Side)
		}
	}
	if c.chance(4) {
		c.spoil(&t)
	}
	return model.Place{Terms: t}
}

func (c *Crowd) addCondition(m *model.Market, t *model.Terms, slippage int64) {
	t.Condition.Type = oneOf(c.dice, model.StopLoss, model.TakeProfit, model.Trailing)
	away := oneOf(c.dice, c.between(-2000, 5000), c.between(0, 40_000))
	if t.Condition.Type == model.Trailing {
		away = max(away, 1)
		t.Condition.Distance = away
	}
	if t.FiresOnFall() {
		away = -away
	}
	if t.Price = c.price(m, away+int64(t.Side)*slippage); t.Condition.Type != model.Trailing || c.chance(60) {
		t.Condition.Trigger = c.price(m, away)
	}
}

func (c *Crowd) addSlicing(t *model.Terms) {
	t.Slicing = oneOf(c.dice, model.Slicing{Duration: 300, Interval: 30}, model.Slicing{Duration: 300, Interval: 100}, model.Slicing{Duration: 400, Interval: 400})
	if t.Until += t.Slicing.Duration - t.Slicing.Interval; c.chance(60) {
		t.Price, t.Slicing.Tolerance = 0, c.between(0, 20_000)
	}
}

func (c *Crowd) brackets(m *model.Market, side model.Side) (brackets [2]model.Bracket) {
	for i, direction := range []int64{-int64(side), int64(side)} {
		away := direction * c.between(500, 30_000)
		worst := maybe(c.dice, 40, c.price(m, away-int64(side)*c.between(0, 20_000)))
		brackets[i] = maybe(c.dice, 80, model.Bracket{Trigger: c.price(m, away), Worst: worst})
	}
	return brackets
}

// spoil makes one of the mistakes that people make.
func (c *Crowd) spoil(t *model.Terms) {
	oneOf(c.dice,
		func() { t.Price++ },
		func() { t.Size++ },
		func() { t.Size = 0 },
		func() { t.Size = (1<<62/t.Size + 1) * t.Size },
		func() { t.Side = 0 },
		func() { t.ID.Market = 99 },
		func() { t.Until = c.block.Now + oneOf[int64](c.dice, 0, 96*86_400) },
		func() { t.ReduceOnly = true },
		func() { t.AtMarket = true },
		func() { t.Brackets[0], t.Brackets[1] = t.Brackets[1], t.Brackets[0] },
		func() { t.Slicing.Interval += 7 },
	)()
}
