package bench

import (
	"encoding/json"
	"fmt"
	"slices"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/address"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const (
	crowdMarkets, firstCrowdMarket = 2, 201
	// A group is one short and the longs that it has sold to.
	groupSize = 5
	// entrySpread is how many ticks from loadMid a position may have been opened: 1%.
	entrySpread = 200
	// priceJitter is how many ticks from their level the crowd's prices may be in any block: 0.25% before a crash.
	priceJitter = 50
	// crowdFund is the USDC in each market's insurance fund.
	crowdFund = 100_000
)

func usdc(whole int) units.Amount { return units.New(int64(whole) * 1_000_000) }

// crowdMarket is a copy of BTC-USD with a price of its own, so that its crash leaves the load alone.
func crowdMarket(index int) exchange.Market {
	m, source := loadMarket, *loadMarket.Oracle
	source.Base = fmt.Sprintf("CROWD%d", index)
	m.Id, m.Ticker, m.Oracle = uint32(firstCrowdMarket+index), source.Base+"-USD", &source
	return m
}

// crowdPrices moves the crowd's prices about a level, in ticks.
type crowdPrices struct {
	splitMix
	level int
}

func (p *crowdPrices) next() (prices []oracle.SymbolPrice) {
	for i := range crowdMarkets {
		price := p.level - priceJitter + p.below(2*priceJitter+1)
		prices = append(prices, oracle.SymbolPrice{Symbol: crowdMarket(i).Oracle.Base, Price: math.LegacyNewDec(int64(price))})
	}
	return prices
}

// crowd makes accounts that hold positions and send nothing.
type crowd struct {
	splitMix
	markets  [crowdMarkets]exchange.Market
	states   [crowdMarkets]exchange.MarketState
	accounts []exchange.Subaccount
	// money is all that they have, in balances and margins.
	money units.Amount
}

// addGroup adds longs at 2× to 20×, each position worth 2,000 to 20,000 USDC: two isolated in one market,
// one cross in one market and one cross in both. The short is cross in both, at 10×.
func (c *crowd) addGroup() {
	var sold [crowdMarkets]exchange.Position
	for i := range groupSize - 1 {
		var positions []*exchange.Position
		only := c.below(crowdMarkets)
		for market := range crowdMarkets {
			if market != only && i != groupSize-2 {
				continue
			}
			m := &c.markets[market]
			size := units.Quantums(1000+c.below(9001)) * m.StepQuantums
			cost := m.Value(size, units.Subticks(loadMid-entrySpread+c.below(2*entrySpread+1))*m.TickSubticks)
			positions = append(positions, &exchange.Position{
				MarketId: m.Id, Quantums: int64(size), EntryCost: cost, Leverage: uint32(2 + c.below(19)), Isolated: i < 2,
			})
			sold[market].Quantums -= int64(size)
			sold[market].EntryCost = sold[market].EntryCost.Sub(cost)
		}
		c.addAccount(usdc(1+c.below(100)), positions)
	}
	var positions []*exchange.Position
	for market, p := range sold {
		p.MarketId, p.Leverage = c.markets[market].Id, 10
		positions = append(positions, &p)
	}
	c.addAccount(usdc(1000), positions)
}

func (c *crowd) addAccount(balance units.Amount, positions []*exchange.Position) {
	c.money = c.money.Add(balance)
	for _, p := range positions {
		p.Margin = exchange.MarginCeil(p.EntryCost.Abs(), p.Leverage)
		s := &c.states[p.MarketId-firstCrowdMarket]
		s.Cash, s.OpenInterestQuantums = s.Cash.Add(p.Margin), s.OpenInterestQuantums.Add(units.New(max(p.Quantums, 0)))
		c.money = c.money.Add(p.Margin)
	}
	owner := sdk.AccAddress(address.Hash("crowd", fmt.Append(nil, len(c.accounts)))[:20])
	c.accounts = append(c.accounts, exchange.Subaccount{
		Id: exchange.SubaccountId{Owner: owner.String()}, Positions: positions,
		Balances: []*exchange.Balance{{Denom: devnet.USDC, Total: balance, Available: balance}},
	})
}

// addCrowd adds the crowd's markets, and so many accounts with positions in them, to the genesis in memory.
func (h home) addCrowd(accounts int) (err error) {
	var state app.GenesisState
	if err := json.Unmarshal(h.genesis.AppState, &state); err != nil {
		return err
	}
	cdc := app.GetEncoding().Codec
	listed, funds, prices, bank := &exchange.GenesisState{}, &insurance.GenesisState{}, &oracle.GenesisState{}, &banktypes.GenesisState{}
	cdc.MustUnmarshalJSON(state[exchange.ModuleName], listed)
	cdc.MustUnmarshalJSON(state[insurance.ModuleName], funds)
	cdc.MustUnmarshalJSON(state[oracle.ModuleName], prices)
	cdc.MustUnmarshalJSON(state[banktypes.ModuleName], bank)

	c, now := crowd{splitMix: 2}, h.genesis.GenesisTime.Unix()
	for i := range crowdMarkets {
		m := crowdMarket(i)
		c.markets[i] = m
		c.states[i] = exchange.MarketState{MarketId: m.Id, Average: exchange.TimeAverage{Time: now}, DueTime: now + 3600}
		funds.Funds = append(funds.Funds, insurance.NewGenesisFund(m.Ticker, sdk.NewCoin(devnet.USDC, usdc(crowdFund).Int())))
		prices.Reports = append(prices.Reports, oracle.NewGenesisPrice(m.Oracle.Base, prices.Params.Feeders[0], math.LegacyNewDec(loadMid)))
	}
	for range accounts / groupSize {
		c.addGroup()
	}
	listed.Markets = append(listed.Markets, c.markets[:]...)
	listed.MarketStates = append(listed.MarketStates, c.states[:]...)
	listed.Subaccounts = append(listed.Subaccounts, c.accounts...)
	addToModule(bank, exchange.ModuleName, c.money)
	addToModule(bank, insurance.ModuleName, usdc(crowdMarkets*crowdFund))

	state[exchange.ModuleName], state[insurance.ModuleName] = cdc.MustMarshalJSON(listed), cdc.MustMarshalJSON(funds)
	state[oracle.ModuleName], state[banktypes.ModuleName] = cdc.MustMarshalJSON(prices), cdc.MustMarshalJSON(bank)
	h.genesis.AppState, err = json.Marshal(state)
	return err
}

func addToModule(bank *banktypes.GenesisState, module string, amount units.Amount) {
	at := slices.IndexFunc(bank.Balances, func(b banktypes.Balance) bool { return b.Address == authtypes.NewModuleAddress(module).String() })
	bank.Balances[at].Coins = bank.Balances[at].Coins.Add(sdk.NewCoin(devnet.USDC, amount.Int()))
}
