package crowd

import "github.com/clobchain/clobchain/e2e/sim/internal/model"

// quote replaces a market maker's ladders in some markets.
func (c *Crowd) quote(sub model.Sub) {
	kind := oneOf(c.dice, model.ShortTerm, model.ShortTerm, model.ShortTerm, model.LongTerm)
	var cancels, places []model.Msg
	for _, m := range c.World.Markets {
		if !c.World.IsActive(m) || !c.chance(20) && c.World.Height > 1 {
			continue
		}
		if c.chance(80) {
			cancels = append(cancels, model.CancelAll{Sub: sub, Market: m.ID})
		}
		for _, side := range []model.Side{model.Buy, model.Sell, model.Buy, model.Sell} {
			id := model.OrderID{Sub: sub, Market: m.ID, Kind: kind, ClientID: uint64(100 + c.next())}
			t := c.limitOrder(id, side, -c.between(200, 8000), dollars(oneOf(c.dice, c.between(10, 2000), c.between(2000, 30_000)), m.Quote))
			t.TimeInForce = maybe(c.dice, 50, model.PostOnly)
			places = append(places, model.Place{Terms: t})
		}
	}
	if len(places) > 0 {
		c.sendOrders(sub, kind == model.ShortTerm, model.Batch{Sub: sub, Actions: append(cancels, places...)})
	}
}

// trade places an order, and sometimes changes it in the same transaction.
func (c *Crowd) trade() {
	sub, shortTerm := c.anyone(), c.chance(35)
	place := c.order(c.newID(sub, c.market(), c.kind(shortTerm)))
	if c.chance(6) && place.ID.Market != 99 {
		c.sendOrders(sub, shortTerm, place, oneOf[model.Msg](c.dice, model.Cancel{ID: place.ID}, c.modify(place.Terms)))
	} else {
		c.sendOrders(sub, shortTerm, place)
	}
}

// gamble takes as large a position as the money allows, so that there is someone to liquidate.
func (c *Crowd) gamble() {
	sub, m := model.Sub{Owner: pick(c.dice, c.Traders[2:]), Number: uint32(c.IntN(2))}, c.market()
	if m.IsSpot() {
		return
	}
	var msgs []model.Msg
	means := c.means(sub, m.Quote)
	if means.Less(dollars(50, m.Quote)) {
		means = dollars(c.between(100, 1000), m.Quote)
		msgs = append(msgs, model.Transfer{From: model.Wallet(sub.Owner), To: sub, Denom: m.Quote, Amount: means})
	}
	leverage := c.World.Leverage(sub, m)
	if c.World.Position(sub, m).Size == 0 {
		leverage = max(m.MaxLeverage()*c.between(60, 90)/100, 1)
		msgs = append(msgs, model.SetLeverage{Sub: sub, Market: m.ID, Leverage: leverage, Mode: maybe(c.dice, 35, model.Isolated)})
	}
	t := c.limitOrder(c.newID(sub, m, model.LongTerm), c.side(), 8000, c.part(means.Mul(model.N(leverage)), 40, 95))
	t.Brackets = maybe(c.dice, 30, c.brackets(m, t.Side))
	c.send(sub.Owner, append(msgs, model.Place{Terms: t})...)
}

// someOrder returns one of the live orders, or at times terms for an id that may not be live.
func (c *Crowd) someOrder(orders []*model.Order) (t model.Terms, nonce uint64) {
	if len(orders) == 0 || len(c.recent) > 0 && c.chance(15) {
		if len(c.recent) == 0 {
			c.newID(c.anyone(), c.market(), model.LongTerm)
		}
		return c.order(pick(c.dice, c.recent)).Terms, 0
	}
	o := pick(c.dice, orders)
	t, t.Size = o.Terms, o.Open()
	return t, o.Nonce
}

func (c *Crowd) modify(t model.Terms) model.Modify {
	m := c.World.Market(t.ID.Market)
	if m == nil {
		return model.Modify{ID: t.ID, Size: 1}
	}
	return model.Modify{
		ID: t.ID, Size: maybe(c.dice, 65, max(min(t.Size, 1<<50)/m.Step*c.between(20, 140)/100, 1)*m.Step),
		Price: maybe(c.dice, 45, c.price(m, c.between(-10_000, 10_000))), Until: maybe(c.dice, 15, c.until(t.ID.Kind)),
	}
}

func (c *Crowd) cancel(t model.Terms, nonce uint64) model.Cancel {
	return model.Cancel{ID: t.ID, Nonce: maybe(c.dice, 30*min(int(t.ID.Kind-model.ShortTerm), 1), nonce)}
}

// amend cancels or changes an order. The market makers have most orders, and get the least attention.
func (c *Crowd) amend() {
	withMakers := c.chance(25)
	t, nonce := c.someOrder(model.Filter(c.World.Orders, func(o *model.Order) bool { return withMakers || o.ID.ClientID < 100 }))
	sub, shortTerm, m := t.ID.Sub, t.ID.Kind == model.ShortTerm, c.World.Market(t.ID.Market)
	switch n := c.IntN(10); {
	case n < 2:
		c.sendOrders(sub, shortTerm, c.cancel(t, nonce))
	case n < 3:
		c.sendOrders(sub, c.chance(40), model.CancelAll{Sub: sub, Market: maybe(c.dice, 70, t.ID.Market)})
	case n < 7 || shortTerm || m == nil:
		c.sendOrders(sub, shortTerm, c.modify(t))
	case t.ID.Kind == model.Conditional && c.chance(70):
		c.sendOrders(sub, false, model.UpdateTriggers{ID: t.ID, Trigger: c.price(m, c.between(-20_000, 20_000))})
	default:
		c.sendOrders(sub, false, model.UpdateTriggers{ID: t.ID, Brackets: c.brackets(m, t.Side)})
	}
}

func (c *Crowd) batch() {
	sub, shortTerm := c.anyone(), c.chance(35)
	own := model.Filter(c.World.OrdersOf(sub, 0), func(o *model.Order) bool { return (o.ID.Kind == model.ShortTerm) == shortTerm })
	b := model.Batch{Sub: sub, AllOrNothing: c.chance(25)}
	if c.chance(15) {
		b.Actions = append(b.Actions, model.CancelAll{Sub: sub, Market: c.market().ID})
	}
	for range c.IntN(min(len(own), 2) + 1) {
		b.Actions = append(b.Actions, c.cancel(c.someOrder(own)))
	}
	for range c.IntN(min(len(own), 2) + 1) {
		t, _ := c.someOrder(own)
		b.Actions = append(b.Actions, c.modify(t))
	}
	for range c.IntN(6) {
		b.Actions = append(b.Actions, c.order(c.newID(sub, c.market(), c.kind(shortTerm))))
	}
	c.sendOrders(sub, shortTerm, b)
}

func (c *Crowd) scheduleCancel() {
	sub := c.anyone()
	c.sendOrders(sub, c.chance(50), model.ScheduleCancel{Sub: sub, At: maybe(c.dice, 90, c.block.Now+c.between(3, 60))})
}

func (c *Crowd) manageKeys() {
	key := model.TradingKey{Sub: c.anyone(), Key: pick(c.dice, c.Traders), Expiry: c.block.Now + c.between(-5, 600)}
	if len(c.World.Keys) > 0 && c.chance(35) {
		key = pick(c.dice, c.World.Keys)
		key.Expiry = 0
	}
	c.send(key.Sub.Owner, key)
}
