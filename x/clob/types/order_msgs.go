package types

import exchange "github.com/clobchain/clobchain/x/exchange/types"

// Authors implements OrderMsg.
func (m *MsgPlaceOrder) Authors() (string, exchange.SubaccountId) {
	return m.Sender, m.Order.Id.Subaccount
}

// IsShortTerm implements OrderMsg.
func (m *MsgPlaceOrder) IsShortTerm() bool { return m.Order.Id.Kind == ORDER_KIND_SHORT_TERM }

// Actions implements OrderMsg.
func (m *MsgPlaceOrder) Actions() int { return 1 }

// Authors implements OrderMsg.
func (m *MsgCancelOrder) Authors() (string, exchange.SubaccountId) {
	return m.Sender, m.Ref.OrderId.Subaccount
}

// IsShortTerm implements OrderMsg.
func (m *MsgCancelOrder) IsShortTerm() bool { return m.Ref.OrderId.Kind == ORDER_KIND_SHORT_TERM }

// Actions implements OrderMsg.
func (m *MsgCancelOrder) Actions() int { return 1 }

// Authors implements OrderMsg.
func (m *MsgModifyOrder) Authors() (string, exchange.SubaccountId) {
	return m.Sender, m.Change.OrderId.Subaccount
}

// IsShortTerm implements OrderMsg.
func (m *MsgModifyOrder) IsShortTerm() bool { return m.Change.OrderId.Kind == ORDER_KIND_SHORT_TERM }

// Actions implements OrderMsg.
func (m *MsgModifyOrder) Actions() int { return 1 }

// Authors implements OrderMsg.
func (m *MsgUpdateTriggers) Authors() (string, exchange.SubaccountId) {
	return m.Sender, m.OrderId.Subaccount
}

// IsShortTerm implements OrderMsg.
func (m *MsgUpdateTriggers) IsShortTerm() bool { return false }

// Actions implements OrderMsg.
func (m *MsgUpdateTriggers) Actions() int { return 1 }

// Authors implements OrderMsg.
func (m *MsgCancelAll) Authors() (string, exchange.SubaccountId) { return m.Sender, m.Subaccount }

// IsShortTerm implements OrderMsg.
func (m *MsgCancelAll) IsShortTerm() bool { return m.ShortTerm }

// Actions implements OrderMsg.
func (m *MsgCancelAll) Actions() int { return max(len(m.MarketIds), 1) }

// Authors implements OrderMsg.
func (m *MsgBatchUpdateOrders) Authors() (string, exchange.SubaccountId) {
	return m.Sender, m.Subaccount
}

// IsShortTerm implements OrderMsg.
func (m *MsgBatchUpdateOrders) IsShortTerm() bool { return m.ShortTerm }

// Actions implements OrderMsg.
func (m *MsgBatchUpdateOrders) Actions() int {
	return len(m.CancelAllMarketIds) + len(m.Cancels) + len(m.Modifies) + len(m.Orders)
}

// Authors implements OrderMsg.
func (m *MsgScheduleCancel) Authors() (string, exchange.SubaccountId) { return m.Sender, m.Subaccount }

// IsShortTerm implements OrderMsg.
func (m *MsgScheduleCancel) IsShortTerm() bool { return m.ShortTerm }

// Actions implements OrderMsg.
func (m *MsgScheduleCancel) Actions() int { return 1 }
