package keeper

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
	"github.com/clobchain/clobchain/x/clob/internal/engine"
	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

// Invariants returns the module's checks, for the exchange's Invariants query.
func (k *Keeper) Invariants() []exchange.Invariant {
	return []exchange.Invariant{
		// First, while the View of the query's height is still kept.
		{Name: "the MemClob equals a rebuild", Check: k.checkView},
		{Name: "holds and counts equal what live orders need", Check: k.checkHolds},
		{Name: "no book is crossed", Check: k.checkBooks},
		{Name: "the order indexes agree with the orders", Check: k.checkIndexes},
	}
}

func (k *Keeper) subaccounts(ctx sdk.Context) ([]exchange.Subaccount, error) {
	all, err := k.env.Exchange.Store.Subaccounts.Iterate(ctx, nil)
	if err != nil {
		return nil, err
	}
	return all.Values()
}

func (k *Keeper) deadlines(ctx sdk.Context) ([]exchange.Subaccount, error) {
	all, err := k.subaccounts(ctx)
	return slices.DeleteFunc(all, func(s exchange.Subaccount) bool { return s.CancelTime == 0 }), err
}

func (k *Keeper) marketIDs(ctx sdk.Context) ([]uint32, error) {
	all, err := k.env.Exchange.Store.Markets.Iterate(ctx, nil)
	if err != nil {
		return nil, err
	}
	return all.Keys()
}

func (k *Keeper) checkHolds(ctx sdk.Context) error {
	_, view := k.build(ctx, ctx.BlockHeight())
	live := map[exchange.SubaccountId][]*types.OrderState{}
	for _, order := range view.AllOrders() {
		live[order.Order.Id.Subaccount] = append(live[order.Order.Id.Subaccount], order)
	}
	for order := range k.env.Store(ctx).AllOrders() {
		if order.IsLive() && !order.IsBooked() {
			live[order.Order.Id.Subaccount] = append(live[order.Order.Id.Subaccount], order)
		}
	}
	all, err := k.subaccounts(ctx)
	if err != nil {
		return err
	}
	l := k.env.Exchange.Open(ctx)
	for i := range all {
		if err := checkSubaccount(l, &all[i], live[all[i].Id]); err != nil {
			return fmt.Errorf("%s: %w", all[i].Id.Name(), err)
		}
		delete(live, all[i].Id)
	}
	if len(live) > 0 {
		return fmt.Errorf("%d subaccounts have orders and do not exist", len(live))
	}
	return nil
}

// checkSubaccount takes each order's needs off a subaccount, after which it must hold and count nothing.
func checkSubaccount(l *state.Ledger, a *exchange.Subaccount, orders []*types.OrderState) error {
	release := func(denom string, amount units.Amount) {
		if a.Balance(denom) == nil {
			a.Balances = append(a.Balances, &exchange.Balance{Denom: denom})
		}
		a.Balance(denom).Available = a.Available(denom).Add(amount)
	}
	for _, p := range a.Positions {
		m := l.KnownMarket(p.MarketId)
		if need := exchange.MarginCeil(p.OrderValue, p.LeverageIn(&m.Market, &l.Params)); p.OrderMargin != need && !m.Updating {
			return fmt.Errorf("orders worth %s in %s hold a margin of %s, not %s", p.OrderValue, m.Ticker, p.OrderMargin, need)
		}
		release(m.QuoteDenom, p.OrderMargin)
	}
	for _, order := range orders {
		id := order.Order.Id
		m, err := l.Market(id.MarketId)
		if err != nil {
			return err
		}
		if need := engine.HeldBy(&m.Market, order); need != order.Held && !m.Updating {
			return fmt.Errorf("%s holds %s and needs %s", id.Name(), order.Held, need)
		}
		if count := engine.CountOf(a, id.Kind); count != nil {
			*count--
		}
		f, p := engine.FootprintOf(&m.Market, order), a.Position(m.Id)
		switch release(m.QuoteDenom, f.Quote); {
		case m.IsSpot():
			release(m.BaseDenom, m.BaseUnits(f.Base))
		case p == nil:
			return fmt.Errorf("%s is not counted", id.Name())
		case order.Order.ReduceOnly && a.Reducible(m.Id, order.Order.Side) == 0 && !m.IsSettling():
			return fmt.Errorf("%s is reduce-only, with nothing to reduce", id.Name())
		default:
			p.OrderCount, p.ReduceOnlyOrderCount = p.OrderCount-f.Orders, p.ReduceOnlyOrderCount-f.ReduceOnlyOrders
			p.ReduceOnlyQuantums = p.ReduceOnlyQuantums.Sub(f.ReduceOnlyQuantums.Amount())
			p.OrderValue, p.OrderFees = p.OrderValue.Sub(f.Value), p.OrderFees.Sub(f.Quote)
		}
	}
	return checkNothingLeft(a)
}

