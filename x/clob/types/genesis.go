package types

import (
	"cmp"
	"crypto/sha256"

	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// DefaultGenesis returns an empty order book.
func DefaultGenesis() *GenesisState { return &GenesisState{Params: DefaultParams()} }

// Validate checks each entry. That the orders agree with the subaccounts' holds is checked at import.
func (g *GenesisState) Validate() error {
	if err := g.Params.Validate(); err != nil {
		return err
	}
	ids, sequences := map[OrderId]bool{}, map[uint64]bool{}
	for i := range g.Orders {
		s := &g.Orders[i]
		if err := s.validate(); err != nil {
			return ErrInvalidGenesis.Wrapf("%s: %s", s.Order.Id.Name(), err.Error())
		}
		if ids[s.Order.Id] {
			return ErrInvalidGenesis.Wrapf("%s is there twice", s.Order.Id.Name())
		}
		ids[s.Order.Id] = true
		if !s.IsLive() {
			continue
		}
		if s.Sequence == 0 || s.Sequence > g.Counters.LastSequence || sequences[s.Sequence] {
			return ErrInvalidGenesis.Wrapf("%s has sequence %d, and needs one of its own from 1 to %d", s.Order.Id.Name(), s.Sequence, g.Counters.LastSequence)
		}
		sequences[s.Sequence] = true
	}
	for _, key := range g.TradingKeys {
		if err := cmp.Or(key.Subaccount.Validate(), exchange.ValidateAddress(key.Key)); err != nil {
			return ErrInvalidGenesis.Wrapf("trading key: %s", err.Error())
		}
	}
	for _, tx := range g.SeenTxs {
		if len(tx.Digest) != sha256.Size {
			return ErrInvalidGenesis.Wrapf("a seen transaction's digest has %d bytes, not %d", len(tx.Digest), sha256.Size)
		}
	}
	for _, sweep := range g.Sweeps {
		if sweep.Kind < SWEEP_KIND_FIRE_ON_FALL || sweep.Kind > SWEEP_KIND_TRAIL_LOW {
			return ErrInvalidGenesis.Wrapf("a sweep of market %d has kind %s", sweep.MarketId, sweep.Kind)
		}
	}
	return nil
}

func (s *OrderState) validate() error {
	// Apart from its id, an order that the chain made obeys the same rules as a trader's.
	terms := s.Order
	terms.Id.Leg = 0
	if terms.Id.Kind == ORDER_KIND_TWAP_SUBORDER {
		terms.Id.Kind = ORDER_KIND_LONG_TERM
	}
	if err := cmp.Or(terms.Id.Subaccount.Validate(), terms.Validate()); err != nil {
		return err
	}
	isTwap := s.Stage == ORDER_STAGE_SCHEDULED || s.Stage == ORDER_STAGE_SUSPENDED
	waitsForTrigger := s.Stage == ORDER_STAGE_UNTRIGGERED || s.Status == ORDER_STATUS_PENDING_PRICE
	switch {
	case s.Status < ORDER_STATUS_PENDING_PRICE || s.Status > ORDER_STATUS_FAILED,
		s.Stage < ORDER_STAGE_UNSPECIFIED || s.Stage > ORDER_STAGE_SUSPENDED,
		(s.Status == ORDER_STATUS_ACTIVE) == (s.Stage == ORDER_STAGE_UNSPECIFIED),
		s.IsLive() && isTwap != (terms.Twap != nil),
		waitsForTrigger && terms.Condition == nil,
		!s.IsLive() && !terms.Id.Kind.IsStateful():
		return ErrInvalidOrder.Wrapf("a %s order cannot have status %s and stage %s", s.Order.Id.Kind, s.Status, s.Stage)
	case s.FilledQuantums > terms.Quantums || s.IsLive() && s.Open() == 0:
		return ErrInvalidSize.Wrapf("%d of its %d quantums are filled", s.FilledQuantums, terms.Quantums)
	case isTwap && s.RemainingLegs > terms.Twap.Legs():
		return ErrInvalidTwap.Wrapf("%d of its %d legs remain", s.RemainingLegs, terms.Twap.Legs())
	}
	return nil
}

// RestartHeights prepares a state that was exported after a height for a chain that starts again at 1.
// Short-term orders keep the blocks that they have left, and at least the first.
func (g *GenesisState) RestartHeights(height int64) {
	for i := range g.Orders {
		s := &g.Orders[i]
		if s.EndHeight = 0; !s.Order.Id.Kind.IsStateful() {
			s.Order.GoodTilHeight = max(s.Order.GoodTilHeight-height, 1)
		}
	}
	g.SeenTxs, g.EarlyCancels = nil, nil // they name timeout heights of the old chain
	// With the digests gone, only its timeout stops a transaction of any earlier chain.
	for i := range g.PastChains {
		g.PastChains[i].MinInitialHeight += ShortTermBlocks
	}
}
