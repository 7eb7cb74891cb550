package risk_test

import (
	"slices"
	"time"

	"github.com/clobchain/clobchain/internal/must"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// holding is an isolated position in BTC-USD. A short has a negative size.
type holding struct{ size, entry, margin string }

// withHoldings starts the chain with one position in each of alice's subaccounts from 1 up, which have
// no balance. Bob has the other side of their sum at 10×, and his balance pays for all margins.
func withHoldings(holdings ...holding) tu.Option {
	return tu.WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) {
		m := &g.Markets[0]
		other, state := &exchange.Position{MarketId: m.Id}, emptyPerpetual(m)
		for i, h := range holdings {
			size := must.Get(units.ParseDecimal(h.size, int(m.SizeDecimals))).Int().Int64()
			p := &exchange.Position{
				MarketId: m.Id, Quantums: size, Isolated: true, Margin: must.Get(units.ParseDecimal(h.margin, 6)),
				EntryCost: m.ValueFloor(size, exchange.Nanoticks(must.Get(m.ParsePrice(h.entry)))),
			}
			id := exchange.SubaccountId{Owner: tu.NewAccount("alice").String(), Number: uint32(i + 1)}
			g.Subaccounts = append(g.Subaccounts, exchange.Subaccount{Id: id, Positions: []*exchange.Position{p}})
			other.Quantums, other.EntryCost = other.Quantums-size, other.EntryCost.Sub(p.EntryCost)
			countPosition(&state, p)
		}
		other.Margin = exchange.MarginCeil(other.EntryCost.Abs(), 10)
		countPosition(&state, other)

		bob := &g.Subaccounts[slices.IndexFunc(g.Subaccounts, func(s exchange.Subaccount) bool { return s.Id.Owner == tu.NewAccount("bob").String() })]
		balance := bob.Balance(m.QuoteDenom)
		balance.Total, balance.Available = balance.Total.Sub(state.Cash), balance.Available.Sub(state.Cash)
		bob.Positions, g.MarketStates = append(bob.Positions, other), append(g.MarketStates, state)
	})
}

func emptyPerpetual(m *exchange.Market) exchange.MarketState {
	return exchange.MarketState{MarketId: m.Id, Average: exchange.TimeAverage{Time: genesisTime.Unix()}, DueTime: genesisTime.Add(time.Hour).Unix()}
}

// countPosition adds a position to a market whose entry costs will sum to zero.
func countPosition(state *exchange.MarketState, p *exchange.Position) {
	state.Cash, state.OpenInterestQuantums = state.Cash.Add(p.Margin), state.OpenInterestQuantums.Add(units.New(max(p.Quantums, 0)))
}
