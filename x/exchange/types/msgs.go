package types

import (
	"cmp"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
)

// CoinAmount returns the amount of a coin that is valid, above 0 and small enough for the exchange.
func CoinAmount(coin sdk.Coin) (units.Amount, error) {
	if err := coin.Validate(); err != nil {
		return units.Amount{}, ErrInvalidAmount.Wrapf("%.200s", err)
	}
	amount, ok := units.FromInt(coin.Amount)
	if !ok || amount.IsZero() || amount.GT(MaxValue) {
		return units.Amount{}, ErrInvalidAmount.Wrapf("%s is not from 1 to 2^%d", coin, MaxValueBits)
	}
	return amount, nil
}

func validatePayment(sender string, coin sdk.Coin) error {
	_, err := CoinAmount(coin)
	return cmp.Or(ValidateAddress(sender), err)
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgDeposit) ValidateBasic() error { return validatePayment(m.Sender, m.Amount) }

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgWithdraw) ValidateBasic() error { return validatePayment(m.Sender, m.Amount) }

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgSubaccountTransfer) ValidateBasic() error {
	if m.SubaccountNumber == m.DestinationSubaccountNumber {
		return ErrInvalidSubaccount.Wrapf("source and destination are both subaccount %d", m.SubaccountNumber)
	}
	return validatePayment(m.Sender, m.Amount)
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgExternalTransfer) ValidateBasic() error {
	if m.Destination.Owner == m.Sender {
		return ErrInvalidSubaccount.Wrap("the destination is the sender's own; use a subaccount transfer")
	}
	return cmp.Or(validatePayment(m.Sender, m.Amount), m.Destination.Validate())
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgSetLeverage) ValidateBasic() error {
	if _, known := MarginMode_name[int32(m.MarginMode)]; !known {
		return ErrInvalidMarginMode.Wrapf("%d is neither cross nor isolated", m.MarginMode)
	}
	return ValidateAddress(m.Sender)
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgIncreasePositionMargin) ValidateBasic() error {
	return cmp.Or(validatePayment(m.Sender, m.Amount), m.Destination.Validate())
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgDecreasePositionMargin) ValidateBasic() error { return validatePayment(m.Sender, m.Amount) }

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgLiquidatePosition) ValidateBasic() error {
	if m.Order != nil && m.Beneficiary() == m.Subaccount {
		return ErrInvalidSubaccount.Wrap("a subaccount cannot take over its own position")
	}
	return cmp.Or(ValidateAddress(m.Sender), m.Subaccount.Validate())
}

// Beneficiary returns the liquidator's subaccount.
func (m *MsgLiquidatePosition) Beneficiary() SubaccountId {
	if m.Order != nil {
		return SubaccountId{Owner: m.Sender, Number: m.Order.SubaccountNumber}
	}
	return SubaccountId{Owner: m.Sender}
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgUpdateParams) ValidateBasic() error { return m.Params.Validate() }
