package types

import (
	"cmp"
	"slices"
)

// Launch implements LaunchMsg.
func (m *MsgInstantSpotMarketLaunch) Launch() Launch {
	return Launch{Kind: MARKET_KIND_SPOT, Listing: m.Listing, Sender: m.Sender, Instant: true, BaseDenom: m.BaseDenom}
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgInstantSpotMarketLaunch) ValidateBasic() error { return m.Launch().Validate() }

// Launch implements LaunchMsg.
func (m *MsgInstantPerpetualMarketLaunch) Launch() Launch {
	return Launch{Kind: MARKET_KIND_PERPETUAL, Listing: m.Listing, Sender: m.Sender, Instant: true, Margins: m.Margins, IsolatedOnly: true}
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgInstantPerpetualMarketLaunch) ValidateBasic() error { return m.Launch().Validate() }

// Launch implements LaunchMsg.
func (m *MsgInstantExpiryFuturesMarketLaunch) Launch() Launch {
	return Launch{
		Kind: MARKET_KIND_EXPIRY_FUTURE, Listing: m.Listing,
		Sender: m.Sender, Instant: true, Margins: m.Margins, IsolatedOnly: true, ExpiryTime: m.ExpiryTime,
	}
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgInstantExpiryFuturesMarketLaunch) ValidateBasic() error { return m.Launch().Validate() }

// Launch implements LaunchMsg.
func (m *MsgSpotMarketLaunch) Launch() Launch {
	return Launch{Kind: MARKET_KIND_SPOT, Listing: m.Listing, Sender: m.Authority, BaseDenom: m.BaseDenom, Fees: m.Fees}
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgSpotMarketLaunch) ValidateBasic() error { return m.Launch().Validate() }

// Launch implements LaunchMsg.
func (m *MsgPerpetualMarketLaunch) Launch() Launch {
	return Launch{Kind: MARKET_KIND_PERPETUAL, Listing: m.Listing, Sender: m.Authority, Margins: m.Margins, Fees: m.Fees, IsolatedOnly: m.IsolatedOnly}
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgPerpetualMarketLaunch) ValidateBasic() error { return m.Launch().Validate() }

// Launch implements LaunchMsg.
func (m *MsgExpiryFuturesMarketLaunch) Launch() Launch {
	return Launch{
		Kind: MARKET_KIND_EXPIRY_FUTURE, Listing: m.Listing,
		Sender: m.Authority, Margins: m.Margins, Fees: m.Fees, IsolatedOnly: m.IsolatedOnly, ExpiryTime: m.ExpiryTime,
	}
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgExpiryFuturesMarketLaunch) ValidateBasic() error { return m.Launch().Validate() }

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgUpdateSpotMarket) ValidateBasic() error {
	return cmp.Or(ValidateAddress(m.Authority), m.Update.Validate())
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgUpdateDerivativeMarket) ValidateBasic() error {
	if m.DisplaySettlementPrice != "" && m.Update.Status != MARKET_STATUS_DEMOLISHED {
		return ErrInvalidMarket.Wrap("a settlement price goes only with the status demolished")
	}
	return cmp.Or(ValidateAddress(m.Authority), m.Update.Validate())
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgEnableExchange) ValidateBasic() error {
	if m.ExchangeType != EXCHANGE_TYPE_SPOT && m.ExchangeType != EXCHANGE_TYPE_DERIVATIVES {
		return ErrInvalidParams.Wrapf("the exchange is %s, and must be spot or derivatives", m.ExchangeType)
	}
	return ValidateAddress(m.Authority)
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgSetDenomMetadata) ValidateBasic() error {
	if slices.Contains(m.Metadata.DenomUnits, nil) {
		return ErrInvalidMetadata.Wrap("a denom unit is null")
	}
	if err := m.Metadata.Validate(); err != nil {
		return ErrInvalidMetadata.Wrapf("%.300s", err.Error())
	}
	if decimals, _ := DisplayDecimals(m.Metadata); decimals > maxDecimals {
		return ErrInvalidMetadata.Wrapf("%s has %d decimals, and may have %d", m.Metadata.Base, decimals, maxDecimals)
	}
	return ValidateAddress(m.Authority)
}
