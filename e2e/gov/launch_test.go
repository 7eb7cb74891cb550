package gov_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/chain"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

func TestInstantLaunch(t *testing.T) {
	for name, kind := range kinds {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			had, pooled := d.listingMoney()
			m := d.launch(d.instant(kind))

			fee := sdk.NewInt64Coin(chain.StakingDenom, 500_000_000)
			if kind == spot {
				fee = sdk.NewInt64Coin(chain.StakingDenom, 100_000_000)
			}
			has, pool := d.listingMoney()
			require.Equal(t, []int64{had - fee.Amount.Int64(), pooled + fee.Amount.Int64()}, []int64{has, pool})
			require.Equal(t, []*exchange.EventMarketLaunched{{Market: m.Market, Sender: d.alice.String(), ListingFee: &fee}},
				tu.Events[*exchange.EventMarketLaunched](d.Chain))
			require.Equal(t, []any{uint32(5), kind, "0.01", "0.1"}, []any{m.Id, m.Kind, m.FormatPrice(m.TickSubticks), m.FormatSize(m.StepQuantums)})
			require.Equal(t, []units.Ppm{100, 500, 400_000}, []units.Ppm{m.MakerFeePpm, m.TakerFeePpm, m.RelayerSharePpm})

			d.bob.Must(deposit(d.bob, sol, 2, 9))
			d.trade(m, "2", "150")
			if kind == spot {
				require.Equal(t, "2000000000", d.alice.Balance(sol).Total.String())
				return
			}
			require.Equal(t, []units.Ppm{100_000, 50_000}, []units.Ppm{m.InitialMarginPpm, m.MaintenanceMarginPpm})
			require.True(t, d.alice.Position(m).Isolated)
			cross := &exchange.MsgSetLeverage{Sender: d.carol.String(), MarketId: m.Id, Leverage: 2, MarginMode: exchange.MARGIN_MODE_CROSS}
			err := d.carol.Do(cross).Err()
			require.ErrorIs(t, err, exchange.ErrInvalidMarginMode)
			require.ErrorContains(t, err, "choose isolated")
		})
	}
}

func TestInstantLaunchFollowsTheParameters(t *testing.T) {
	d := newDesk(t)
	d.MustPass(d.setParams(func(p *exchange.Params) {
		p.DerivativeListingFee = sdk.NewInt64Coin(chain.StakingDenom, 7)
		p.InstantInitialMarginPpm, p.InstantMaintenanceMarginPpm, p.DefaultMakerFeePpm = 250_000, 125_000, 30
	}))
	pair := d.instant(spot)
	pair.Ticker = "SOL-USDC"
	require.EqualValues(t, 30, d.launch(pair).MakerFeePpm)

	low := d.instant(perpetual)
	low.Margins = margins(100_000, 50_000)
	require.ErrorContains(t, d.alice.Do(low.Msg()).Err(), "needs at least 25% and 12.5%")
	had, _ := d.listingMoney()
	m := d.launch(d.instant(perpetual))
	has, _ := d.listingMoney()
	require.EqualValues(t, 7, had-has)
	require.Equal(t, []units.Ppm{250_000, 125_000}, []units.Ppm{m.InitialMarginPpm, m.MaintenanceMarginPpm})
}

func TestLaunchByProposal(t *testing.T) {
	for name, kind := range kinds {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			l := voted(d.instant(kind))
			l.DisplayMinValue, l.Fees = "5", &exchange.FeeRates{Maker: exchange.NewRate(-100), Taker: exchange.NewRate(1000)}
			l.Margins = &exchange.MarginRatios{Initial: exchange.NewRate(40_000), Maintenance: exchange.NewRate(20_000)}
			_, pooled := d.listingMoney()
			d.MustPass(l.Msg())

			m := d.Market("SOL-USD")
			_, pool := d.listingMoney()
			require.Equal(t, pooled, pool, "a proposal pays no listing fee")
			require.Equal(t, []units.Ppm{-100, 1000, 400_000}, []units.Ppm{m.MakerFeePpm, m.TakerFeePpm, m.RelayerSharePpm})
			require.Equal(t, []any{kind, "5", l.ExpiryTime}, []any{m.Kind, m.FormatQuote(m.MinValue), m.ExpiryTime})
			d.bob.Must(deposit(d.bob, sol, 2, 9))
			d.trade(m, "2", "150")
			if kind != spot {
				require.EqualValues(t, 25, m.MaxLeverage())
				require.False(t, d.alice.Position(m).Isolated)
			}
		})
	}
}

func TestRejectedProposalLaunchesNothing(t *testing.T) {
	d := newDesk(t)
	id := d.Propose(voted(d.instant(perpetual)).Msg())
	d.Vote(id, gov.OptionNo)
	require.Equal(t, gov.StatusRejected, d.EndVoting(id).Status)
	require.True(t, d.launch(d.instant(perpetual)).IsolatedOnly)
}

func TestLaunchedFutureSettlesAtExpiry(t *testing.T) {
	d := newDesk(t)
	l := d.instant(future)
	l.ExpiryTime = d.Now().Add(10 * time.Minute).Unix() // inside the 30 minutes that are averaged
	m := d.launch(l)
	d.trade(m, "2", "150")
	d.Advance(10 * time.Minute)
	d.MustBlock()
	info := m.Info()
	require.Equal(t, exchange.MARKET_STATUS_EXPIRED, info.Market.Status)
	require.Equal(t, []string{"150", "0"}, []string{m.FormatNanoticks(info.State.Settlement.Price), d.alice.Size(m)})
	d.mustFail(setStatus(m, exchange.MARKET_STATUS_ACTIVE), exchange.ErrMarketNotActive, "final")
}

func TestStakingTokenGivesRelayersTheWholeFee(t *testing.T) {
	d := newDesk(t)
	l := d.instant(spot)
	l.BaseDenom, l.Oracle = chain.StakingDenom, nil
	require.EqualValues(t, units.OneMillion, d.launch(l).RelayerSharePpm)
}

func TestMetadataProposalGivesATokenItsDecimals(t *testing.T) {
	d := newDesk(t, withToken("uatom", "", 6))
	l := d.instant(spot)
	l.BaseDenom = "uatom"
	require.ErrorContains(t, d.alice.Do(l.Msg()).Err(), "no metadata")
	d.MustPass(&exchange.MsgSetDenomMetadata{Authority: app.Authority(), Metadata: metadata("uatom", "ATOM", 6)})
	require.EqualValues(t, 6, d.launch(l).BaseDecimals)
	require.ErrorContains(t, d.refusal(&exchange.MsgSetDenomMetadata{Authority: app.Authority(), Metadata: metadata("uatom", "ATOM", 25)}), "may have 24")
}
