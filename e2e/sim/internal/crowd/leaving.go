package crowd

import "github.com/clobchain/clobchain/e2e/sim/internal/model"

// Leave returns the next block of the end, in which everyone closes, redeems and withdraws. It returns
// false when nobody has anything left to do.
func (c *Crowd) Leave() (Block, bool) {
	w := c.World
	c.block = Block{Now: w.Now + 1}
	calm := w.Params
	calm.Orders.StatefulOrders, calm.Orders.FillsPerOrder, calm.Orders.FillsPerBlock, calm.Orders.ItemsPerStep = 1000, 1000, 1000, 1000
	calm.Exchange.SettlementSteps, calm.Exchange.CloseOutSteps, calm.Incentives.TradersPerBlock = 1000, 1000, 1000
	reopening := c.reopen()
	switch {
	case len(w.Proposals) > 0:
		c.block.Now += w.VotingPeriod
	case calm.Orders != w.Params.Orders || w.Params.Exchange.SettlementSteps < 1000 || w.Params.Exchange.CloseOutSteps < 1000 || w.Params.Incentives.TradersPerBlock < 1000:
		c.propose(calm.Orders, calm.Exchange, calm.Incentives)
	case len(reopening) > 0:
		c.propose(reopening...)
	case len(w.OpenPositions())+len(w.Orders) > 0 || c.isSettling():
		c.closeAll()
	case c.withdrawAll():
	case len(w.Redemptions)+len(w.Campaign.Pools) > 0 || w.IsPayingRewards():
		c.block.Now += 3000
	default:
		return c.block, false
	}
	prices := model.SetPrices{Feeder: c.Validator}
	for _, s := range c.symbols {
		prices.Prices = append(prices.Prices, model.Price{Symbol: s.name, USD: s.usd})
	}
	c.block.Txs = append([]model.Tx{{Signer: c.Validator, Msgs: []model.Msg{prices}}}, c.block.Txs...)
	return c.block, true
}

func (c *Crowd) isSettling() bool {
	return len(model.Filter(c.World.Markets, func(m *model.Market) bool { return m.Settlement.Phase != 0 && m.Settlement.Phase != model.Done })) > 0
}

func (c *Crowd) subaccounts() (subs []model.Sub) {
	for _, owner := range c.Traders {
		for number := range uint32(lastSubaccount + 1) {
			subs = append(subs, model.Sub{Owner: owner, Number: number})
		}
	}
	return subs
}

// closeAll has the longs and the shorts meet at the mark. Each first makes good what it has lost.
func (c *Crowd) closeAll() {
	w := c.World
	for _, sub := range c.subaccounts() {
		var msgs, places []model.Msg
		if len(w.OrdersOf(sub, 0)) > 0 {
			msgs = append(msgs, model.CancelAll{Sub: sub})
		}
		for _, p := range w.OpenPositions() {
			m := w.Market(p.Market)
			if p.Sub != sub || !w.IsActive(m) {
				continue
			}
			whole, price := max(p.Size, -p.Size), max((m.Low+m.Tick/2)/m.Tick, 1)*m.Tick
			topUp := m.Value(whole, price).Add(p.Cost.Abs()).Floor(model.N(4)).Add(m.Worth(p).Abs()).Add(model.N(2))
			deposit := topUp.Add(topUp)
			if free := w.FreeCollateral(sub, m.Quote); free.Sign() < 0 {
				deposit = deposit.Sub(free)
			}
			msgs = append(msgs, model.Transfer{From: model.Wallet(sub.Owner), To: sub, Denom: m.Quote, Amount: deposit})
			if w.IsIsolated(sub, m) {
				places = append(places, model.MoveMargin{From: sub, To: sub, Market: m.ID, Denom: m.Quote, Amount: topUp})
			}
			id := model.OrderID{Sub: sub, Market: m.ID, Kind: model.LongTerm, ClientID: uint64(100 + c.next())}
			places = append(places, model.Place{Terms: model.Terms{
				ID: id, Side: p.ClosingSide(), Size: whole, Price: price, ReduceOnly: true, Until: c.block.Now + 1,
			}})
		}
		for _, tx := range [][]model.Msg{msgs, places} {
			if len(tx) > 0 {
				c.send(sub.Owner, tx...)
			}
		}
	}
}

// withdrawAll reports whether anyone had a balance or shares. What a pool is short of has to stay.
func (c *Crowd) withdrawAll() bool {
	stays := map[string]model.Int{}
	for _, denom := range denoms {
		stays[denom] = c.World.Total(model.Shortage, denom)
	}
	for _, owner := range c.Traders {
		var msgs []model.Msg
		for _, b := range c.World.Balances {
			if b.Sub.Owner != owner || b.Sub.Number > lastSubaccount {
				continue
			}
			if amount := b.Total.Sub(stays[b.Denom]); amount.Sign() > 0 {
				msgs = append(msgs, model.Transfer{From: b.Sub, To: model.Wallet(owner), Denom: b.Denom, Amount: amount})
				stays[b.Denom] = model.Int{}
			} else {
				stays[b.Denom] = amount.Neg()
			}
		}
		for _, h := range c.World.Holdings {
			if h.Owner == owner && h.Epoch == h.Fund.Epoch && h.Shares.Sign() > 0 {
				msgs = append(msgs, model.Redeem{Owner: owner, Ticker: h.Fund.Ticker, Denom: h.Fund.Denom, Shares: h.Shares})
			}
		}
		if len(msgs) > 0 {
			c.send(owner, msgs...)
		}
	}
	return len(c.block.Txs) > 0
}
