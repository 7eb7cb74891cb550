package crowd

import (
	"fmt"

	"github.com/clobchain/clobchain/e2e/sim/internal/model"
)

// mostMarkets keeps the traders close enough together to meet.
const mostMarkets = 6

// listing returns a market to launch. Prices run from 0.00001 to 20,000, with 6 or 18 decimals on either side.
func (c *Crowd) listing() model.Launch {
	s, quote := pick(c.dice, c.symbols), oneOf(c.dice, usdc, usdc, usdc, eth, clob)
	ticker := fmt.Sprintf("%s-%d", s.name, c.IntN(4))
	if free := c.freedTickers(); len(free) > 0 && c.chance(60) {
		ticker = pick(c.dice, free)
		s = c.follows[ticker]
	}
	grid := map[string][2]model.Decimal{
		"BTC": {{Digits: 5, Places: 1}, {Digits: 2, Places: 5}},
		"ETH": {{Digits: 1, Places: 1}, {Digits: 1, Places: 5}},
		"SOL": {{Digits: 5, Places: 3}, {Digits: 1, Places: oneOf(c.dice, 3, 3, 3, 4)}},
		"PEP": {{Digits: 1, Places: 9}, {Digits: 1000}},
	}[s.name]
	l := model.Launch{
		Ticker: ticker, Quote: quote, Symbol: s.name,
		Tick: grid[0], Step: grid[1], MinValue: maybe(c.dice, 30, int64(1)),
	}
	switch c.IntN(3) {
	case 0:
		if l.Base, l.Symbol = pick(c.dice, model.Filter(denoms, func(d string) bool { return d != quote })), maybe(c.dice, 50, s.name); s.name == "PEP" {
			l.Base = oneOf(c.dice, l.Base, "nothing")
		}
	case 1:
		l.Expiry = c.block.Now + c.between(-20, 1500)
	}
	if l.Base == "" && c.chance(50) {
		initial, maintenance := c.margins()
		l.Margins = model.Margins{Initial: new(2 * initial), Maintenance: new(2 * maintenance)}
	}
	l.Risk = maybe(c.dice, 25, c.riskChange(l.Base != ""))
	c.follows[l.Ticker] = s
	return l
}

// freedTickers returns those that only governance may list again.
func (c *Crowd) freedTickers() (tickers []string) {
	for _, m := range c.World.Markets {
		if m.Status == model.Demolished && c.World.Listed(m.Ticker) == m {
			tickers = append(tickers, m.Ticker)
		}
	}
	return tickers
}

// fundFor returns the message that gives a derivative its insurance fund, unless that is forgotten.
func (c *Crowd) fundFor(l model.Launch, owner string) []model.Msg {
	if l.Base != "" || c.World.Fund(l.Ticker, l.Quote) != nil || c.chance(10) {
		return nil
	}
	return []model.Msg{model.Underwrite{Owner: owner, Ticker: l.Ticker, Denom: l.Quote, Amount: dollars(c.between(1, 2000), l.Quote), Create: true}}
}

func (c *Crowd) isCrowded() bool {
	return len(model.Filter(c.World.Markets, func(m *model.Market) bool { return m.Status == model.Active })) >= mostMarkets
}

func (c *Crowd) launchAtOnce() {
	l := c.listing()
	for _, p := range c.World.Proposals { // what a proposal would launch must be refused
		if proposed, ok := p.Msgs[0].(model.Launch); ok && c.chance(50) {
			l = proposed
		}
	}
	if l.Sender, l.Fees, l.IsolatedOnly = pick(c.dice, c.Traders), (model.Fees{}), false; !c.isCrowded() {
		c.send(l.Sender, append(c.fundFor(l, l.Sender), l)...)
	}
}

func (c *Crowd) launchByVote() model.Msg {
	if c.isCrowded() {
		return c.update()
	}
	l, owner := c.listing(), pick(c.dice, c.Traders)
	l.Fees, l.IsolatedOnly = c.fees(), l.Base == "" && c.chance(30)
	if msgs := c.fundFor(l, owner); msgs != nil {
		c.send(owner, msgs...)
	}
	return l
}

// fees leaves some rates unset, so the rest may not go with them.
func (c *Crowd) fees() model.Fees {
	maker, taker, relayerShare := c.rates()
	return model.Fees{Maker: maybe(c.dice, 85, &maker), Taker: maybe(c.dice, 85, &taker), RelayerShare: maybe(c.dice, 85, &relayerShare)}
}

func (c *Crowd) update() model.Msg {
	m := c.market()
	// A tick of more than a hundredth of the price would end all trading.
	regrid := func(gap int64) int64 { return max(oneOf(c.dice, gap/2, gap/10, gap*2, gap*3), 1) }
	u := model.Update{
		Market: m.ID, Status: draw(c.dice, []weighted[model.Status]{{8, ""}, {2, model.Paused}, {1, model.Demolished}, {1, model.Active}}),
		Tick: maybe(c.dice, 25, min(regrid(m.Tick), max(c.price(m, 0)/100, m.Tick))), Step: maybe(c.dice, 25, regrid(m.Step)),
		MinValue: maybe(c.dice, 20, dollars(c.between(1, 20), m.Quote)), Fees: maybe(c.dice, 60, c.fees()),
		Risk: maybe(c.dice, 60, c.riskChange(m.IsSpot())),
	}
	if !m.IsSpot() {
		initial, maintenance := c.margins()
		u.Margins, u.AllowCross = maybe(c.dice, 50, model.Margins{Initial: &initial, Maintenance: maybe(c.dice, 85, &maintenance)}), c.chance(50)
		if u.Status == model.Demolished {
			u.Price = maybe(c.dice, 50, c.price(m, c.between(-200_000, 200_000)))
		}
	}
	if u == (model.Update{Market: m.ID, MinValue: u.MinValue}) {
		u.Status = model.Active
	}
	return u
}
