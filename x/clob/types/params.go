package types

import (
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/check"
)

// DefaultParams returns the parameters of a new chain.
func DefaultParams() Params {
	return Params{
		MaxStatefulOrders:  200,
		MaxShortTermOrders: 1000,
		QuotaDenom:         "uusdc",
		EquityPerAction:    units.New(20_000_000),
		MaxActionsPerOwner: 2000,
		MaxFillsPerOrder:   1000,
		MaxFillsPerBlock:   50_000,
		MaxItemsPerStep:    1000,
		MinPriceChangePpm:  1000,
	}
}

// Validate checks each parameter's range.
func (p Params) Validate() error {
	if err := sdk.ValidateDenom(p.QuotaDenom); err != nil {
		return ErrInvalidParams.Wrapf("quota_denom: %s", err)
	}
	if !p.EquityPerAction.IsPositive() || p.EquityPerAction.GT(exchange.MaxValue) {
		return ErrInvalidParams.Wrapf("equity_per_action is %s, and must be from 1 to 2^%d", p.EquityPerAction, exchange.MaxValueBits)
	}
	return check.As(ErrInvalidParams,
		check.Range("max_stateful_orders", p.MaxStatefulOrders, 1, 10_000),
		check.Range("max_short_term_orders", p.MaxShortTermOrders, 0, 10_000),
		check.Range("max_actions_per_owner", p.MaxActionsPerOwner, 0, 100_000),
		check.Range("max_fills_per_order", p.MaxFillsPerOrder, 1, 10_000),
		check.Range("max_fills_per_block", p.MaxFillsPerBlock, 1, 1_000_000),
		check.Range("max_items_per_step", p.MaxItemsPerStep, 1, 100_000),
		check.Range("min_price_change_ppm", p.MinPriceChangePpm, 0, 100_000),
	)
}

// Quota returns how many short-term actions a block an owner with this equity has.
func (p *Params) Quota(equity units.Amount) int {
	actions, _ := units.Min(equity.AtLeastZero().DivFloor(p.EquityPerAction), units.New(int64(p.MaxActionsPerOwner))).Uint64()
	return int(actions)
}
