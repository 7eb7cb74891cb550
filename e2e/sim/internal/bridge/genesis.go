package bridge

import (
	"slices"
	"strings"
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	auth "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/e2e/sim/internal/crowd"
	"github.com/clobchain/clobchain/e2e/sim/internal/model"
	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

// reopenEvery trades rebuilds of the third replica for blocks: one rebuild costs as much as several blocks.
const reopenEvery = 17

var guests = []string{"dave", "erin", "frank", "grace", "heidi", "ivan", "judy"}

// cast has the addresses of the accounts, names their names, and shortNames puts those into a text.
var cast, names, shortNames = func() (cast crowd.Cast, names map[string]string, _ *strings.Replacer) {
	cast.Validator, cast.Blocked = tu.NewAccount(devnet.FeederName).String(), auth.NewModuleAddress(exchange.ModuleName).String()
	names = map[string]string{cast.Validator: devnet.FeederName, cast.Blocked: "a blocked address"}
	for _, name := range slices.Concat(devnet.TraderNames, guests) {
		address := tu.NewAccount(name).String()
		cast.Traders, names[address] = append(cast.Traders, address), name
	}
	var pairs []string
	for address, name := range names {
		pairs = append(pairs, address, name)
	}
	return cast, names, strings.NewReplacer(pairs...)
}()

// Start returns the crowd of a seed, and a chain that has run the first block of its genesis.
func Start(t testing.TB, seed uint64) (*crowd.Crowd, *Pair) {
	start := time.Date(2030, time.January, 1, 0, 0, 0, 0, time.UTC)
	people := crowd.New(seed, cast, start.Unix(), int64(devnet.VotingPeriod/time.Second))
	p := &Pair{World: people.World, Census: Census{}, t: t, hashes: map[nonce]clob.OrderHash{}}
	p.Chain = tu.NewChain(t, append(genesis(p.World), tu.WithGenesisTime(start), tu.WithReopenEvery(reopenEvery))...)
	require.Empty(t, p.follow(nil, facts{}), "the genesis")
	return people, p
}

func genesis(w *model.World) []tu.Option {
	options := []tu.Option{tu.WithAccounts(guests...), incentivesGenesis(w)}
	for _, owner := range cast.Traders {
		var coins []sdk.Coin
		for _, denom := range w.Denoms {
			coins = append(coins, coin(denom.Name, w.Total(model.Sub{Owner: owner}, denom.Name)))
		}
		options = append(options, tu.WithBalance(names[owner], coins...))
	}
	for _, f := range w.Funds {
		options = append(options, tu.WithFund(f.Ticker, coin(f.Denom, f.Balance)))
	}
	return append(options,
		tu.WithGenesis(clob.ModuleName, func(g *clob.GenesisState) { g.Params = orderParams(w.Params.Orders) }),
		tu.WithGenesis(oracle.ModuleName, func(g *oracle.GenesisState) { g.Params = oracleParams(w, w.Params.PriceAge) }),
		tu.WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) {
			g.Params, g.Markets = exchangeParams(w.Params.Exchange), nil
			for _, m := range w.Markets {
				g.Markets = append(g.Markets, market(m.MarketTerms))
			}
		}),
		tu.WithGenesis(insurance.ModuleName, func(g *insurance.GenesisState) {
			g.Params.RedemptionDelaySeconds = w.Params.RedemptionDelay
			for _, r := range w.Redemptions {
				f := &g.Funds[slices.IndexFunc(g.Funds, func(f insurance.Fund) bool { return f.Ticker == r.Fund.Ticker })]
				holding := insurance.Holding{Owner: r.Owner, Ticker: f.Ticker, Denom: f.Denom, Epoch: f.Epoch, Shares: sdkInt(r.Shares)}
				f.OwnShares, g.LastRedemptionId = f.OwnShares.Sub(holding.Shares), g.LastRedemptionId+1
				g.Redemptions = append(g.Redemptions, insurance.Redemption{Id: g.LastRedemptionId, Holding: holding, DueTime: r.Due})
			}
		}),
	)
}
