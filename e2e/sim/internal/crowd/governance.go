package crowd

import "github.com/clobchain/clobchain/e2e/sim/internal/model"

// govern makes at most one proposal a block. It soon reopens what an earlier one has closed.
func (c *Crowd) govern() {
	if msgs := c.reopen(); len(msgs) > 0 && c.chance(25) {
		c.propose(msgs...)
		return
	}
	if len(c.freedTickers()) > 0 && c.chance(15) {
		c.propose(c.launchByVote())
		return
	}
	if !c.chance(35) {
		return
	}
	msgs := []model.Msg{c.measure()}
	if _, launches := msgs[0].(model.Launch); c.chance(4) && !launches {
		c.send(pick(c.dice, c.Traders), model.Usurp{Msg: msgs[0]})
		return
	}
	if c.chance(25) {
		msgs = append(msgs, c.measure())
	}
	c.propose(msgs...)
}

func (c *Crowd) propose(msgs ...model.Msg) {
	c.send(c.Validator, model.Proposal{ID: c.World.Submitted + 1, Msgs: msgs})
}

func (c *Crowd) reopen() (msgs []model.Msg) {
	if !c.World.Params.Exchange.Spot {
		msgs = append(msgs, model.Enable{Spot: true})
	}
	if !c.World.Params.Exchange.Derivatives {
		msgs = append(msgs, model.Enable{})
	}
	for _, m := range c.World.Markets {
		if m.Status == model.Paused && m.Settlement.Phase == 0 {
			msgs = append(msgs, model.Update{Market: m.ID, Status: model.Active})
		}
	}
	return msgs
}

func (c *Crowd) measure() model.Msg {
	return draw(c.dice, []weighted[func() model.Msg]{
		{8, c.update},
		{5, c.launchByVote},
		{4, c.schedule},
		{6, c.campaign},
		{2, func() model.Msg { return c.orderParams() }},
		{2, func() model.Msg { return c.exchangeParams() }},
		{1, func() model.Msg { return c.incentiveParams() }},
		{1, func() model.Msg { return model.PriceAge(c.between(10, 60)) }},
		{1, func() model.Msg { return model.RedemptionDelay(c.between(10, 600)) }},
		{1, func() model.Msg { return model.Denom{Name: clob, Decimals: oneOf(c.dice, 4, 6, 7)} }},
	})()
}

func (c *Crowd) scope() model.Scope {
	quotes := []model.Denom{{Name: usdc, Decimals: 6}, {Name: eth, Decimals: 18}, {Name: "nothing", Decimals: 6}}
	return model.Scope{Quotes: quotes[:oneOf(c.dice, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3)], Excluded: maybe(c.dice, 30, []uint32{c.market().ID})}
}

func (c *Crowd) schedule() model.Msg {
	if c.chance(8) {
		return model.Schedule{}
	}
	s := model.Schedule{Buckets: c.between(1, 2), Duration: oneOf[int64](c.dice, 60, 60, 300), Scope: c.scope()}
	tier := model.Tier{}
	for range c.between(1, 3) {
		tier.Stake = tier.Stake.Add(maybe(c.dice, 30, dollars(c.between(1, 300), clob)))
		tier.Volume = tier.Volume.Add(dollars(c.between(1, 10_000), usdc))
		tier.Maker, tier.Taker = c.between(tier.Maker, million), oneOf(c.dice, c.between(tier.Taker, million), million)
		s.Tiers = append(s.Tiers, tier)
	}
	return s
}

func (c *Crowd) scoring() model.Scoring {
	s := model.Scoring{Scope: c.scope()}
	if s.Scope.Excluded == nil {
		s.Multipliers = []model.Multiplier{{Market: c.market().ID, Maker: c.between(0, 3*million), Taker: c.between(0, million)}}
	}
	return s
}

func (c *Crowd) pool(start int64) model.Pool {
	p := model.Pool{Start: start}
	for _, denom := range denoms[c.IntN(3):] {
		p.Rewards = append(p.Rewards, model.Coin{Denom: denom, Amount: c.part(dollars(100, denom), 1, 100)})
	}
	return p
}

// campaign launches one or updates the one there is, and now and then gets that wrong.
func (c *Crowd) campaign() model.Msg {
	now := c.World.Campaign
	if len(now.Pools) == 0 || c.chance(10) {
		next := model.Campaign{Duration: c.between(60, 200), Scoring: c.scoring()}
		start := c.block.Now + c.World.VotingPeriod + c.between(0, 90)
		for i := range c.between(1, 6) {
			next.Pools = append(next.Pools, c.pool(start+i*next.Duration))
		}
		return next
	}
	u := model.CampaignUpdate{Scoring: maybe(c.dice, 40, new(c.scoring()))}
	switch some, last := pick(c.dice, now.Pools).Start, now.Pools[len(now.Pools)-1].Start; c.IntN(3) {
	case 0:
		u.Changed = []model.Pool{c.pool(some)}
	case 1:
		u.Deleted = []int64{some}
	default:
		u.Added = []model.Pool{c.pool(oneOf(c.dice, some, last, last) + now.Duration)}
	}
	return u
}
