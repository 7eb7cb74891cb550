package crowd

import (
	"cmp"
	"slices"

	"github.com/clobchain/clobchain/e2e/sim/internal/model"
)

// The kinds of weather.
const (
	PriceJump    = "price jump"
	OracleOutage = "oracle outage"
	ChainOutage  = "chain outage"
)

// symbol is something with a price, in 10^-18 USD.
type symbol struct {
	name       string
	usd, start model.Int
	// silentFor counts the blocks for which no feeder will send it.
	silentFor int64
}

func newSymbol(name string, digits int64, places int) *symbol {
	usd := model.Pow10(18 - places).Mul(model.N(digits))
	return &symbol{name: name, usd: usd, start: usd}
}

func (c *Crowd) symbol(name string) *symbol {
	return c.symbols[slices.IndexFunc(c.symbols, func(s *symbol) bool { return s.name == name })]
}

// pause returns the seconds until the next block.
func (c *Crowd) pause() int64 {
	return draw(c.dice, []weighted[int64]{{4, 0}, {60, c.between(1, 3)}, {29, c.between(4, 30)}, {5, c.between(31, 120)}, {2, c.between(300, 2500)}})
}

// movePrices returns how the price of each symbol that jumped went.
func (c *Crowd) movePrices() map[string]model.Side {
	if c.block.Now-c.World.Now >= 300 {
		c.block.Weather = append(c.block.Weather, ChainOutage)
	}
	jumped, storm := map[string]model.Side{}, c.storm
	c.storm = nil
	for _, s := range c.symbols {
		side, ppm := c.side(), c.between(0, 3000)
		jump := maybe(c.dice, 6, draw(c.dice, []weighted[int64]{{10, c.between(10_000, 50_000)}, {4, c.between(50_000, 150_000)}, {1, c.between(150_000, 600_000)}}))
		switch blow := storm[s.name]; {
		case s.usd.Less(s.start.Floor(model.N(2))):
			side = model.Buy
		case s.start.Add(s.start).Less(s.usd):
			side = model.Sell
		case blow != 0:
			side, jump = model.Side(cmp.Compare(blow, 0)), max(blow, -blow)
		}
		if jump != 0 {
			ppm = jump
			jumped[s.name], c.block.Weather = side, append(c.block.Weather, PriceJump)
		}
		if s.usd = shift(s.usd, int64(side)*ppm); c.chance(40) { // onto a tick, where it can touch a trigger
			round := s.start.Floor(model.N(2000))
			s.usd = s.usd.Floor(round).Mul(round)
		}
		if s.silentFor--; s.silentFor <= 0 && c.IntN(70) == 0 {
			s.silentFor, c.block.Weather = c.between(4, 14), append(c.block.Weather, OracleOutage)
		}
	}
	return jumped
}

func shift(price model.Int, ppm int64) model.Int {
	return price.Mul(model.N(million + ppm)).Floor(model.N(million))
}

// feed returns the feeders' transactions. The second feeder is seldom heard, and a little off.
func (c *Crowd) feed() (txs []model.Tx) {
	for i, feeder := range append(slices.Clip(c.World.Feeders), c.Traders[0]) {
		msg := model.SetPrices{Feeder: feeder}
		for _, s := range c.symbols {
			if s.silentFor <= 0 {
				msg.Prices = append(msg.Prices, model.Price{Symbol: s.name, USD: shift(s.usd, int64(i)*c.between(-500, 500))})
			}
		}
		if len(msg.Prices) > 0 && c.chance([]int{95, 3, 1}[i]) {
			txs = append(txs, model.Tx{Signer: feeder, Msgs: []model.Msg{msg}})
		}
	}
	return txs
}

// price returns a price on the tick, some ppm from where the market's symbol stands.
func (c *Crowd) price(m *model.Market, ppm int64) int64 {
	subticks := shift(c.follows[m.Ticker].usd, ppm).Mul(model.Pow10(m.PriceDecimals)).Floor(model.Pow10(18)).Int64()
	return max((subticks+m.Tick/2)/m.Tick, 1) * m.Tick
}
