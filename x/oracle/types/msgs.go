package types

import (
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
)

// MaxPricesPerMsg bounds one MsgSetPrices.
const MaxPricesPerMsg = 256

// ValidateBasic makes the checks that need no state.
func (m *MsgSetPrices) ValidateBasic() error {
	if _, err := sdk.AccAddressFromBech32(m.Sender); err != nil {
		return sdkerrors.ErrInvalidAddress.Wrapf("feeder: %s", err)
	}
	if len(m.Prices) == 0 || len(m.Prices) > MaxPricesPerMsg {
		return ErrInvalidPrice.Wrapf("%d prices in one message, want 1 to %d", len(m.Prices), MaxPricesPerMsg)
	}
	seen := make(map[string]bool, len(m.Prices))
	for _, p := range m.Prices {
		if err := p.Validate(); err != nil {
			return err
		}
		if seen[p.Symbol] {
			return ErrInvalidSymbol.Wrapf("%s is priced twice in one message", p.Symbol)
		}
		seen[p.Symbol] = true
	}
	return nil
}

// ValidateBasic refuses bad parameters when they are proposed, not after the vote.
func (m *MsgUpdateParams) ValidateBasic() error {
	return m.Params.Validate()
}
