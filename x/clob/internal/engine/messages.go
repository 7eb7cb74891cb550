package engine

import (
	errorsmod "cosmossdk.io/errors"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	"github.com/clobchain/clobchain/x/internal/state"
)

// request is one message being run, in either lane.
type request struct {
	*Session
	account *state.Account
	// byKey is true if a trading key signed it.
	byKey bool
}

// Run carries out a message that has passed ValidateBasic. If it fails nothing is changed. The events
// give the texts of a batch's refused actions.
func (s *Session) Run(msg types.OrderMsg) (reply proto.Message, refusals sdk.Events, err error) {
	if msg.IsShortTerm() != (s.lane != nil) {
		return nil, nil, types.ErrWrongLane.Wrap("short-term actions go in a transaction of their own, not wrapped in another message")
	}
	signer, id := msg.Authors()
	if err := s.store.Authorize(signer, id, s.Now); err != nil {
		return nil, nil, err
	}
	r := request{s, s.Account(id), signer != id.Owner}
	var outcome types.Outcome
	switch msg := msg.(type) {
	case *types.MsgPlaceOrder:
		outcome, err = r.placeAction(&msg.Order)
		reply = &types.MsgPlaceOrderResponse{OrderHash: outcome.OrderHash}
	case *types.MsgCancelOrder:
		outcome, err = r.cancelAction(&msg.Ref)
		reply = &types.MsgCancelOrderResponse{OrderHash: outcome.OrderHash}
	case *types.MsgModifyOrder:
		outcome, err = r.modifyAction(&msg.Change)
		reply = &types.MsgModifyOrderResponse{OrderHash: outcome.OrderHash, PreviousHash: outcome.PreviousHash}
	case *types.MsgUpdateTriggers:
		reply, err = &types.MsgUpdateTriggersResponse{}, r.act(false, func() error { return s.updateTriggers(r.account, msg) })
	case *types.MsgCancelAll:
		reply, err = &types.MsgCancelAllResponse{}, r.cancelAllMarkets(msg.MarketIds)
	case *types.MsgScheduleCancel:
		reply, err = &types.MsgScheduleCancelResponse{}, r.act(false, func() error { return s.scheduleCancel(r.account, msg.CancelTime) })
	case *types.MsgBatchUpdateOrders:
		return r.batch(msg)
	default:
		err = types.ErrInvalidOrder.Wrapf("%T is no message of this module", msg)
	}
	return reply, nil, err
}

// act runs one action, all or nothing. A short-term one counts against its owner's quota first.
func (r request) act(cancelsLiveOrder bool, work func() error) error {
	if r.lane == nil {
		return r.Try(work)
	}
	return r.Isolate("short-term action", r.account.Id.Name, func() error {
		if err := r.quotaOf(r.account).spend(cancelsLiveOrder); err != nil {
			return err
		}
		return work()
	})
}

// resolve completes an id from a batch, and refuses one of another subaccount or another lane.
func (r request) resolve(id *types.OrderId) error {
	if id.Subaccount != r.account.Id && id.Subaccount != (exchange.SubaccountId{}) {
		return types.ErrUnauthorized.Wrapf("the batch is for %s, and this order for %.110s", r.account.Id.Name(), id.Subaccount.Name())
	}
	if id.Subaccount = r.account.Id; (id.Kind == types.ORDER_KIND_SHORT_TERM) != (r.lane != nil) {
		return types.ErrWrongLane.Wrapf("an order of kind %s: a batch is short-term or stateful, and all its orders with it", id.Kind)
	}
	return nil
}

func (r request) placeAction(order *types.Order) (outcome types.Outcome, err error) {
	terms := *order
	err = r.act(false, func() error {
		if err := r.resolve(&terms.Id); err != nil {
			return err
		}
		if r.byKey && terms.FeeRecipient != "" && terms.FeeRecipient != r.account.Id.Owner {
			return types.ErrUnauthorized.Wrap("a trading key moves no funds, so it may not name a fee recipient other than the owner")
		}
		o, err := r.place(r.account, &terms)
		if err == nil {
			outcome.OrderHash = o.Hash
		}
		return err
	})
	return outcome, err
}

func (r request) cancelAction(ref *types.OrderRef) (outcome types.Outcome, err error) {
	id := ref.OrderId
	refusal := r.resolve(&id)
	err = r.act(refusal == nil && r.lane != nil && r.mem.Get(&id) != nil, func() error {
		if refusal != nil {
			return refusal
		}
		if err := ref.Validate(); err != nil {
			return err
		}
		o, err := r.cancel(r.account, &id, ref.OrderHash)
		if err == nil {
			outcome.OrderHash = o.Hash
		}
		return err
	})
	return outcome, err
}

func (r request) modifyAction(change *types.OrderChange) (outcome types.Outcome, err error) {
	id := change.OrderId
	err = r.act(false, func() error {
		if err := r.resolve(&id); err != nil {
			return err
		}
		o, previous, err := r.modify(r.account, &id, change)
		if err == nil {
			outcome.OrderHash, outcome.PreviousHash = o.Hash, previous
		}
		return err
	})
	return outcome, err
}

// cancelAllAction is for one market, or all for 0.
func (r request) cancelAllAction(marketID uint32) error {
	return r.act(r.lane != nil && len(r.shortTermOrders(r.account, marketID)) > 0, func() error {
		if marketID != 0 {
			if _, err := r.Market(marketID); err != nil {
				return err
			}
		}
		r.cancelAll(r.account, marketID)
		return nil
	})
}

func (r request) cancelAllMarkets(marketIDs []uint32) error {
	if len(marketIDs) == 0 {
		return r.cancelAllAction(0)
	}
	return r.Try(func() error {
		for _, id := range marketIDs {
			// A trader with no quota left can still leave, also where one of the markets has nothing to cancel.
			if r.lane != nil && len(marketIDs) > 1 && len(r.shortTermOrders(r.account, id)) == 0 {
				continue
			}
			if err := r.cancelAllAction(id); err != nil {
				return err
			}
		}
		return nil
	})
}

func (r request) batch(msg *types.MsgBatchUpdateOrders) (proto.Message, sdk.Events, error) {
	reply := &types.MsgBatchUpdateOrdersResponse{Outcomes: make([]types.Outcome, 0, msg.Actions())}
	var refusals sdk.Events
	run := func() error {
		for i := range msg.Actions() {
			outcome, err := r.batchAction(msg, i)
			if err != nil {
				if msg.AllOrNothing {
					return errorsmod.Wrapf(err, "action %d, counted from 0, undid the batch", i)
				}
				var event sdk.Event
				outcome, event = types.Refusal(i, err)
				refusals = append(refusals, event)
			}
			reply.Outcomes = append(reply.Outcomes, outcome)
		}
		return nil
	}
	if msg.AllOrNothing {
		return reply, nil, r.Try(run)
	}
	err := run()
	return reply, refusals, err
}

func (r request) batchAction(msg *types.MsgBatchUpdateOrders, i int) (types.Outcome, error) {
	if i < len(msg.CancelAllMarketIds) {
		return types.Outcome{}, r.cancelAllAction(msg.CancelAllMarketIds[i])
	}
	if i -= len(msg.CancelAllMarketIds); i < len(msg.Cancels) {
		return r.cancelAction(&msg.Cancels[i])
	}
	if i -= len(msg.Cancels); i < len(msg.Modifies) {
		return r.modifyAction(&msg.Modifies[i])
	}
	return r.placeAction(&msg.Orders[i-len(msg.Modifies)])
}
