package testutil

import (
	"slices"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	banktypes "github.com/cosmos/cosmos-sdk/x/bank/types"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// WithoutFees sets the maker and taker rates of every market so far to zero.
func WithoutFees() Option {
	return WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) {
		for i := range g.Markets {
			g.Markets[i].MakerFeePpm, g.Markets[i].TakerFeePpm = 0, 0
		}
	})
}

// WithStandardTerms puts every market so far, and those that are launched later, on the standard risk
// terms. Without it they are on the classic ones.
func WithStandardTerms() Option { return WithRiskTerms(exchange.StandardTerms()) }

// WithRiskTerms is WithStandardTerms for any terms.
func WithRiskTerms(terms exchange.RiskTerms) Option {
	return WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) {
		g.Params.Clearing = g.Params.Clearing.OrDefault()
		g.Params.Clearing.DefaultTerms = terms
		for i := range g.Markets {
			g.Markets[i].SetRiskTerms(terms)
		}
	})
}

// WithMarket edits the market with this ticker, and panics if there is none.
func WithMarket(ticker string, edit func(*exchange.Market)) Option {
	return WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) {
		edit(&g.Markets[slices.IndexFunc(g.Markets, func(m exchange.Market) bool { return m.Ticker == ticker })])
	})
}

// WithPriceAge lets prices go stale after so long. Without it they never do.
func WithPriceAge(age time.Duration) Option {
	return WithGenesis(oracle.ModuleName, func(g *oracle.GenesisState) { g.Params.MaxPriceAgeSeconds = int64(age / time.Second) })
}

// WithBalance sets all that subaccount 0 of an account of the genesis has.
func WithBalance(name string, coins ...sdk.Coin) Option {
	id, is := exchange.SubaccountId{Owner: NewAccount(name).String()}, sdk.NewCoins(coins...)
	return withModuleMoney(exchange.ModuleName, is, func(was *sdk.Coins) Option {
		return WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) {
			s := &g.Subaccounts[slices.IndexFunc(g.Subaccounts, func(s exchange.Subaccount) bool { return s.Id == id })]
			for _, b := range s.Balances {
				*was = was.Add(sdk.NewCoin(b.Denom, b.Total.Int()))
			}
			s.Balances = nil
			for _, coin := range is {
				amount, _ := units.FromInt(coin.Amount)
				s.Balances = append(s.Balances, &exchange.Balance{Denom: coin.Denom, Total: amount, Available: amount})
			}
		})
	})
}

// WithFund sets the insurance fund of a ticker, or adds one.
func WithFund(ticker string, balance sdk.Coin) Option {
	return withModuleMoney(insurance.ModuleName, sdk.NewCoins(balance), func(was *sdk.Coins) Option {
		return WithGenesis(insurance.ModuleName, func(g *insurance.GenesisState) {
			if i := slices.IndexFunc(g.Funds, func(f insurance.Fund) bool { return f.Ticker == ticker }); i >= 0 {
				*was = sdk.NewCoins(sdk.NewCoin(g.Funds[i].Denom, g.Funds[i].Balance))
				g.Funds = slices.Delete(g.Funds, i, i+1)
			}
			g.Funds = append(g.Funds, insurance.NewGenesisFund(ticker, balance))
		})
	})
}

// withModuleMoney follows an edit that replaces money in a module's books with the same change in the bank.
func withModuleMoney(module string, is sdk.Coins, replace func(was *sdk.Coins) Option) Option {
	return func(c *config) {
		var was sdk.Coins
		replace(&was)(c)
		WithGenesis(banktypes.ModuleName, func(g *banktypes.GenesisState) {
			address := authtypes.NewModuleAddress(module).String()
			b := &g.Balances[slices.IndexFunc(g.Balances, func(b banktypes.Balance) bool { return b.Address == address })]
			b.Coins = b.Coins.Sub(was...).Add(is...)
		})(c)
	}
}
