package gov_test

import (
	"testing"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	auth "github.com/cosmos/cosmos-sdk/x/auth/types"
	bank "github.com/cosmos/cosmos-sdk/x/bank/types"
	distribution "github.com/cosmos/cosmos-sdk/x/distribution/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	slashing "github.com/cosmos/cosmos-sdk/x/slashing/types"
	staking "github.com/cosmos/cosmos-sdk/x/staking/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/internal/must"
	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

func TestEnableEachExchange(t *testing.T) {
	d := newDesk(t, tu.WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) {
		g.Params.SpotEnabled, g.Params.DerivativesEnabled = false, false
	}))
	for _, half := range []struct {
		ticker string
		kind   exchange.ExchangeType
	}{{"ETH-USDC", exchange.EXCHANGE_TYPE_SPOT}, {"ETH-USD", exchange.EXCHANGE_TYPE_DERIVATIVES}} {
		m := d.Market(half.ticker)
		require.ErrorIs(t, d.alice.Do(d.alice.Buy(m, "1", "2000")).Err(), exchange.ErrExchangeDisabled)
		d.MustPass(&exchange.MsgEnableExchange{Authority: app.Authority(), ExchangeType: half.kind})
		require.Len(t, tu.Events[*exchange.EventParamsUpdate](d.Chain), 1)
		d.trade(m, "1", "2000")
	}
	require.ErrorContains(t, d.refusal(&exchange.MsgEnableExchange{Authority: app.Authority()}), "must be spot or derivatives")
}

func TestNewDefaultLeverageSparesWhatIsOpen(t *testing.T) {
	d := newDesk(t, tu.WithoutFees(), tu.WithBalance("alice", tu.USDC("200")))
	m := d.Market("ETH-USD")
	first, second := d.alice.Buy(m, "1", "1000"), d.alice.Buy(m, "1", "1000")
	d.alice.Must(first, second)
	d.MustPass(d.setParams(func(p *exchange.Params) { p.DefaultLeverage = 2 }))

	d.MustBlock(d.alice.Tx(tu.Cancel(first)), d.bob.Tx(d.bob.Buy(m, "1", "1000")))
	require.Equal(t, []string{"100", "500"}, []string{d.alice.Held(), d.bob.Held()})
	d.alice.Must(tu.Cancel(second))
	d.alice.Must(d.alice.Buy(m, "0.1", "1000"))
	require.Equal(t, "50", d.alice.Held())
}

func TestFeedersByProposal(t *testing.T) {
	d := newDesk(t)
	report := &oracle.MsgSetPrices{Sender: d.carol.String(), Prices: []oracle.SymbolPrice{{Symbol: "BTC", Price: math.LegacyNewDec(21_000)}}}
	require.ErrorIs(t, d.carol.Do(report).Err(), oracle.ErrNotFeeder)

	params := must.Get(oracle.NewQueryClient(d.Conn()).Params(t.Context(), &oracle.QueryParamsRequest{})).Params
	params.Feeders = []string{d.carol.String()}
	d.MustPass(&oracle.MsgUpdateParams{Authority: app.Authority(), Params: params})
	d.carol.Must(report)
	m := d.Market("BTC-USD")
	require.Equal(t, "21000", m.FormatNanoticks(m.Info().MarkPrice), "the old feeder's price no longer counts")
	require.ErrorIs(t, d.NextBlock(d.PriceTx("BTC", "1")).Err(), oracle.ErrNotFeeder)
}

func TestClobAndInsuranceParams(t *testing.T) {
	d := newDesk(t)
	book := clob.DefaultParams()
	book.MaxStatefulOrders = 1
	d.MustPass(&clob.MsgUpdateParams{Authority: app.Authority(), Params: book},
		&insurance.MsgUpdateParams{Authority: app.Authority(), Params: insurance.Params{RedemptionDelaySeconds: 60}})

	m := d.Market("ETH-USD")
	d.alice.Must(d.alice.Buy(m, "1", "1000"))
	require.ErrorIs(t, d.alice.Do(d.alice.Buy(m, "1", "1000")).Err(), clob.ErrTooManyOrders)
	require.EqualValues(t, 60, must.Get(insurance.NewQueryClient(d.Conn()).Params(t.Context(), &insurance.QueryParamsRequest{})).Params.RedemptionDelaySeconds)
}

func TestStockModulesParams(t *testing.T) {
	d := newDesk(t)
	k, by := d.App(), app.Authority()
	read := func() (auth.Params, bank.Params, distribution.Params, gov.Params, slashing.Params, staking.Params) {
		ctx := d.Ctx()
		return k.AccountKeeper.GetParams(ctx), k.BankKeeper.GetParams(ctx), must.Get(k.DistributionKeeper.Params.Get(ctx)),
			must.Get(k.GovKeeper.Params.Get(ctx)), must.Get(k.SlashingKeeper.GetParams(ctx)), must.Get(k.StakingKeeper.GetParams(ctx))
	}
	a, b, r, g, l, s := read()
	a.MaxMemoCharacters, b.DefaultSendEnabled, r.WithdrawAddrEnabled, g.Quorum, l.SignedBlocksWindow, s.MaxValidators = 9, false, false, "0.5", 30_000, 7
	d.MustPass(&auth.MsgUpdateParams{Authority: by, Params: a}, &bank.MsgUpdateParams{Authority: by, Params: b},
		&distribution.MsgUpdateParams{Authority: by, Params: r}, &gov.MsgUpdateParams{Authority: by, Params: g},
		&slashing.MsgUpdateParams{Authority: by, Params: l}, &staking.MsgUpdateParams{Authority: by, Params: s})
	a, b, r, g, l, s = read()
	require.Equal(t, []any{uint64(9), false, false, "0.5", int64(30_000), uint32(7)},
		[]any{a.MaxMemoCharacters, b.DefaultSendEnabled, r.WithdrawAddrEnabled, g.Quorum, l.SignedBlocksWindow, s.MaxValidators})
}

func TestBadParamsAreRefusedBeforeTheVote(t *testing.T) {
	d := newDesk(t)
	for text, msg := range map[string]sdk.Msg{
		"funding_interval_seconds":       d.setParams(func(p *exchange.Params) { p.FundingIntervalSeconds = 0 }),
		"a listing fee needs a denom":    d.setParams(func(p *exchange.Params) { p.DerivativeListingFee = sdk.Coin{} }),
		"the default fees":               d.setParams(func(p *exchange.Params) { p.DefaultMakerFeePpm = 501 }),
		"instant_maintenance_margin_ppm": d.setParams(func(p *exchange.Params) { p.InstantInitialMarginPpm = 50_000 }),
		"quota_denom":                    &clob.MsgUpdateParams{Authority: app.Authority()},
		"redemption_delay_seconds":       &insurance.MsgUpdateParams{Authority: app.Authority(), Params: insurance.Params{RedemptionDelaySeconds: -1}},
		"max_price_age_seconds":          &oracle.MsgUpdateParams{Authority: app.Authority(), Params: oracle.Params{MaxPriceAgeSeconds: -1}},
	} {
		require.ErrorContains(t, d.refusal(msg), text)
	}
}