func checkNothingLeft(a *exchange.Subaccount) error {
	for _, b := range a.Balances {
		if b.Available != b.Total {
			return fmt.Errorf("it holds %s%s more than its orders need", b.Total.Sub(b.Available), b.Denom)
		}
	}
	for _, p := range a.Positions {
		if p.OrderCount != 0 || p.ReduceOnlyOrderCount != 0 || !p.ReduceOnlyQuantums.IsZero() || !p.OrderValue.IsZero() || !p.OrderFees.IsZero() {
			return fmt.Errorf("its sums for market %d differ from its orders by {%s}", p.MarketId, p)
		}
	}
	if a.StatefulOrderCount != 0 || a.ShortTermOrderCount != 0 {
		return fmt.Errorf("it counts %d stateful and %d short-term orders too many", int32(a.StatefulOrderCount), int32(a.ShortTermOrderCount))
	}
	return nil
}

func (k *Keeper) checkBooks(ctx sdk.Context) error {
	mem, _ := k.build(ctx, ctx.BlockHeight())
	ids, err := k.marketIDs(ctx)
	for _, id := range ids {
		if bid, ask := mem.Best(id, exchange.SIDE_BUY), mem.Best(id, exchange.SIDE_SELL); bid != nil && ask != nil && bid.Order.Subticks >= ask.Order.Subticks {
			return fmt.Errorf("market %d has a bid at %d and an ask at %d", id, bid.Order.Subticks, ask.Order.Subticks)
		}
	}
	return err
}

func (k *Keeper) checkIndexes(ctx sdk.Context) error {
	all, err := k.deadlines(ctx)
	deadlines := map[exchange.SubaccountId]int64{}
	for _, s := range all {
		deadlines[s.Id] = s.CancelTime
	}
	return errors.Join(err, k.env.Store(ctx).CheckIndexes(deadlines))
}

func (k *Keeper) checkView(ctx sdk.Context) error {
	view := k.viewAt(ctx)
	if view == nil {
		return types.ErrBookHeight.Wrapf("it cannot be checked for height %d", ctx.BlockHeight())
	}
	_, rebuilt := k.build(ctx, ctx.BlockHeight())
	if !reflect.DeepEqual(view.AllOrders(), rebuilt.AllOrders()) {
		return errors.New("their orders differ")
	}
	ids, err := k.marketIDs(ctx)
	for _, id := range ids {
		for _, side := range []exchange.Side{exchange.SIDE_BUY, exchange.SIDE_SELL} {
			if view.BestPrice(id, side) != rebuilt.BestPrice(id, side) || !slices.Equal(view.Levels(id, side, math.MaxInt), rebuilt.Levels(id, side, math.MaxInt)) {
				return fmt.Errorf("their %s levels in market %d differ", side, id)
			}
		}
	}
	return err
}

// MatchingOrder returns a market's orders as this node's MemClob would match them: bids, asks, and then
// the queue. It waits for a running block step, and is meant for tests and tools.
func (k *Keeper) MatchingOrder(ctx sdk.Context, marketID uint32) (orders []types.OrderState) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.catchUp(ctx)
	for _, o := range k.mem.MarketOrders(marketID, math.MaxInt) {
		orders = append(orders, o.OrderState)
	}
	return orders
}
