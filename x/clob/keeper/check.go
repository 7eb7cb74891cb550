package keeper

import (
	storetypes "cosmossdk.io/store/types"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// CheckShortTerm admits an authentic short-term transaction to the pending set, in CheckTx and in the
// recheck after each block. ctx is the check state.
func (k *Keeper) CheckShortTerm(ctx sdk.Context, tx *types.ShortTermTx, limits types.LaneLimits) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.catchUp(ctx); k.mempool == nil {
		k.mempool = k.env.ForBlock(ctx.WithExecMode(sdk.ExecModeCheck).WithGasMeter(storetypes.NewInfiniteGasMeter()), k.mem)
	}
	return k.mempool.CheckShortTerm(tx, &k.pending, limits)
}

// CheckStateful keeps a message out of the mempool if its signer may not trade for its subaccount, and a
// placement if its id is live or waits there already. Funds are left to the block, since a deposit may come
// before it. Call it in CheckTx, after the signatures are verified, with a transaction's own messages.
func (k *Keeper) CheckStateful(ctx sdk.Context, msgs []sdk.Msg) error {
	return k.checkStateful(ctx.WithGasMeter(storetypes.NewInfiniteGasMeter()), msgs, false)
}

func (k *Keeper) checkStateful(ctx sdk.Context, msgs []sdk.Msg, wrapped bool) error {
	for _, msg := range msgs {
		var err error
		switch msg := msg.(type) {
		case interface{ GetMessages() ([]sdk.Msg, error) }:
			var inner []sdk.Msg
			if inner, err = msg.GetMessages(); err == nil {
				err = k.checkStateful(ctx, inner, true)
			}
		case *types.MsgPlaceOrder:
			err = k.checkPlacements(ctx, msg, []types.Order{msg.Order}, true, wrapped)
		case *types.MsgBatchUpdateOrders:
			err = k.checkPlacements(ctx, msg, msg.Orders, msg.AllOrNothing, wrapped)
		case types.OrderMsg:
			err = k.checkPlacements(ctx, msg, nil, false, wrapped)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// checkPlacements lets a duplicate pass where it would fail only its own action. A wrapped message
// reserves no id, since its grant is not checked yet and anyone could then block another trader's ids.
func (k *Keeper) checkPlacements(ctx sdk.Context, msg types.OrderMsg, orders []types.Order, failsTx, wrapped bool) error {
	signer, subaccount := msg.Authors()
	state, notes := k.env.Store(ctx), k.env.Notes(ctx)
	if err := state.Authorize(signer, subaccount, ctx.BlockTime().Unix()); err != nil {
		return err
	}
	for i := range orders {
		id := orders[i].Id
		if id.Subaccount != subaccount && id.Subaccount != (exchange.SubaccountId{}) {
			continue
		}
		id.Subaccount = subaccount
		var stored types.OrderState
		switch {
		case failsTx && notes.InMempool(id):
			return types.ErrStatefulOrderAlreadyExists.Wrapf("%s waits in the mempool", id.Name())
		case failsTx && state.Order(id, &stored) && stored.IsLive():
			return types.ErrStatefulOrderAlreadyExists.Wrap(id.Name())
		case !wrapped:
			notes.SetInMempool(id)
		}
	}
	return nil
}
