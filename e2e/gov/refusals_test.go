package gov_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

func margins(initial, maintenance units.Ppm) *exchange.MarginRatios {
	return &exchange.MarginRatios{Initial: exchange.NewRate(initial), Maintenance: exchange.NewRate(maintenance)}
}

// Each refusal changes one thing in a valid launch.
var launchRefusals = []struct {
	kind   exchange.MarketKind
	change func(*exchange.Launch)
	err    error
	text   string
}{
	{spot, func(l *exchange.Launch) { l.Ticker = "BTC-USD" }, exchange.ErrMarketExists, "market 1 has the ticker"},
	{perpetual, func(l *exchange.Launch) { l.Ticker = "BTC-USD" }, exchange.ErrMarketExists, "market 1 has the ticker"},
	{future, func(l *exchange.Launch) { l.Ticker = "BTC-USD-FUT" }, exchange.ErrMarketExists, "market 4 has the ticker"},
	{spot, func(l *exchange.Launch) { l.BaseDenom = devnet.ETH }, exchange.ErrMarketExists, "ETH-USDC is the market of"},
	{spot, func(l *exchange.Launch) { l.Ticker = "sol usd" }, insurance.ErrInvalidTicker, "want only A-Z"},
	{spot, func(l *exchange.Launch) { l.BaseDenom = "nothing" }, exchange.ErrUnknownDenom, "nothing has no supply"},
	{spot, func(l *exchange.Launch) { l.QuoteDenom = "nothing" }, exchange.ErrUnknownDenom, "nothing has no supply"},
	{spot, func(l *exchange.Launch) { l.BaseDenom = devnet.USDC }, exchange.ErrInvalidMarket, "both uusdc"},
	{spot, func(l *exchange.Launch) { l.DisplayTick = "0" }, exchange.ErrInvalidGrid, "above 0"},
	{spot, func(l *exchange.Launch) { l.DisplayStep = "0.00001" }, exchange.ErrInvalidGrid, "a step of 0.0001 with this tick, or a tick of 0.1 with this step"},
	{spot, func(l *exchange.Launch) { l.DisplayMinValue = "-1" }, exchange.ErrInvalidMarket, "min_value"},
	{perpetual, func(l *exchange.Launch) { l.QuoteDenom = "nothing" }, exchange.ErrUnknownDenom, "nothing has no supply"},
	{perpetual, func(l *exchange.Launch) { l.QuoteDenom = "?" }, exchange.ErrUnknownDenom, "not a valid denom"},
	{perpetual, func(l *exchange.Launch) { l.Oracle = nil }, exchange.ErrInvalidMarket, "needs an oracle"},
	{perpetual, func(l *exchange.Launch) { l.Oracle.Base = "DOGE" }, exchange.ErrStalePrice, "price of DOGE in USD"},
	{future, func(l *exchange.Launch) { l.Oracle.Type = oracle.ORACLE_TYPE_VALIDATOR }, exchange.ErrStalePrice, "there is none"},
	{perpetual, func(l *exchange.Launch) { l.Ticker = "SOL-PERP" }, exchange.ErrInvalidMarket, "needs an insurance fund"},
	{future, func(l *exchange.Launch) { l.QuoteDenom = devnet.ETH }, exchange.ErrInvalidMarket, "insurance fund in aeth"},
	{perpetual, func(l *exchange.Launch) { l.DisplayTick = "200" }, exchange.ErrInvalidGrid, "above the oracle price"},
	{perpetual, func(l *exchange.Launch) { l.Margins = margins(200_000, 200_000) }, exchange.ErrInvalidMarket, "maintenance_margin_ppm"},
	{future, func(l *exchange.Launch) { l.ExpiryTime -= 24 * 3600 }, exchange.ErrInvalidMarket, "after the block's time"},
	{future, func(l *exchange.Launch) { l.ExpiryTime *= 1000 }, exchange.ErrInvalidMarket, "in Unix seconds"},
}

