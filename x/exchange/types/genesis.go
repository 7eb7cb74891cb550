package types

import (
	"cmp"
	"fmt"

	sdk "github.com/cosmos/cosmos-sdk/types"
)

// DefaultGenesis returns an exchange with no markets.
func DefaultGenesis() *GenesisState { return &GenesisState{Params: DefaultParams()} }

// Validate checks each entry and what refers to what. That the money adds up is checked at import,
// where the bank and the orders are known.
func (g *GenesisState) Validate() error {
	if err := g.Params.Validate(); err != nil {
		return err
	}
	markets, err := g.validateMarkets()
	if err != nil {
		return err
	}
	if err := g.validateReferences(markets); err != nil {
		return ErrInvalidGenesis.Wrap(err.Error())
	}
	return nil
}

func (g *GenesisState) validateMarkets() (map[uint32]*Market, error) {
	byID, names := map[uint32]*Market{}, map[string]bool{}
	for i := range g.Markets {
		m := &g.Markets[i]
		if err := m.Validate(); err != nil {
			return nil, err
		}
		if m.Status == MARKET_STATUS_DEMOLISHED && byID[m.Id] == nil { // its ticker and its pair may have been listed again
			byID[m.Id] = m
			continue
		}
		if byID[m.Id] != nil || names[m.Ticker] || names[m.Identity()] {
			return nil, ErrMarketExists.Wrapf("market %d (%s) has the id, the ticker or the pair of denoms of another", m.Id, m.Ticker)
		}
		byID[m.Id], names[m.Ticker], names[m.Identity()] = m, true, true
	}
	return byID, nil
}

func (g *GenesisState) validateReferences(markets map[uint32]*Market) error {
	seen := map[string]bool{}
	once := func(marketID uint32, format string, args ...any) error {
		name := fmt.Sprintf(format, args...)
		if m := markets[marketID]; marketID != 0 && (m == nil || m.IsSpot()) {
			return fmt.Errorf("%s: %d is not a derivative market", name, marketID)
		}
		if seen[name] {
			return fmt.Errorf("%s is there twice", name)
		}
		seen[name] = true
		return nil
	}
	for _, s := range g.MarketStates {
		if err := once(s.MarketId, "the state of market %d", s.MarketId); err != nil {
			return err
		}
	}
	for _, c := range g.Claims {
		if err := once(c.MarketId, "claim %d on market %d", c.Id, c.MarketId); err != nil {
			return err
		}
	}
	for _, s := range g.Subaccounts {
		if err := s.validate(once); err != nil {
			return err
		}
	}
	return cmp.Or(sdk.Coins(g.Fees).Validate(), sdk.Coins(g.Shortages).Validate())
}

func (s *Subaccount) validate(once func(marketID uint32, format string, args ...any) error) error {
	if err := s.Id.Validate(); err != nil {
		return err
	}
	if err := once(0, "subaccount %s", s.Id.Name()); err != nil {
		return err
	}
	for _, b := range s.Balances {
		if b == nil || sdk.ValidateDenom(b.Denom) != nil || b.Available.IsNegative() && len(s.Positions) == 0 || b.Available.GT(b.Total) || b.Total.GT(MaxValue) {
			return fmt.Errorf("subaccount %s: balance {%s} needs a denom, and 0 <= available <= total <= 2^%d; only positions can back less than 0", s.Id.Name(), b, MaxValueBits)
		}
		if err := once(0, "the %s of %s", b.Denom, s.Id.Name()); err != nil {
			return err
		}
	}
	for _, p := range s.Positions {
		if p == nil || p.MarketId == 0 || p.AbsQuantums() > MaxQuantums {
			return fmt.Errorf("subaccount %s: position {%s} needs a market and at most %d quantums", s.Id.Name(), p, MaxQuantums)
		}
		if err := once(p.MarketId, "the position of %s in market %d", s.Id.Name(), p.MarketId); err != nil {
			return err
		}
	}
	return nil
}

// RestartHeights prepares a state that was exported after a height for a chain that starts again at 1.
func (g *GenesisState) RestartHeights(height int64) {
	for i := range g.Watchlist.Suspects {
		g.Watchlist.Suspects[i].Height -= height
	}
}
