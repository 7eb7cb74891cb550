package risk_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cosmos/cosmos-sdk/crypto/keys/ed25519"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/cosmos-sdk/types/address"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/must"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

const (
	// longsPerShort is how many of the leveraged accounts each winner has sold to.
	longsPerShort = 5
	// bidsPerMaker is in each of the two markets, so a maker is at the limit of stateful orders.
	bidsPerMaker = 100
)

// crash describes a chain on the classic terms, on which BTC and ETH are about to halve.
type crash struct {
	// longs are at 2× to 20×. Half are isolated in BTC, a quarter cross in BTC, and a quarter cross in both.
	longs int
	// fundEach is the USDC in each insurance fund for each of them.
	fundEach int
}

// makers is the number of the market maker's subaccounts. They have one bid in each market for every two longs.
func (c crash) makers() int { return (c.longs/2-1)/bidsPerMaker + 1 }

func usdc(whole int) units.Amount { return units.New(int64(whole) * 1_000_000) }

func funded(id exchange.SubaccountId, amount units.Amount) exchange.Subaccount {
	return exchange.Subaccount{Id: id, Balances: []*exchange.Balance{{Denom: devnet.USDC, Total: amount, Available: amount}}}
}

func stranger(role string, number int) exchange.SubaccountId {
	return exchange.SubaccountId{Owner: sdk.AccAddress(address.Hash(role, fmt.Append(nil, number))[:20]).String()}
}

func (c crash) genesis(t testing.TB, maker, feeder tu.Account) []byte {
	t.Helper()
	state, err := devnet.Genesis(devnet.Spec{
		Traders: []sdk.AccAddress{maker.Address}, Feeder: feeder.Address, Validator: ed25519.GenPrivKeyFromSecret(nil).PubKey(), Time: genesisTime,
	})
	require.NoError(t, err)
	cdc, g, funds, bank := app.GetEncoding().Codec, &exchange.GenesisState{}, &insurance.GenesisState{}, &banktypes.GenesisState{}
	cdc.MustUnmarshalJSON(state[exchange.ModuleName], g)
	cdc.MustUnmarshalJSON(state[insurance.ModuleName], funds)
	cdc.MustUnmarshalJSON(state[banktypes.ModuleName], bank)
	setMoney := func(module string, amount units.Amount) {
		i := slices.IndexFunc(bank.Balances, func(b banktypes.Balance) bool { return b.Address == authtypes.NewModuleAddress(module).String() })
		bank.Balances[i].Coins = sdk.NewCoins(sdk.NewCoin(devnet.USDC, amount.Int()))
	}

	for i := range g.Markets {
		g.Markets[i].SetRiskTerms(exchange.ClassicTerms())
	}
	c.addPositions(g)
	for number := range c.makers() {
		g.Subaccounts = append(g.Subaccounts, funded(exchange.SubaccountId{Owner: maker.String(), Number: uint32(number)}, usdc(10_000_000)))
	}
	money := g.MarketStates[0].Cash.Add(g.MarketStates[1].Cash)
	for _, s := range g.Subaccounts {
		money = money.Add(s.Balances[0].Total)
	}
	setMoney(exchange.ModuleName, money)

	for i, f := range funds.Funds {
		funds.Funds[i] = insurance.NewGenesisFund(f.Ticker, sdk.NewCoin(devnet.USDC, usdc(c.fundEach*c.longs).Int()))
	}
	setMoney(insurance.ModuleName, usdc(c.fundEach*c.longs*len(funds.Funds)))

	state[exchange.ModuleName], state[insurance.ModuleName] = cdc.MustMarshalJSON(g), cdc.MustMarshalJSON(funds)
	state[banktypes.ModuleName] = cdc.MustMarshalJSON(bank)
	return must.Get(json.Marshal(state))
}

func (c crash) addPositions(g *exchange.GenesisState) {
	rng := rand.New(rand.NewPCG(1, 0))
	g.Subaccounts, g.MarketStates = nil, []exchange.MarketState{emptyPerpetual(&g.Markets[0]), emptyPerpetual(&g.Markets[1])}
	open := func(s *exchange.Subaccount, market int, side exchange.Side, size units.Quantums, leverage uint32) *exchange.Position {
		m := &g.Markets[market]
		value := m.Value(size, must.Get(m.ParsePrice(pricesBefore[market])))
		p := &exchange.Position{MarketId: m.Id, Leverage: leverage, Quantums: int64(size), EntryCost: value, Margin: exchange.MarginCeil(value, leverage)}
		if side == exchange.SIDE_SELL {
			p.Quantums, p.EntryCost = -p.Quantums, value.Neg()
		}
		s.Positions = append(s.Positions, p)
		countPosition(&g.MarketStates[market], p)
		return p
	}
	for group := range c.longs / longsPerShort {
		var sold [2]units.Quantums
		for i := group * longsPerShort; i < (group+1)*longsPerShort; i++ {
			long := funded(stranger("long", i), usdc(1+rng.IntN(10)))
			for market := range 1 + i%4/3 {
				// Worth 2,000 to 20,000 USDC in either market.
				size := units.Quantums(1000+rng.IntN(9000)) * g.Markets[market].StepQuantums
				open(&long, market, exchange.SIDE_BUY, size, 2+rng.Uint32N(19)).Isolated = i%2 == 0
				sold[market] += size
			}
			g.Subaccounts = append(g.Subaccounts, long)
		}
		short := funded(stranger("short", group), usdc(1000))
		for market, size := range sold {
			open(&short, market, exchange.SIDE_SELL, size, 10)
		}
		g.Subaccounts = append(g.Subaccounts, short)
	}
}
