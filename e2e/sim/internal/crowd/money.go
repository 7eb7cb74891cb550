package crowd

import "github.com/clobchain/clobchain/e2e/sim/internal/model"

// amount is often all that is free or one unit more. A trader with losses tries for what those keep back.
func (c *Crowd) amount(sub model.Sub, denom string) model.Int {
	means := c.means(sub, denom).Abs()
	amount := oneOf(c.dice, means, means.Add(model.N(1)), c.part(means, 0, 60), c.part(means, 0, 60))
	if available := c.World.Available(sub, denom); c.World.FreeCollateral(sub, denom).Less(available) && c.chance(70) {
		return available
	}
	return amount
}

func (c *Crowd) transfer() {
	sub, denom := c.anyone(), oneOf(c.dice, usdc, usdc, eth, clob)
	t := model.Transfer{From: sub, Denom: denom, Amount: c.amount(sub, denom)}
	switch c.IntN(4) {
	case 0:
		t.From, t.To, t.Amount = model.Wallet(sub.Owner), sub, c.part(dollars(3000, denom), 0, 100)
	case 1:
		t.To = model.Wallet(sub.Owner)
	case 2:
		t.To = model.Sub{Owner: sub.Owner, Number: 1 - sub.Number}
	default:
		if t.To = c.anyone(); c.chance(10) {
			t.To.Owner = c.Blocked
		}
	}
	c.send(sub.Owner, t)
}

// testLimit has one of the traders with a loss withdraw what it keeps back, and put that back at once. It
// rolls no dice and leaves no trace, so it can come in every block.
func (c *Crowd) testLimit() {
	w := c.World
	losing := model.Filter(w.OpenPositions(), func(p *model.Position) bool {
		quote := w.Market(p.Market).Quote
		return w.FreeCollateral(p.Sub, quote).Less(w.Available(p.Sub, quote))
	})
	if len(losing) == 0 {
		return
	}
	p := losing[int(w.Height)%len(losing)]
	wallet, quote := model.Wallet(p.Sub.Owner), w.Market(p.Market).Quote
	amount := w.Available(p.Sub, quote)
	c.send(p.Sub.Owner, model.Transfer{From: p.Sub, To: wallet, Denom: quote, Amount: amount}, model.Transfer{From: wallet, To: p.Sub, Denom: quote, Amount: amount})
}

func (c *Crowd) manageMargin() {
	p := c.World.Position(c.anyone(), c.market())
	if open := c.World.OpenPositions(); len(open) > 0 && c.chance(80) {
		p = pick(c.dice, open)
	}
	m := c.World.Market(p.Market)
	switch c.IntN(3) {
	case 0:
		mode := maybe(c.dice, 30, oneOf(c.dice, model.Cross, model.Isolated))
		c.send(p.Sub.Owner, model.SetLeverage{Sub: p.Sub, Market: m.ID, Leverage: c.between(0, min(m.MaxLeverage(), 50)+1), Mode: mode})
	case 1:
		from := oneOf(c.dice, p.Sub, c.anyone())
		c.send(from.Owner, model.MoveMargin{From: from, To: p.Sub, Market: m.ID, Denom: m.Quote, Amount: c.amount(from, m.Quote)})
	default:
		c.send(p.Sub.Owner, model.MoveMargin{From: p.Sub, To: p.Sub, Market: m.ID, Denom: m.Quote, Amount: c.part(p.Margin.Abs(), 0, 60).Neg()})
	}
}

// liquidate asks for those who were unhealthy after the last block, and for some whom a jump has just hurt.
func (c *Crowd) liquidate(jumped map[string]model.Side) {
	for _, p := range c.World.OpenPositions() {
		m, tries := c.World.Market(p.Market), 0
		if c.World.IsLiquidatable(p.Sub, m) && c.chance(30) || jumped[m.Symbol] == p.ClosingSide() && c.chance(70) {
			tries = oneOf(c.dice, 1, 1, 1, 2)
		}
		if tries > 0 && c.chance(12) {
			c.rescue(p)
		}
		for range tries {
			l := model.Liquidate{By: model.Sub{Owner: pick(c.dice, c.Traders)}, Sub: p.Sub, Market: m.ID}
			if whole := max(p.Size, -p.Size); c.chance(50) {
				l.By.Owner, l.ClientID = pick(c.dice, c.Traders[:3]), uint64(c.IntN(3))
				l.Size = oneOf(c.dice, whole, whole, whole/2+1, max(whole/m.Step/2, 1)*m.Step)
				l.Price = c.price(m, int64(p.ClosingSide())*c.between(-5000, m.Maintenance))
			}
			c.send(l.By.Owner, l)
		}
	}
}

func (c *Crowd) insure() {
	held := model.Filter(c.World.Holdings, func(h *model.Holding) bool { return h.Owner != c.Blocked && h.Shares.Sign() > 0 })
	if len(held) > 0 && c.chance(45) {
		h := pick(c.dice, held)
		c.send(h.Owner, model.Redeem{Owner: h.Owner, Ticker: h.Fund.Ticker, Denom: h.Fund.Denom, Shares: oneOf(c.dice, h.Shares, c.part(h.Shares, 0, 110))})
		return
	}
	f, owner := pick(c.dice, c.World.Funds), pick(c.dice, c.Traders)
	c.send(owner, model.Underwrite{Owner: owner, Ticker: f.Ticker, Denom: f.Denom, Amount: c.part(dollars(300, f.Denom), 0, 100), Create: c.chance(5)})
}

// stake delegates, or takes all of a delegation back.
func (c *Crowd) stake() {
	owner := pick(c.dice, c.Traders)
	amount := dollars(c.between(1, 1000), clob)
	if staked := c.World.Total(model.Staked(owner), clob); staked.Sign() > 0 && c.chance(40) {
		amount = staked.Neg()
	}
	c.send(owner, model.Stake{Owner: owner, Amount: amount})
}
