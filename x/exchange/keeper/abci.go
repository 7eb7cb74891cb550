package keeper

import (
	"errors"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/steps"
)

// BeginBlock pays funding, expires futures and carries settlements on. It must come after the order book's.
func (k *Keeper) BeginBlock(ctx sdk.Context) error {
	if k.env.WithBook == nil {
		return errors.New("x/exchange has no order book: make x/clob's keeper with this one")
	}
	steps.Run("watch", func() { k.env.StartBlock(ctx) })
	k.env.WithBook(ctx, func(h *clearing.House) {
		steps.Run("funding_and_expiry", h.RunSchedule)
		steps.Run("settle", h.Settle)
		h.Sync()
	})
	return nil
}

// EndBlock pays claims. It must come after the order book's, which runs the close-outs and the liquidations
// between its own steps, and before that of x/insurance.
func (k *Keeper) EndBlock(ctx sdk.Context) {
	l := k.env.Open(ctx)
	h := k.env.House(l, nil)
	steps.Run("claims", h.PayClaims)
	h.CountDebts()
	l.Flush()
	k.env.FinishBlock(ctx)
	k.reportShortages(ctx)
}
