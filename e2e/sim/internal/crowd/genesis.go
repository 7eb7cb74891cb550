package crowd

import "github.com/clobchain/clobchain/e2e/sim/internal/model"

const (
	usdc = "uusdc"
	eth  = "aeth"
	clob = "uclob"
)

var denoms = []string{eth, clob, usdc}

// dollars returns about so many dollars' worth of a denom.
func dollars(n int64, denom string) model.Int {
	if denom == eth {
		return model.Pow10(14).Mul(model.N(5 * n))
	}
	return model.N(n * million)
}

func (c *Crowd) genesis() {
	w := c.World
	w.Denoms = []model.Denom{{Name: eth, Decimals: 18}, {Name: clob, Decimals: 6}, {Name: usdc, Decimals: 6}}
	w.Params = model.Params{
		Orders: c.orderParams(), Exchange: c.exchangeParams(), Incentives: c.incentiveParams(),
		PriceAge: c.between(10, 60), RedemptionDelay: c.between(10, 600),
	}
	c.symbols = []*symbol{newSymbol("BTC", 20_000, 0), newSymbol("ETH", 2_000, 0), newSymbol("SOL", 25, 0), newSymbol("PEP", 1, 5)}
	for _, s := range c.symbols[:2] {
		w.Report(c.Validator, model.Price{Symbol: s.name, USD: s.usd})
	}
	c.openMarkets()
	for i, owner := range c.Traders {
		w.Endow(model.Wallet(owner), usdc, dollars(million, usdc))
		w.Endow(model.Wallet(owner), clob, dollars(million, clob))
		w.Endow(model.Wallet(owner), eth, dollars(2*million, eth))
		for _, denom := range denoms {
			wealth := dollars(c.between(100, 4000), denom)
			if i < 2 {
				wealth = dollars(c.between(100_000, 400_000), denom)
			}
			w.Endow(model.Sub{Owner: owner}, denom, wealth)
		}
	}
	// Only a genesis can give shares to an address that cannot be paid.
	fund := pick(c.dice, w.Funds)
	w.Redemptions = []model.Redemption{{
		Holding: model.Holding{Owner: c.Blocked, Fund: fund, Shares: c.part(fund.Shares, 1, 50)}, Due: w.Now + c.between(1, 30),
	}}
	for range 15 { // so that some fall due while a debt waits or a price is stale
		fund := pick(c.dice, w.Funds)
		holding := model.Holding{Owner: pick(c.dice, c.Traders), Fund: fund, Shares: c.part(fund.Shares, 1, 3)}
		w.Redemptions = append(w.Redemptions, model.Redemption{Holding: holding, Due: w.Now + c.between(1, 600)})
	}
}

func (c *Crowd) openMarkets() {
	btc := model.MarketTerms{Ticker: "BTC-USD", Symbol: "BTC", SizeDecimals: 10, PriceDecimals: 4, Step: million, Tick: 10_000}
	ether := model.MarketTerms{Ticker: "ETH-USD", Symbol: "ETH", SizeDecimals: 9, PriceDecimals: 6, Step: million, Tick: 10_000}
	spot, future := ether, btc
	spot.Ticker, spot.Base, spot.BaseDecimals = "ETH-USDC", eth, 18
	future.Ticker, future.Expiry = "BTC-USD-FUT", c.World.Now+c.between(200, 2500)
	for i, t := range []model.MarketTerms{btc, ether, spot, future} {
		t.ID, t.Status, t.Quote, t.QuoteDecimals, t.MinValue = uint32(i+1), model.Active, usdc, 6, dollars(c.between(0, 5), usdc)
		t.Maker, t.Taker, t.RelayerShare = c.rates()
		t.Risk = oneOf(c.dice, c.World.Params.Exchange.Risk, c.riskTerms()).For(&t)
		if !t.IsSpot() {
			t.Initial, t.Maintenance = c.margins()
			c.World.Insure(t.Ticker, usdc, dollars(oneOf[int64](c.dice, 1, 1, 100, 3000, 100_000), usdc))
		}
		c.World.Open(t)
		c.follows[t.Ticker] = c.symbol(t.Symbol)
	}
}

// rates returns fee rates that go together.
func (c *Crowd) rates() (maker, taker, relayerShare int64) {
	taker, relayerShare = oneOf[int64](c.dice, 0, 333, 500, 777, 2500, 10_000), oneOf[int64](c.dice, 0, 333_333, 400_000, million)
	mostRebate := taker * (million - relayerShare) / million
	return oneOf(c.dice, -mostRebate, -mostRebate/3, 0, taker/5, taker), taker, relayerShare
}

func (c *Crowd) margins() (initial, maintenance int64) {
	initial = oneOf[int64](c.dice, 20_000, 50_000, 50_000, 70_000, 125_000)
	return initial, initial * c.between(40, 90) / 100
}

// limit is mostly out of reach, and sometimes so low that a few traders meet it.
func (c *Crowd) limit(low, high int64) int {
	if c.chance(25) {
		return int(c.between(low, high))
	}
	return 1000
}

func (c *Crowd) orderParams() model.OrderParams {
	return model.OrderParams{
		StatefulOrders: c.limit(4, 12), ShortTermOrders: c.limit(8, 30), ActionsPerOwner: c.limit(8, 30),
		FillsPerOrder: c.limit(1, 3), FillsPerBlock: c.limit(1, 6), ItemsPerStep: c.limit(1, 4),
		QuotaDenom: usdc, EquityPerAction: dollars(oneOf[int64](c.dice, 20, 20, 300), usdc), MinPriceChange: oneOf[int64](c.dice, 0, 1000, 5000),
	}
}

func (c *Crowd) exchangeParams() model.ExchangeParams {
	fee := func() model.Coin {
		denom := pick(c.dice, denoms)
		return model.Coin{Denom: denom, Amount: dollars(c.between(0, 500), denom)}
	}
	p := model.ExchangeParams{
		Spot: c.chance(85), Derivatives: c.chance(93), Leverage: oneOf[int64](c.dice, 3, 10, 10, 50),
		FundingInterval: oneOf[int64](c.dice, 60, 120, 600, 3600), FundingInterest: oneOf[int64](c.dice, 100, -3000, 100_000),
		FundingCap: oneOf[int64](c.dice, 625, 625, 30_000), LiquidationDelay: c.between(0, 4),
		Checks: c.limit(0, 4), Liquidations: oneOf(c.dice, 1, 2, 1000), SettlementSteps: c.limit(1, 5),
		SpotListing: fee(), DerivativeListing: fee(), Initial: 100_000, Maintenance: 50_000,
		Risk: c.riskTerms(), ImpactValue: oneOf[int64](c.dice, 1, 500, 5000), BookFundingCap: oneOf[int64](c.dice, 100, 5000, 100_000),
		CloseOutSteps: oneOf(c.dice, 2, c.limit(3, 12), 1000),
	}
	if c.chance(80) {
		p.InstantLower, p.InstantUpper = c.interestBounds()
	}
	p.Maker, p.Taker, p.RelayerShare = c.rates()
	return p
}

func (c *Crowd) incentiveParams() model.IncentiveParams {
	return model.IncentiveParams{FeeInterval: c.between(60, 300), FeeDenoms: denoms[c.IntN(3):], TradersPerBlock: c.limit(1, 4)}
}
