package client

import (
	"context"
	"errors"
	"fmt"

	sdk "github.com/cosmos/cosmos-sdk/types"

	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// Desk trades one market in decimals. Its calls return once their block is committed, and are safe for
// concurrent use.
type Desk struct {
	// Market formats prices and sizes. It has the terms as they were when the desk was opened; orders follow a
	// later change of tick or step.
	Market *exchange.Market

	trader *Trader
}

// Desk finds a market by its ticker.
func (t *Trader) Desk(ctx context.Context, ticker string) (*Desk, error) {
	markets, err := t.client.Markets(ctx)
	if err != nil {
		return nil, err
	}
	info, err := markets.Find(ticker)
	if err != nil {
		return nil, err
	}
	return &Desk{&info.Market, t}, nil
}

// Report tells what a block did with one action.
type Report struct {
	ID clob.OrderId
	// Hash is that of the order that was placed, cancelled or left by a change.
	Hash   clob.OrderHash
	Height int64
	// Filled and AveragePrice sum up the Outcome's fills, as decimals.
	Filled, AveragePrice string
	Outcome              Outcome
	// Err is why the action was refused, or an Unfilled for an order that ended at once with nothing filled.
	Err error
}

// Place places an order. Even with an error the report has its id, if its terms could be read.
func (d *Desk) Place(ctx context.Context, order Order) (Report, error) {
	var reply clob.MsgPlaceOrderResponse
	return d.single(ctx, &reply, &reply.OrderHash, func(t *terms) (clob.OrderId, sdk.Msg) {
		o := t.order(order)
		return o.Id, &clob.MsgPlaceOrder{Sender: d.trader.Address(), Order: o}
	})
}

// Modify changes an order. The error is clob.ErrCannotModify if it has ended.
func (d *Desk) Modify(ctx context.Context, change Change) (Report, error) {
	var reply clob.MsgModifyOrderResponse
	return d.single(ctx, &reply, &reply.OrderHash, func(t *terms) (clob.OrderId, sdk.Msg) {
		return change.ID, &clob.MsgModifyOrder{Sender: d.trader.Address(), Change: t.change(change)}
	})
}

// Cancel cancels an order.
func (d *Desk) Cancel(ctx context.Context, id clob.OrderId) error {
	_, err := d.trader.Do(ctx, &clob.MsgCancelOrder{Sender: d.trader.Address(), Ref: clob.OrderRef{OrderId: id}})
	return err
}

// CancelAll cancels the subaccount's orders of every kind in the market. It costs gas.
func (d *Desk) CancelAll(ctx context.Context) error { return d.cancelAll(ctx, false) }

// CancelShortTerm cancels the subaccount's short-term orders in the market. It costs no gas.
func (d *Desk) CancelShortTerm(ctx context.Context) error { return d.cancelAll(ctx, true) }

func (d *Desk) cancelAll(ctx context.Context, shortTerm bool) error {
	t := d.trader
	_, err := t.Do(ctx, &clob.MsgCancelAll{Sender: t.Address(), Subaccount: t.Subaccount, MarketIds: []uint32{d.Market.Id}, ShortTerm: shortTerm})
	return err
}

// Batch sends many actions at once, and returns a report for each: cancels, then changes, then orders. Its
// error is for the whole transaction.
func (d *Desk) Batch(ctx context.Context, batch Batch) ([]Report, error) {
	msg := &clob.MsgBatchUpdateOrders{Sender: d.trader.Address(), Subaccount: d.trader.Subaccount, AllOrNothing: batch.AllOrNothing}
	var reports []Report
	res, err := d.send(ctx, func(t *terms) sdk.Msg {
		for _, id := range batch.Cancels {
			msg.Cancels, reports = append(msg.Cancels, clob.OrderRef{OrderId: id}), append(reports, Report{ID: id})
		}
		for _, c := range batch.Changes {
			msg.Modifies, reports = append(msg.Modifies, t.change(c)), append(reports, Report{ID: c.ID})
		}
		for _, order := range batch.Orders {
			o := t.order(order)
			msg.Orders, reports = append(msg.Orders, o), append(reports, Report{ID: o.Id})
		}
		for i, r := range reports {
			if shortTerm := !r.ID.Kind.IsStateful(); i == 0 {
				msg.ShortTerm = shortTerm
			} else if shortTerm != msg.ShortTerm {
				t.fail(clob.ErrWrongLane.Wrap("a batch's actions are all short-term, or none is"))
			}
		}
		return msg
	})
	if err != nil {
		return reports, err
	}
	outcomes, refusals, err := res.Batch(0)
	if err != nil || len(outcomes) != len(reports) {
		return reports, errors.Join(fmt.Errorf("%w: the reply has %d outcomes for %d actions", ErrOutcomeUnknown, len(outcomes), len(reports)), err)
	}
	for i := range reports {
		reports[i].Hash, reports[i].Height, reports[i].Err = outcomes[i].OrderHash, res.Height, refusals[i]
	}
	return reports, d.addOutcomes(ctx, res.Height, reports[len(batch.Cancels):])
}
