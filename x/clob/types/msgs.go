package types

import (
	"cmp"

	sdk "github.com/cosmos/cosmos-sdk/types"

	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// OrderMsg is a message that acts on one subaccount's orders. Its owner or a trading key signs it.
type OrderMsg interface {
	sdk.Msg
	sdk.HasValidateBasic
	// Authors returns who signs, and for which subaccount.
	Authors() (signer string, subaccount exchange.SubaccountId)
	// IsShortTerm reports whether the message takes the short-term lane.
	IsShortTerm() bool
	// Actions returns the number of actions in it.
	Actions() int
}

// IsShortTerm reports whether a message takes the short-term lane.
func IsShortTerm(msg sdk.Msg) bool {
	m, ok := msg.(OrderMsg)
	return ok && m.IsShortTerm()
}

// ValidateActionCount refuses a transaction of too many actions.
func ValidateActionCount(actions int) error {
	if actions > MaxActionsPerTx {
		return ErrInvalidBatch.Wrapf("%d actions, and a transaction holds at most %d", actions, MaxActionsPerTx)
	}
	return nil
}

func validateAuthors(m OrderMsg) error {
	signer, subaccount := m.Authors()
	if err := exchange.ValidateAddress(signer); err != nil || signer == subaccount.Owner {
		return err
	}
	return subaccount.Validate()
}

// Validate checks the length of the hash.
func (r *OrderRef) Validate() error {
	if err := new(OrderHash).Unmarshal(r.OrderHash); err != nil {
		return ErrInvalidOrder.Wrap(err.Error())
	}
	if len(r.OrderHash) != 0 && r.OrderId.Kind == ORDER_KIND_SHORT_TERM {
		return ErrInvalidOrder.Wrap("a short-term order is cancelled by its id, not by its hash")
	}
	return nil
}

// Validate checks that something changes.
func (c *OrderChange) Validate() error {
	if *c == (OrderChange{OrderId: c.OrderId}) {
		return ErrInvalidSize.Wrap("the modify changes nothing: give a size above 0, a price or an expiry, or else cancel the order")
	}
	return nil
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgPlaceOrder) ValidateBasic() error { return cmp.Or(validateAuthors(m), m.Order.Validate()) }

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgCancelOrder) ValidateBasic() error { return cmp.Or(validateAuthors(m), m.Ref.Validate()) }

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgModifyOrder) ValidateBasic() error {
	return cmp.Or(validateAuthors(m), m.Change.Validate())
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgUpdateTriggers) ValidateBasic() error {
	switch {
	case !m.OrderId.Kind.IsStateful():
		return ErrInvalidOrder.Wrap("a short-term order has no trigger and no bracket")
	case m.TriggerSubticks == 0 && m.StopLoss == nil && m.TakeProfit == nil:
		return ErrInvalidTrigger.Wrap("the update changes nothing: give a trigger, a stop-loss or a take-profit")
	}
	return validateAuthors(m)
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgCancelAll) ValidateBasic() error {
	return cmp.Or(ValidateActionCount(m.Actions()), validateAuthors(m))
}

// ValidateBasic checks the batch as a whole. A bad item gets an outcome of its own when the batch runs.
func (m *MsgBatchUpdateOrders) ValidateBasic() error {
	if m.Actions() == 0 {
		return ErrInvalidBatch.Wrap("it has no action")
	}
	return cmp.Or(ValidateActionCount(m.Actions()), validateAuthors(m))
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgScheduleCancel) ValidateBasic() error { return validateAuthors(m) }

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgRegisterTradingKey) ValidateBasic() error {
	if m.Key == m.Sender {
		return ErrInvalidTradingKey.Wrap("the owner needs no trading key")
	}
	return cmp.Or(exchange.ValidateAddress(m.Sender), exchange.ValidateAddress(m.Key))
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgRevokeTradingKey) ValidateBasic() error {
	return cmp.Or(exchange.ValidateAddress(m.Sender), exchange.ValidateAddress(m.Key))
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgUpdateParams) ValidateBasic() error { return m.Params.Validate() }
