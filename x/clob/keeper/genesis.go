package keeper

import (
	"errors"
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/x/clob/types"
)

// InitGenesis writes a genesis, and refuses one whose orders do not agree with the exchange's
// subaccounts, which must be there already.
func (k *Keeper) InitGenesis(ctx sdk.Context, genesis *types.GenesisState) error {
	if err := genesis.Validate(); err != nil {
		return err
	}
	defer k.Invalidate()
	state, first := k.env.Store(ctx), max(ctx.BlockHeight(), 1)
	state.SetParams(genesis.Params)
	state.SetCounters(genesis.Counters)
	state.SetSweeps(0, genesis.Sweeps)
	for _, key := range genesis.TradingKeys {
		state.SetTradingKey(key)
	}
	deadlines, err := k.deadlines(ctx)
	if err != nil {
		return err
	}
	for _, d := range deadlines {
		state.MoveDeadline(d.Id, 0, d.CancelTime)
	}

	// The short-term state becomes the log of the block before the first.
	log := &types.ShortTermLog{Txs: genesis.SeenTxs, EarlyCancels: genesis.EarlyCancels}
	heights := []int64{first}
	for _, tx := range log.Txs {
		heights = append(heights, tx.TimeoutHeight)
	}
	for _, cancel := range log.EarlyCancels {
		heights = append(heights, cancel.TimeoutHeight)
	}
	for i := range genesis.Orders {
		order := &genesis.Orders[i]
		if order.Order.Id.Kind.IsStateful() {
			state.PutOrder(&types.OrderState{}, order)
			continue
		}
		heights = append(heights, order.Order.GoodTilHeight)
		log.Changes = append(log.Changes, types.ShortTermChanges{Subaccount: order.Order.Id.Subaccount, Orders: []*types.OrderState{order}})
	}
	if last := slices.Max(heights); last >= first+types.ShortTermBlocks || slices.Min(heights) < 1 {
		return types.ErrInvalidGenesis.Wrapf("short-term heights run from %d to %d, and the first block is %d; keep the exported initial_height, or export for zero height",
			slices.Min(heights), last, first)
	}
	state.AddLog(first-1, must.Get(log.Marshal()))

	l := k.env.Exchange.Open(ctx)
	for _, sweep := range genesis.Sweeps {
		if _, err := l.Market(sweep.MarketId); err != nil {
			return types.ErrInvalidGenesis.Wrapf("a sweep: %s", err.Error())
		}
	}
	if err := errors.Join(k.checkHolds(ctx), k.checkBooks(ctx)); err != nil {
		return types.ErrInvalidGenesis.Wrap(err.Error())
	}
	return k.importPastChains(ctx, genesis.PastChains, first)
}

// ExportGenesis returns the whole state, short-term orders included.
func (k *Keeper) ExportGenesis(ctx sdk.Context) *types.GenesisState {
	state := k.env.Store(ctx)
	genesis := &types.GenesisState{Params: state.Params(), Counters: state.Counters(), Sweeps: state.Sweeps(), TradingKeys: state.TradingKeys(nil)}
	genesis.PastChains = k.exportPastChains(ctx)
	mem, view := k.build(ctx, ctx.BlockHeight())
	genesis.SeenTxs, genesis.EarlyCancels = mem.Export()
	for _, order := range view.AllOrders() {
		if !order.Order.Id.Kind.IsStateful() {
			genesis.Orders = append(genesis.Orders, *order)
		}
	}
	for order := range state.AllOrders() {
		genesis.Orders = append(genesis.Orders, *order)
	}
	slices.SortFunc(genesis.Orders, byID)
	return genesis
}
