package types

import (
	"cmp"
	"strings"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
)

// MaxTickerLength is in bytes.
const MaxTickerLength = 32

// ValidateTicker accepts 1 to 32 of A-Z, 0-9 and "._/-".
func ValidateTicker(ticker string) error {
	if len(ticker) == 0 || len(ticker) > MaxTickerLength {
		return ErrInvalidTicker.Wrapf("%.40q has %d bytes, want 1 to %d", ticker, len(ticker), MaxTickerLength)
	}
	for _, c := range ticker {
		if (c < 'A' || c > 'Z') && (c < '0' || c > '9') && !strings.ContainsRune("._/-", c) {
			return ErrInvalidTicker.Wrapf("%q holds %q, want only A-Z, 0-9 and \"._/-\"", ticker, c)
		}
	}
	return nil
}

// ValidateFundID accepts a ticker and a denom that can name a fund.
func ValidateFundID(ticker, denom string) error {
	if sdk.ValidateDenom(denom) != nil {
		return sdkerrors.ErrInvalidCoins.Wrapf("%.128q is not a valid denom", denom)
	}
	return ValidateTicker(ticker)
}

// ValidateBasic makes the checks that need no state.
func (m *MsgCreateFund) ValidateBasic() error {
	return cmp.Or(validateSender(m.Sender), ValidateFundID(m.Ticker, m.Amount.Denom), validatePositive("deposit", m.Amount.Amount))
}

// ValidateBasic makes the checks that need no state.
func (m *MsgUnderwrite) ValidateBasic() error {
	return cmp.Or(validateSender(m.Sender), ValidateFundID(m.Ticker, m.Amount.Denom), validatePositive("deposit", m.Amount.Amount))
}

// ValidateBasic makes the checks that need no state.
func (m *MsgRequestRedemption) ValidateBasic() error {
	return cmp.Or(validateSender(m.Sender), ValidateFundID(m.Ticker, m.Denom), validatePositive("shares", m.Shares))
}

// ValidateBasic refuses bad parameters when they are proposed, not after the vote.
func (m *MsgUpdateParams) ValidateBasic() error {
	return m.Params.Validate()
}

func validateSender(sender string) error {
	if _, err := sdk.AccAddressFromBech32(sender); err != nil {
		return sdkerrors.ErrInvalidAddress.Wrapf("sender: %s", err)
	}
	return nil
}

func validatePositive(field string, n math.Int) error {
	if n.IsNil() || !n.IsPositive() {
		return ErrInvalidAmount.Wrapf("%s: got %s, want above 0", field, n)
	}
	return nil
}
