package ledger

import (
	"errors"
	"fmt"

	"cosmossdk.io/collections"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/arith"
	oracletypes "github.com/clobchain/clobchain/x/oracle/types"
)

// Market is a Ledger's copy of a market, with its mark. Change it only through the Ledger.
type Market struct {
	types.Market
	marketStanding

	dirty, listedAsTraded bool
	storedDue             int64
	storedBusy            bool
	storedFund            *units.Amount // nil until it is needed
}

// marketStanding is the part of a market that an item can change and undo.
type marketStanding struct {
	State types.MarketState
	Mark  types.Mark
	// Trades sums up the fills made through this Ledger.
	Trades Trades

	fundChange  units.Amount
	fundEmptied bool
}

// Trades sums up a market's fills in a block.
type Trades struct {
	Low, High units.Subticks
	// Quantums is their size, and Weighted the sum of size × price.
	Quantums, Weighted units.Amount
}

// Market returns a market by its id.
func (l *Ledger) Market(id uint32) (*Market, error) {
	if m := l.markets[id]; m != nil {
		return m, nil
	}
	terms, ok := found(l.env.Store.Markets.Get(l.ctx, id))
	if !ok {
		return nil, types.ErrMarketNotFound.Wrapf("no market has id %d", id)
	}
	m := &Market{Market: terms}
	if !m.IsSpot() {
		m.State = must.Get(l.env.Store.MarketStates.Get(l.ctx, id))
	}
	m.Mark, m.storedDue, m.storedBusy = l.readMark(m), m.State.DueTime, m.IsBusy()
	l.markets[id] = m
	return m, nil
}

// KnownMarket returns the market of a position or an accepted order. Markets are never deleted.
func (l *Ledger) KnownMarket(id uint32) *Market { return must.Get(l.Market(id)) }

func (l *Ledger) readMark(m *Market) types.Mark {
	switch {
	case m.IsSettling():
		return types.Mark{Nanoticks: m.State.Settlement.Price}
	case m.Oracle == nil:
		return types.Mark{}
	}
	base, baseErr := l.env.Oracle.Price(l.ctx, m.Oracle.Type, m.Oracle.Base)
	quote, quoteErr := l.env.Oracle.Price(l.ctx, m.Oracle.Type, m.Oracle.Quote)
	if errors.Is(baseErr, oracletypes.ErrPriceNotFound) || errors.Is(quoteErr, oracletypes.ErrPriceNotFound) {
		return types.Mark{Stale: true}
	}
	must.Do(errors.Join(baseErr, quoteErr))
	return arith.NewMark(&m.Market, base.Price, quote.Price, base.Stale || quote.Stale)
}

// IsSettling reports whether the market's settlement has begun, or is over.
func (m *Market) IsSettling() bool {
	return m.State.Settlement.Phase != types.SETTLEMENT_PHASE_UNSPECIFIED
}

// IsBusy reports whether the market has work for each block: a settlement that is not resting, or claims that it can pay.
func (m *Market) IsBusy() bool {
	if m.IsSettling() {
		return m.State.Settlement.Phase != types.SETTLEMENT_PHASE_DONE && m.State.DueTime == 0
	}
	return m.State.Claims.IsPositive() && m.State.Cash.IsPositive()
}

func (m *Market) name() string { return fmt.Sprintf("market %d", m.Id) }

// CheckActive refuses a market that takes only cancels. It does not look at the price.
func (l *Ledger) CheckActive(m *Market) error {
	switch {
	case m.IsSpot() && !l.Params.SpotEnabled:
		return types.ErrExchangeDisabled.Wrapf("%s is a spot market, and governance has not enabled those", m.Ticker)
	case !m.IsSpot() && !l.Params.DerivativesEnabled:
		return types.ErrExchangeDisabled.Wrapf("%s is a derivative market, and governance has not enabled those", m.Ticker)
	case m.Status != types.MARKET_STATUS_ACTIVE:
		return types.ErrMarketNotActive.Wrapf("%s has status %s, and takes only cancels", m.Ticker, m.Status)
	case m.IsSettling() || m.ExpiryTime != 0 && l.Now >= m.ExpiryTime:
		return types.ErrMarketNotActive.Wrapf("%s is being settled, and takes only cancels", m.Ticker)
	case m.Updating:
		return types.ErrMarketNotActive.Wrapf("%s has new terms, and takes only cancels for the few blocks until its orders follow them", m.Ticker)
	}
	return nil
}

// CheckFresh refuses a market whose price is stale.
func (m *Market) CheckFresh() error {
	if m.Mark.OutOfRange {
		return types.ErrStalePrice.Wrapf("the oracle price of %s is too high or too low for the market's units; cancels and deposits still work", m.Ticker)
	}
	if m.Mark.Stale {
		return types.ErrStalePrice.Wrapf("the oracle price of %s is too old; cancels, deposits and conditional orders still work", m.Ticker)
	}
	return nil
}

