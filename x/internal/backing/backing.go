// Package backing values what stands behind positions. It only reads: equity, margins, what may leave, and
// how a debt is shared.
//
// A backing is one isolated position, or all of a subaccount's cross positions in one denom with its balance.
package backing

import (
	"cmp"
	"iter"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Markets gives the markets of a subaccount's positions. A state.Ledger is one.
type Markets interface {
	KnownMarket(id uint32) *state.Market
	CanTrade(m *state.Market) bool
}

// ID names a backing.
type ID struct {
	Subaccount types.SubaccountId
	Denom      string
	// IsolatedIn is the market of an isolated position, and 0 for cross.
	IsolatedIn uint32
}

// Compare orders ids by subaccount, denom and market.
func (id ID) Compare(other ID) int {
	return cmp.Or(id.Subaccount.Compare(other.Subaccount), cmp.Compare(id.Denom, other.Denom), cmp.Compare(id.IsolatedIn, other.IsolatedIn))
}

// IsCross reports whether the balance is part of the backing.
func (id ID) IsCross() bool { return id.IsolatedIn == 0 }

// Backing is a view of a subaccount, which follows its changes.
type Backing struct {
	ID
	Account *state.Account
	Markets Markets
}

// Cross returns the backing of a subaccount's cross positions in a denom.
func Cross(markets Markets, a *state.Account, denom string) Backing {
	return Backing{ID{Subaccount: a.Id, Denom: denom}, a, markets}
}

// Of returns the backing of a subaccount's position in a market.
func Of(markets Markets, a *state.Account, m *state.Market) Backing {
	b := Cross(markets, a, m.QuoteDenom)
	if IsIsolated(a, m) {
		b.IsolatedIn = m.Id
	}
	return b
}

// IsIsolated returns a subaccount's margin mode in a market.
func IsIsolated(a *state.Account, m *state.Market) bool {
	p := a.Position(m.Id)
	return m.IsolatedOnly || p != nil && p.Isolated
}

// Positions yields the open positions that it backs.
func (b Backing) Positions() iter.Seq2[*state.Market, *types.Position] {
	return func(yield func(*state.Market, *types.Position) bool) {
		for _, p := range b.Account.Positions {
			if p.Quantums == 0 || !b.IsCross() && p.MarketId != b.IsolatedIn {
				continue
			}
			m := b.Markets.KnownMarket(p.MarketId)
			if m.QuoteDenom == b.Denom && p.IsIsolated(&m.Market) != b.IsCross() && !yield(m, p) {
				return
			}
		}
	}
}

// Count returns how many open positions it backs.
func (b Backing) Count() (positions int) {
	for range b.Positions() {
		positions++
	}
	return positions
}

// Prices says what positions are valued at.
type Prices int

const (
	// Marks values each position at its mark.
	Marks Prices = iota
	// Cautious values it at the worse of its mark and its cleared mark, which is as far as deleveraging can
	// take it. The two differ only until the market's close-outs have run.
	Cautious
	// CautiousWhereHalted is Cautious in the markets whose debts exceed their fund, and Marks in the others.
	CautiousWhereHalted
)

// Value values a position.
func Value(m *state.Market, p *types.Position, at Prices) arith.Valuation {
	price, cleared := m.Mark.Nanoticks, m.State.ClearedMark
	cautious := at == Cautious || at == CautiousWhereHalted && m.CloseOutsOnly
	if cautious && !cleared.IsZero() && cleared.LT(price) == (p.Quantums > 0) {
		price = cleared
	}
	return arith.ValueAt(p, &m.Market, price, m.State.FundingIndex)
}

// Worth returns a position's margin and unrealised profit at the mark.
func Worth(m *state.Market, p *types.Position) units.Amount {
	return p.Margin.Add(Value(m, p, Marks).Profit)
}

// Maintenance returns a position's maintenance margin at the mark.
func Maintenance(m *state.Market, p *types.Position) units.Amount {
	return Value(m, p, Marks).MaintenanceMargin(&m.Market)
}

// InitialRatio returns a market's initial ratio at its present open interest.
func InitialRatio(m *state.Market) units.Ppm {
	return arith.InitialRatio(&m.Market, m.State.OpenInterestQuantums, m.Mark.Nanoticks)
}

// NetWorth returns all that the subaccount has in a denom, held or not, in either margin mode.
func NetWorth(markets Markets, a *state.Account, denom string) (worth units.Amount) {
	if b := a.Balance(denom); b != nil {
		worth = b.Total
	}
	for _, p := range a.Positions {
		if m := markets.KnownMarket(p.MarketId); p.Quantums != 0 && m.QuoteDenom == denom {
			worth = worth.Add(Worth(m, p))
		}
	}
	return worth
}
