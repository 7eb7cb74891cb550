package keeper

import (
	"context"
	"fmt"
	"math"

	errorsmod "cosmossdk.io/errors"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/check"
	"github.com/clobchain/clobchain/x/internal/state"
)

func (k *Keeper) launch(ctx context.Context, launch types.Launch) (id uint32, err error) {
	err = k.update(ctx, func(l *state.Ledger) error {
		if err := k.checkMayLaunch(ctx, l, launch); err != nil {
			return err
		}
		terms, err := k.terms(ctx, l, launch)
		if err != nil {
			return err
		}
		if err := l.AddMarket(terms, nil); err != nil {
			return err
		}
		if id = terms.Id; !terms.IsSpot() {
			if err := checkDerivative(l, l.KnownMarket(id)); err != nil {
				return err
			}
		}
		event := &types.EventMarketLaunched{Market: terms, Sender: launch.Sender}
		if fee := l.Params.ListingFee(launch.Kind); launch.Instant && fee.IsPositive() {
			if err := k.with.Distribution.FundCommunityPool(ctx, sdk.Coins{fee}, sdk.MustAccAddressFromBech32(launch.Sender)); err != nil {
				return errorsmod.Wrapf(err, "the listing fee is %s", fee)
			}
			event.ListingFee = &fee
		}
		l.Announce(event)
		return nil
	})
	return id, err
}

func (k *Keeper) checkMayLaunch(ctx context.Context, l *state.Ledger, launch types.Launch) error {
	denied := check.Authority(k.authority, launch.Sender)
	if denied != nil && !launch.Instant {
		return denied
	}
	if err := l.CheckNamesFree(launch); err != nil || denied == nil {
		return err // a proposal does not wait for itself, or for another
	}
	return k.checkNotProposed(ctx, launch)
}

func (k *Keeper) terms(ctx context.Context, l *state.Ledger, launch types.Launch) (types.Market, error) {
	decimals := map[string]uint32{}
	for _, denom := range launch.Denoms() {
		if !k.with.Bank.HasSupply(ctx, denom) {
			return types.Market{}, types.ErrUnknownDenom.Wrapf("%s has no supply on this chain", denom)
		}
		metadata, found := k.with.Bank.GetDenomMetaData(ctx, denom)
		if !found && launch.Oracle != nil {
			return types.Market{}, types.ErrUnknownDenom.Wrapf("an oracle prices whole tokens, and the bank has no metadata that gives the decimals of %s; governance can set it", denom)
		}
		decimals[denom], _ = types.DisplayDecimals(metadata)
	}
	stakingDenom, err := k.with.Staking.BondDenom(ctx)
	if err != nil {
		return types.Market{}, err
	}
	return launch.Terms(l.NextMarketID(), &l.Params, stakingDenom, func(denom string) uint32 { return decimals[denom] })
}

func checkDerivative(l *state.Ledger, m *state.Market) error {
	switch {
	case m.ExpiryTime != 0 && m.ExpiryTime <= l.Now:
		return types.ErrInvalidMarket.Wrapf("expiry_time is %d, and must be after the block's time, %d", m.ExpiryTime, l.Now)
	case m.Mark.Nanoticks.IsZero() || m.Mark.OutOfRange:
		return types.ErrStalePrice.Wrapf("%s needs an oracle price of %s in %s, from its tick of %s to %s, and there is none",
			m.Ticker, m.Oracle.Base, m.Oracle.Quote, m.FormatPrice(m.TickSubticks), m.FormatPrice(math.MaxUint64))
	case m.Mark.Stale:
		return types.ErrStalePrice.Wrapf("the oracle price of %s in %s is too old to launch %s", m.Oracle.Base, m.Oracle.Quote, m.Ticker)
	case m.Mark.Floor < m.TickSubticks:
		return types.ErrInvalidGrid.Wrapf("a tick of %s is above the oracle price of %s, %s", m.FormatPrice(m.TickSubticks), m.Ticker, m.FormatNanoticks(m.Mark.Nanoticks))
	}
	return nil
}

// checkListed compares a market with the indexes that launches and updates keep.
func (k *Keeper) checkListed(ctx context.Context, m *types.Market) error {
	if listed, err := k.store.Updating.Has(ctx, m.Id); err != nil || listed != m.Updating {
		return fmt.Errorf("%s and the index disagree on whether it is updating", m.Ticker)
	}
	if !m.IsSpot() {
		return nil
	}
	if id, err := k.store.Pairs.Get(ctx, m.Identity()); err != nil || id != m.Id && m.Status != types.MARKET_STATUS_DEMOLISHED {
		return fmt.Errorf("the pair %s does not lead to market %d", m.Identity(), m.Id)
	}
	return nil
}
