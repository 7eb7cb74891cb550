package types

import (
	"cmp"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/units"
	insurancetypes "github.com/clobchain/clobchain/x/insurance/types"
)

// Launch is any of the six messages that launch a market.
type Launch struct {
	Listing
	Sender string
	// Instant is false for a launch by governance.
	Instant      bool
	Kind         MarketKind
	BaseDenom    string
	Fees         *FeeRates
	Margins      *MarginRatios
	IsolatedOnly bool
	ExpiryTime   int64
}

// LaunchMsg is a message that launches a market.
type LaunchMsg interface {
	sdk.Msg
	Launch() Launch
}

// Msg returns the message that asks for the launch. An instant one has no fees of its own, and is isolated-only.
func (l Launch) Msg() LaunchMsg {
	switch {
	case l.Instant && l.Kind == MARKET_KIND_SPOT:
		return &MsgInstantSpotMarketLaunch{Sender: l.Sender, Listing: l.Listing, BaseDenom: l.BaseDenom}
	case l.Instant && l.Kind == MARKET_KIND_PERPETUAL:
		return &MsgInstantPerpetualMarketLaunch{Sender: l.Sender, Listing: l.Listing, Margins: l.Margins}
	case l.Instant:
		return &MsgInstantExpiryFuturesMarketLaunch{Sender: l.Sender, Listing: l.Listing, Margins: l.Margins, ExpiryTime: l.ExpiryTime}
	case l.Kind == MARKET_KIND_SPOT:
		return &MsgSpotMarketLaunch{Authority: l.Sender, Listing: l.Listing, BaseDenom: l.BaseDenom, Fees: l.Fees}
	case l.Kind == MARKET_KIND_PERPETUAL:
		return &MsgPerpetualMarketLaunch{Authority: l.Sender, Listing: l.Listing, Margins: l.Margins, Fees: l.Fees, IsolatedOnly: l.IsolatedOnly}
	}
	return &MsgExpiryFuturesMarketLaunch{
		Authority: l.Sender, Listing: l.Listing, Margins: l.Margins, Fees: l.Fees, IsolatedOnly: l.IsolatedOnly, ExpiryTime: l.ExpiryTime,
	}
}

// Names returns what the market would take for itself: its ticker, and for spot its pair.
func (l Launch) Names() []string {
	if l.Kind == MARKET_KIND_SPOT {
		return []string{l.Ticker, pairName(l.BaseDenom, l.QuoteDenom)}
	}
	return []string{l.Ticker}
}

func pairName(base, quote string) string { return base + " against " + quote }

// Denoms returns the denoms that the market would move.
func (l Launch) Denoms() []string {
	if l.Kind == MARKET_KIND_SPOT {
		return []string{l.BaseDenom, l.QuoteDenom}
	}
	return []string{l.QuoteDenom}
}

// Validate checks what can be said without the chain's state.
func (l Launch) Validate() error {
	if err := cmp.Or(ValidateAddress(l.Sender), insurancetypes.ValidateTicker(l.Ticker)); err != nil {
		return err
	}
	for _, denom := range l.Denoms() {
		if sdk.ValidateDenom(denom) != nil {
			return ErrUnknownDenom.Wrapf("%.130q is not a valid denom", denom)
		}
	}
	if err := (&Market{Oracle: l.Oracle}).validateOracle(); err != nil {
		return ErrInvalidMarket.Wrapf("the oracle of %s: %s", l.Ticker, err)
	}
	switch {
	case l.BaseDenom == l.QuoteDenom:
		return ErrInvalidMarket.Wrapf("base and quote are both %s", l.BaseDenom)
	case l.Kind != MARKET_KIND_SPOT && l.Oracle == nil:
		return ErrInvalidMarket.Wrapf("%s is a derivative, and needs an oracle", l.Ticker)
	case l.Kind == MARKET_KIND_EXPIRY_FUTURE && (l.ExpiryTime <= 0 || l.ExpiryTime > maxExpiryTime):
		return ErrInvalidMarket.Wrapf("expiry_time is %d, and must be in Unix seconds, from 1 to %d", l.ExpiryTime, maxExpiryTime)
	}
	_, tickErr := parseGap("tick", l.DisplayTick)
	_, stepErr := parseGap("step", l.DisplayStep)
	return cmp.Or(tickErr, stepErr, l.Risk.validate())
}

// maxExpiryTime is the end of the year 9999. It also catches a time given in milliseconds.
const maxExpiryTime int64 = 253_402_300_799

// Terms returns the market that the launch describes, under an id. decimals gives those of a denom.
func (l Launch) Terms(id uint32, params *Params, stakingDenom string, decimals func(denom string) uint32) (Market, error) {
	m := Market{
		Id: id, Ticker: l.Ticker, Kind: l.Kind, Status: MARKET_STATUS_ACTIVE, BaseDenom: l.BaseDenom, QuoteDenom: l.QuoteDenom,
		QuoteDecimals: decimals(l.QuoteDenom), Oracle: l.Oracle, IsolatedOnly: l.IsolatedOnly, ExpiryTime: l.ExpiryTime,
		MakerFeePpm: params.DefaultMakerFeePpm, TakerFeePpm: params.DefaultTakerFeePpm, RelayerSharePpm: params.DefaultRelayerSharePpm,
	}
	if l.BaseDenom == stakingDenom || l.QuoteDenom == stakingDenom {
		// The relayer takes the whole fee, so nothing would cover a rebate.
		m.RelayerSharePpm, m.MakerFeePpm = units.OneMillion, max(m.MakerFeePpm, 0)
	}
	if m.IsSpot() {
		m.BaseDecimals = decimals(l.BaseDenom)
	} else {
		m.InitialMarginPpm, m.MaintenanceMarginPpm = params.InstantInitialMarginPpm, params.InstantMaintenanceMarginPpm
	}
	m.setFees(l.Fees)
	m.setMargins(l.Margins)
	if l.Instant && !m.IsSpot() && (m.InitialMarginPpm < params.InstantInitialMarginPpm || m.MaintenanceMarginPpm < params.InstantMaintenanceMarginPpm) {
		return m, ErrInvalidMarket.Wrapf("the margins are %s initial and %s maintenance; an instant launch needs at least %s and %s, and a proposal may ask for less",
			m.InitialMarginPpm.Percent(), m.MaintenanceMarginPpm.Percent(), params.InstantInitialMarginPpm.Percent(), params.InstantMaintenanceMarginPpm.Percent())
	}
	if err := m.setLaunchTerms(l, params.Clearing.OrDefault()); err != nil {
		return m, err
	}
	if err := m.ChooseGrid(l.DisplayTick, l.DisplayStep); err != nil {
		return m, err
	}
	if err := m.setMinValue(l.DisplayMinValue); err != nil {
		return m, err
	}
	return m, m.Validate()
}