func TestInstantLaunchRefusals(t *testing.T) {
	d := newDesk(t, tu.WithReopenEvery(10))
	had, pooled := d.listingMoney()
	for _, refusal := range launchRefusals {
		l := d.instant(refusal.kind)
		refusal.change(&l)
		err := d.alice.Do(l.Msg()).Err()
		require.ErrorIs(t, err, refusal.err, refusal.text)
		require.ErrorContains(t, err, refusal.text)
		d.ResetSequences()
	}
	for _, low := range []*exchange.MarginRatios{margins(99_999, 50_000), margins(100_000, 49_999)} {
		l := d.instant(perpetual)
		l.Margins = low
		require.ErrorContains(t, d.alice.Do(l.Msg()).Err(), "needs at least 10% and 5%")
	}
	has, pool := d.listingMoney()
	require.Equal(t, []int64{had, pooled}, []int64{has, pool}, "a refused launch pays no fee")
	require.EqualValues(t, 5, d.launch(d.instant(perpetual)).Id, "and takes no id")
}

func TestVotedLaunchRefusals(t *testing.T) {
	d := newDesk(t, tu.WithReopenEvery(10))
	for _, refusal := range launchRefusals {
		l := voted(d.instant(refusal.kind))
		if refusal.change(&l); l.Validate() != nil || l.Ticker == "BTC-USD" || l.Ticker == "BTC-USD-FUT" {
			require.ErrorContains(t, d.refusal(l.Msg()), refusal.text)
		} else {
			d.mustFail(l.Msg(), refusal.err, refusal.text)
		}
	}
}

func TestStalePriceRefusesALaunch(t *testing.T) {
	d := newDesk(t, tu.WithPriceAge(time.Minute))
	d.Advance(61 * time.Second)
	require.ErrorIs(t, d.alice.Do(d.instant(perpetual).Msg()).Err(), exchange.ErrStalePrice)
	d.mustFail(voted(d.instant(future)).Msg(), exchange.ErrStalePrice, "too old")
	d.SetPrice("SOL", "150")
	d.launch(d.instant(perpetual))
}

func TestLaunchNeedsTheListingFee(t *testing.T) {
	d := newDesk(t)
	has, _ := d.listingMoney()
	d.MustPass(d.setParams(func(p *exchange.Params) { p.SpotListingFee = sdk.NewInt64Coin(chain.StakingDenom, has+1) }))
	err := d.alice.Do(d.instant(spot).Msg()).Err()
	require.ErrorIs(t, err, sdkerrors.ErrInsufficientFunds)
	require.ErrorContains(t, err, "the listing fee is")

	d.MustPass(d.setParams(func(p *exchange.Params) { p.SpotListingFee, p.DefaultTakerFeePpm = tu.USDC("0"), 700 }))
	require.EqualValues(t, 700, d.launch(d.instant(spot)).TakerFeePpm)
	left, _ := d.listingMoney()
	require.Equal(t, has, left)
}

func TestOnlyGovernanceGoverns(t *testing.T) {
	d := newDesk(t)
	me := d.alice.String()
	msgs := []sdk.Msg{
		&exchange.MsgUpdateSpotMarket{Authority: me, Update: exchange.MarketUpdate{MarketId: 3, DisplayTick: "1"}},
		&exchange.MsgUpdateDerivativeMarket{Authority: me, Update: exchange.MarketUpdate{MarketId: 1, DisplayTick: "2"}},
		&exchange.MsgEnableExchange{Authority: me, ExchangeType: exchange.EXCHANGE_TYPE_SPOT},
		&exchange.MsgSetDenomMetadata{Authority: me, Metadata: metadata(sol, "SOL", 6)},
		&exchange.MsgUpdateParams{Authority: me, Params: d.params()},
	}
	for _, kind := range []exchange.MarketKind{spot, perpetual, future} {
		l := d.instant(kind)
		l.Instant = false
		msgs = append(msgs, l.Msg())
	}
	var txs [][]byte
	for _, msg := range msgs {
		txs = append(txs, d.alice.Tx(msg))
	}
	for i, result := range d.NextBlock(txs...).Txs {
		require.ErrorIs(t, result.Err(), sdkerrors.ErrUnauthorized, "%T", msgs[i])
	}
}
