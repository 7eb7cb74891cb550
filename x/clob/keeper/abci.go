package keeper

import (
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/x/clob/memclob"
	"github.com/clobchain/clobchain/x/clob/types"
	"github.com/clobchain/clobchain/x/internal/clearing"
	"github.com/clobchain/clobchain/x/internal/steps"
)

// SetBlockTxs gives the next EndBlock the block's transactions, in order. It sets the results of the
// short-term ones in the slice.
func (k *Keeper) SetBlockTxs(txs []types.BlockTx) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.blockTxs = txs
}

// BeginBlock removes what has run out. It must come before the exchange's.
func (k *Keeper) BeginBlock(ctx sdk.Context) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if last := ctx.BlockHeight() - 1; k.mem == nil || k.inBlock || k.mem.Height() != last {
		steps.Run("rebuild", func() { k.rebuild(ctx, last) })
	}
	k.inBlock = true

	s := k.env.ForBlock(ctx, k.mem)
	steps.Run("expire", s.Expire)
	steps.Run("scheduled_cancels", s.RunScheduledCancels)
	steps.Run("clean_up", s.CleanUp)
	s.Close()
}

// withBook lends the order book to a block step of the exchange's own.
func (k *Keeper) withBook(ctx sdk.Context, work func(*clearing.House)) {
	k.mu.Lock()
	defer k.mu.Unlock()
	s := k.env.ForBlock(ctx, k.mem)
	work(s.House)
	s.Close()
}

// EndBlock matches, once, after all of the block's cancels. No module that places or cancels orders may
// have its EndBlock after this one.
func (k *Keeper) EndBlock(ctx sdk.Context) {
	k.endBlock(ctx)
	// Making the View takes as long as hashing and committing the stores, so it runs beside them.
	k.mu.Lock()
	go func(height int64) {
		defer k.mu.Unlock()
		steps.Run("publish", func() { k.uncommitted = k.mem.Publish(height) })
	}(ctx.BlockHeight())
}

func (k *Keeper) endBlock(ctx sdk.Context) {
	k.mu.Lock()
	defer k.mu.Unlock()
	txs := k.blockTxs
	k.blockTxs = nil

	s := k.env.ForBlock(ctx, k.mem)
	steps.Run("admit", func() { s.Admit(txs) })
	steps.Run("rest", s.RestPassive)
	steps.Run("close_out", s.House.CloseOut)
	steps.Run("match", s.Match)
	steps.Run("liquidate", s.Liquidate)
	steps.Run("resume", s.Resume)
	steps.Run("twap", s.SliceTwaps)
	steps.Run("trigger", s.Trigger)
	steps.Run("update_markets", s.UpdateMarkets)
	steps.Run("review", s.House.Review)
	steps.Run("write", s.Close)
	steps.Run("log", func() { k.env.Store(ctx).AddLog(ctx.BlockHeight(), k.mem.Log()) })
}

// PrepareCheckState takes over the committed block's MemClob and publishes its View. The orders that the
// block triggered and generated are queued in it. The pending set starts empty, and the mempool's
// recheck fills it with what is still valid.
func (k *Keeper) PrepareCheckState(ctx sdk.Context) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.uncommitted != nil {
		k.publish(k.uncommitted)
	}
	k.uncommitted, k.inBlock, k.mempool, k.pending = nil, false, nil, memclob.Pending{}
	waitingOrders.Set(float64(k.env.Store(ctx).WaitingCount()))
}
