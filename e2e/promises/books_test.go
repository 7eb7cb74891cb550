package promises_test

import (
	"fmt"
	"math"
	"slices"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Money, prices and sizes here are floats of whole tokens, so that no arithmetic is shared with the chain.
// slack allows for the chain's rounding, which is a few millionths.
const slack = 0.00005

type ppm = units.Ppm

func share(p ppm) float64 { return float64(p) / 1e6 }

func whole(a units.Amount, decimals uint32) float64 {
	f, _ := a.BigInt().Float64()
	return f / math.Pow10(int(decimals))
}

func usd(a units.Amount) float64 { return whole(a, 6) }

// books is the exchange's state as far as the promises need it.
type books struct {
	markets  [marketSlots]market
	accounts []*account
	byID     map[exchange.SubaccountId]*account
}

type market struct {
	exchange.MarketInfo
	mark, fund, fundingIndex float64
}

func (m *market) terms() *exchange.RiskTerms { return m.Market.RiskTerms }
func (m *market) size(quantums int64) float64 {
	return float64(quantums) / math.Pow10(int(m.Market.SizeDecimals))
}
func (m *market) price(s units.Subticks) float64      { return whole(s.Amount(), m.Market.PriceDecimals) }
func (m *market) nanoPrice(nano units.Amount) float64 { return whole(nano, m.Market.PriceDecimals+9) }
func (m *market) step() float64                       { return m.size(int64(m.Market.StepQuantums)) }
func (m *market) tick() float64                       { return m.price(m.Market.TickSubticks) }
func (m *market) maintenanceRatio() float64           { return share(m.Market.MaintenanceMarginPpm) }
func (m *market) initialRatio() float64               { return share(m.Market.InitialMarginPpm) }
func (m *market) active() bool                        { return m.Market.Status == exchange.MARKET_STATUS_ACTIVE }
func (m *market) tradable() bool                      { return m.active() && !m.Stale }
func (m *market) matching() bool                      { return m.tradable() && !m.CloseOutsOnly }

// targetRatio is where a liquidation stops.
func (m *market) targetRatio() float64 {
	return m.maintenanceRatio() + share(m.terms().LiquidationTargetPpm)*(m.initialRatio()-m.maintenanceRatio())
}

func (m *market) closeOutRatio() float64 { return m.maintenanceRatio() * share(m.terms().CloseOutPpm) }

type account struct {
	id exchange.SubaccountId
	// balance is USDC, and spotHolds the part of it that spot bids hold.
	balance, spotHolds, available float64
	positions                     [marketSlots]position
}

type position struct {
	quantums int64
	// stake is margin and funding less the entry cost. Equity is the stake plus the size's value.
	stake, margin, claims float64
	isolated              bool
}

func (b *books) account(id exchange.SubaccountId) *account {
	if b.byID[id] == nil {
		a := &account{id: id}
		a.positions[isolatedOnly].isolated = true
		b.byID[id], b.accounts = a, append(b.accounts, a)
	}
	return b.byID[id]
}

func (b *books) clone() *books {
	c := &books{markets: b.markets, byID: map[exchange.SubaccountId]*account{}}
	for _, a := range b.accounts {
		*c.account(a.id) = *a
	}
	return c
}

// wealth is all that a subaccount has in USDC, at the marks.
func (b *books) wealth(a *account) float64 {
	sum := a.balance
	for _, id := range derivatives {
		m, p := &b.markets[id], &a.positions[id]
		sum += p.stake + p.claims + m.size(p.quantums)*m.mark
	}
	return sum
}

// backing names an isolated position, or with market 0 a subaccount's cross positions.
type backing struct {
	id     exchange.SubaccountId
	market uint32
}

func (k backing) cross() bool { return k.market == 0 }

func (k backing) String() string {
	if k.cross() {
		return fmt.Sprintf("%s/%d cross", k.id.Owner, k.id.Number)
	}
	return fmt.Sprintf("%s/%d isolated in market %d", k.id.Owner, k.id.Number, k.market)
}

func (b *books) backingOf(id exchange.SubaccountId, market uint32) backing {
	if b.account(id).positions[market].isolated {
		return backing{id, market}
	}
	return backing{id: id}
}

// backings lists those that have a position.
func (b *books) backings() (list []backing) {
	for _, a := range b.accounts {
		first := len(list)
		for _, id := range derivatives {
			if a.positions[id].quantums != 0 && !slices.Contains(list[first:], b.backingOf(a.id, id)) {
				list = append(list, b.backingOf(a.id, id))
			}
		}
	}
	return list
}

// standing is a backing at the marks.
type standing struct {
	// equity leaves out what spot bids hold, and freed is the equity once they are cancelled.
	equity, freed float64
	maintenance   float64
	// markets are those where it has a position.
	markets []uint32
}

func (s standing) unhealthy() bool { return s.equity < s.maintenance-slack }
func (s standing) debt() float64   { return max(0, -s.freed) }

func (b *books) standing(k backing) (s standing) {
	a := b.account(k.id)
	for _, id := range derivatives {
		m, p := &b.markets[id], &a.positions[id]
		if k.market != id && (p.isolated || !k.cross()) {
			continue
		}
		s.freed += p.stake + m.size(p.quantums)*m.mark
		if k.cross() {
			s.freed += p.claims
		}
		if p.quantums != 0 {
			s.maintenance += b.notional(k.id, id) * m.maintenanceRatio()
			s.markets = append(s.markets, id)
		}
	}
	s.equity = s.freed
	if k.cross() {
		s.freed += a.balance
		s.equity = s.freed - a.spotHolds
	}
	return s
}

func (b *books) notional(id exchange.SubaccountId, market uint32) float64 {
	m := &b.markets[market]
	return math.Abs(m.size(b.account(id).positions[market].quantums)) * m.mark
}

// margin adds up, over a backing's positions, a ratio of their value.
func (b *books) margin(k backing, ratio func(*market) float64) (sum float64) {
	for _, id := range b.standing(k).markets {
		sum += b.notional(k.id, id) * ratio(&b.markets[id])
	}
	return sum
}

// crowdedRatio is the initial ratio at the present open interest.
func (b *books) crowdedRatio(m *market) float64 {
	lower, upper := float64(m.terms().OpenInterestLower), float64(m.terms().OpenInterestUpper)
	if upper == 0 {
		return m.initialRatio()
	}
	var open float64
	for _, a := range b.accounts {
		open += m.size(max(0, a.positions[m.Market.Id].quantums)) * m.mark
	}
	risen := min(1, max(0, (open-lower)/(upper-lower)))
	return m.initialRatio() + risen*(1-m.initialRatio()) - 1e-6 // the chain's ratio is in whole ppm
}

// all reports whether something holds for each market where the backing has a position.
func (b *books) all(s standing, holds func(*market) bool) bool {
	return !slices.ContainsFunc(s.markets, func(id uint32) bool { return !holds(&b.markets[id]) })
}
