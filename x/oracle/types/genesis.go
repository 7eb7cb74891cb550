package types

import (
	"slices"

	errorsmod "cosmossdk.io/errors"
	"cosmossdk.io/math"
)

// DefaultGenesis has no feeders and no prices.
func DefaultGenesis() *GenesisState {
	return &GenesisState{Params: DefaultParams()}
}

// NewGenesisPrice is a report dated at the genesis time. The feeder must be in the parameters.
func NewGenesisPrice(symbol, feeder string, price math.LegacyDec) Report {
	return Report{Symbol: symbol, Feeder: feeder, Price: price}
}

// Validate accepts the states that the module itself can reach.
func (g GenesisState) Validate() error {
	if err := g.Params.Validate(); err != nil {
		return err
	}
	if err := validateReports(g.Params, g.Reports); err != nil {
		return err
	}
	// With no feeder listed, each must name none, and be its symbol's only one.
	return errorsmod.Wrap(validateReports(Params{}, g.ValidatorPrices), "validator_prices")
}

func validateReports(params Params, reports []Report) error {
	feeders := map[string][]string{}
	for i, r := range reports {
		if err := r.validate(params, feeders[r.Symbol]); err != nil {
			return errorsmod.Wrapf(err, "report %d", i+1)
		}
		feeders[r.Symbol] = append(feeders[r.Symbol], r.Feeder)
	}
	if len(feeders) > MaxSymbols {
		return ErrTooManySymbols.Wrapf("got %d, want at most %d", len(feeders), MaxSymbols)
	}
	return nil
}

// validate is given the feeders of the symbol's earlier reports.
func (r Report) validate(params Params, earlier []string) error {
	if err := (SymbolPrice{Symbol: r.Symbol, Price: r.Price}).Validate(); err != nil {
		return err
	}
	switch {
	case r.Time < 0:
		return ErrInvalidGenesis.Wrapf("time is %d, want Unix seconds, or 0 for the genesis time", r.Time)
	case r.Feeder != "" && !params.IsFeeder(r.Feeder):
		return ErrNotFeeder.Wrapf("%q is not in params.feeders", r.Feeder)
	case slices.Contains(earlier, r.Feeder):
		return ErrInvalidGenesis.Wrapf("%s is reported twice by %q", r.Symbol, r.Feeder)
	case len(earlier) > 0 && (r.Feeder == "" || earlier[0] == ""):
		return ErrInvalidGenesis.Wrapf("a report with no feeder must be the only one for %s", r.Symbol)
	}
	return nil
}