// CanTrade reports whether the market matches, triggers and liquidates now.
func (l *Ledger) CanTrade(m *Market) bool { return !m.Mark.Stale && l.CheckActive(m) == nil }

func (l *Ledger) editMarket(m *Market) *types.MarketState {
	if !m.dirty && !m.IsSpot() {
		m.dirty, l.dirtyMarkets = true, append(l.dirtyMarkets, m)
	}
	l.standings.save(&m.marketStanding)
	return &m.State
}

// setStatus takes effect when the item has succeeded. Until then IsSettling keeps the market closed.
func (l *Ledger) setStatus(m *Market, status types.MarketStatus) {
	l.Announce(&types.EventMarketStatusUpdate{MarketId: m.Id, Status: status})
	l.Defer(func() {
		m.Status = status
		must.Do(l.env.Store.Markets.Set(l.ctx, m.Id, m.Market))
	})
}

// Fund returns the balance of a derivative market's insurance fund.
func (l *Ledger) Fund(m *Market) units.Amount {
	if m.storedFund == nil {
		m.storedFund = new(units.Amount)
		if balance, ok := l.env.Insurance.Balance(l.ctx, m.Ticker, m.QuoteDenom); ok {
			*m.storedFund, _ = units.FromInt(balance)
		}
	}
	return m.storedFund.Add(m.fundChange)
}

// drawOnFund moves as much of a need as the insurance fund has into the market's cash.
func (l *Ledger) drawOnFund(m *Market, need units.Amount) units.Amount {
	paid := units.Min(need, l.Fund(m))
	if paid.IsPositive() {
		state := l.editMarket(m)
		state.Cash, m.fundChange = state.Cash.Add(paid), m.fundChange.Sub(paid)
		m.fundEmptied = m.fundEmptied || l.Fund(m).IsZero()
	}
	return paid
}

func (l *Ledger) writeMarket(m *Market) {
	s := l.env.Store
	must.Do(s.MarketStates.Set(l.ctx, m.Id, m.State))
	setMember(l.ctx, s.Busy, m.Id, m.storedBusy, m.IsBusy())
	if due := m.State.DueTime; due != m.storedDue {
		setMember(l.ctx, s.Schedule, collections.Join(m.storedDue, m.Id), m.storedDue != 0, false)
		setMember(l.ctx, s.Schedule, collections.Join(due, m.Id), false, due != 0)
	}

	debit, credit := m.fundChange.Neg().AtLeastZero(), m.fundChange.AtLeastZero()
	if m.fundEmptied { // the fund must see its zero, which ends its shares, even if money came in afterwards
		debit, credit = *m.storedFund, l.Fund(m)
	}
	if debit.IsPositive() {
		must.Do(l.env.Insurance.Debit(l.ctx, types.ModuleName, m.Ticker, sdk.NewCoin(m.QuoteDenom, debit.Int())))
	}
	if credit.IsPositive() {
		must.Do(l.env.Insurance.Credit(l.ctx, types.ModuleName, m.Ticker, sdk.NewCoin(m.QuoteDenom, credit.Int())))
	}
	m.dirty, m.storedDue, m.storedBusy = false, m.State.DueTime, m.IsBusy()
	m.storedFund, m.fundChange, m.fundEmptied = nil, units.Amount{}, false
}

// AddMarket writes a new market. A derivative starts from state, or empty if that is nil.
func (l *Ledger) AddMarket(terms types.Market, state *types.MarketState) error {
	s := l.env.Store
	if must.Get(s.Markets.Has(l.ctx, terms.Id)) || must.Get(s.Tickers.Has(l.ctx, terms.Ticker)) {
		return types.ErrMarketExists.Wrapf("id %d or ticker %s is taken", terms.Id, terms.Ticker)
	}
	if !terms.IsSpot() {
		if _, ok := l.env.Insurance.Balance(l.ctx, terms.Ticker, terms.QuoteDenom); !ok {
			return types.ErrInvalidMarket.Wrapf("%s needs an insurance fund in %s first", terms.Ticker, terms.QuoteDenom)
		}
		m := &Market{Market: terms}
		if state != nil {
			m.State = *state
		} else {
			m.State = l.firstState(m)
		}
		l.writeMarket(m)
	}
	must.Do(s.Markets.Set(l.ctx, terms.Id, terms))
	must.Do(s.Tickers.Set(l.ctx, terms.Ticker, terms.Id))
	l.indexMarket(&terms)
	return nil
}
