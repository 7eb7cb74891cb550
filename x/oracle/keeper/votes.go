package keeper

import (
	"context"
	"errors"

	"github.com/clobchain/clobchain/x/internal/base"
	"github.com/clobchain/clobchain/x/oracle/types"
)

// allValidators is the feeder of the one report that a symbol has in the validators' table.
const allValidators = "validators"

// ApplyVotes stores the prices that authentic votes agree on. totalPower is that of all validators,
// whether or not they voted. A price that stays as it was gets a new time and no event.
func (k *Keeper) ApplyVotes(ctx context.Context, votes []types.SignedPriceVote, totalPower int64) error {
	params := k.Params(ctx)
	now := base.Now(ctx)
	for _, p := range types.Tally(votes, totalPower) {
		before, err := k.Price(ctx, types.ORACLE_TYPE_VALIDATOR, p.Symbol)
		if err != nil && !errors.Is(err, types.ErrPriceNotFound) {
			return err
		}
		same := err == nil && !before.Stale && before.Price.Equal(p.Price)
		if same && before.Time == now {
			continue
		}
		f, err := k.validators.record(ctx, params, types.Report{Symbol: p.Symbol, Feeder: allValidators, Price: p.Price, Time: now})
		if errors.Is(err, types.ErrTooManySymbols) {
			continue // the symbols that there are must still get their prices
		}
		if err == nil && !same {
			err = k.emitPrice(ctx, types.ORACLE_TYPE_VALIDATOR, f.price(p.Symbol, now), "")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// HasValidatorPrices reports whether the validators have ever agreed on a price.
func (k *Keeper) HasValidatorPrices(ctx context.Context) (bool, error) {
	count, err := k.validators.symbolCount.Peek(ctx)
	return count > 0, err
}
