// Package incentives_test runs fees, discounts and trading rewards on the simulated chain. Unless a test
// says otherwise, a trade is worth 10,000 USDC, on which the maker pays 1 and the taker 5.
package incentives_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	distribution "github.com/cosmos/cosmos-sdk/x/distribution/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	staking "github.com/cosmos/cosmos-sdk/x/staking/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/internal/devnet"
	tu "github.com/clobchain/clobchain/testutil"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

// period is short, so that a test ends before the hour at which fees leave the fee account.
const period = 5 * time.Minute

type world struct {
	*tu.Chain
	t                 *testing.T
	alice, bob, carol tu.Trader
	btc, eth, spot    *tu.Market
}

func newWorld(t *testing.T, options ...tu.Option) *world {
	t.Helper()
	return worldOf(t, tu.NewChain(t, options...))
}

func worldOf(t *testing.T, c *tu.Chain) *world {
	return &world{c, t, c.Trader("alice"), c.Trader("bob"), c.Trader("carol"), c.Market("BTC-USD"), c.Market("ETH-USD"), c.Market("ETH-USDC")}
}

// whole returns whole tokens of 6 decimals, which is also the scale of volumes and points.
func whole(n int64) units.Amount { return units.New(n * 1_000_000) }

func text(a units.Amount) string { return a.Decimal(6) }

func via(relayer tu.Trader) tu.OrderOption {
	return func(o *clob.Order, _ *tu.Market) { o.FeeRecipient = relayer.ID.Owner }
}

// cross commits a block in which an order rests and another takes it, and returns their fees, as "1 5".
func (w *world) cross(maker tu.Trader, rests *clob.MsgPlaceOrder, taker tu.Trader, takes *clob.MsgPlaceOrder) string {
	w.t.Helper()
	w.MustBlock(maker.Tx(rests), taker.Tx(takes))
	fills := tu.Events[*clob.EventFill](w.Chain)
	require.Len(w.t, fills, 1)
	return text(fills[0].Maker.Fee) + " " + text(fills[0].Taker.Fee)
}

// trade is cross for 10,000 USDC, sold by the maker. The options are the taker's.
func (w *world) trade(m *tu.Market, maker, taker tu.Trader, options ...tu.OrderOption) string {
	w.t.Helper()
	size, price := "5", "2000"
	if m == w.btc {
		size, price = "0.5", "20000"
	}
	return w.cross(maker, maker.Sell(m, size, price), taker, taker.Buy(m, size, price, options...))
}

func (w *world) query() incentives.QueryClient { return incentives.NewQueryClient(w.Conn()) }

func (w *world) standing(trader tu.Trader) *incentives.QueryTraderResponse {
	w.t.Helper()
	res, err := w.query().Trader(w.t.Context(), &incentives.QueryTraderRequest{Owner: trader.ID.Owner})
	require.NoError(w.t, err)
	return res
}

func (w *world) volume(trader tu.Trader) string { return text(w.standing(trader).Volume) }

// points returns a trader's points in its latest pool.
func (w *world) points(trader tu.Trader) string {
	if pending := w.standing(trader).PendingRewards; len(pending) > 0 {
		return text(pending[len(pending)-1].Score.Points)
	}
	return "0"
}

func (w *world) campaign() *incentives.QueryCampaignResponse {
	w.t.Helper()
	res, err := w.query().Campaign(w.t.Context(), &incentives.QueryCampaignRequest{})
	require.NoError(w.t, err)
	return res
}

func (w *world) feeAccount() string {
	return text(units.New(w.App().ExchangeKeeper.Fees(w.Ctx()).AmountOf(devnet.USDC).Int64()))
}

func (w *world) bank(address sdk.AccAddress) string {
	amount, _ := units.FromInt(w.App().BankKeeper.GetBalance(w.Ctx(), address, devnet.USDC).Amount)
	return text(amount)
}

func (w *world) communityPool() string {
	w.t.Helper()
	pool, err := w.App().DistributionKeeper.FeePool.Get(w.Ctx())
	require.NoError(w.t, err)
	amount, _ := units.FromInt(pool.CommunityPool.AmountOf(devnet.USDC).TruncateInt())
	return text(amount)
}

// fund fills the community pool from carol's bank account.
func (w *world) fund(coins ...sdk.Coin) {
	w.carol.Must(distribution.NewMsgFundCommunityPool(sdk.NewCoins(coins...), w.carol.String()))
}

func (w *world) validator() string {
	return sdk.ValAddress(w.Account(devnet.FeederName).Address).String()
}

func clobCoin(n int64) sdk.Coin { return sdk.NewCoin(chain.StakingDenom, whole(n).Int()) }

func (w *world) stake(trader tu.Trader, tokens int64) {
	trader.Must(staking.NewMsgDelegate(trader.String(), w.validator(), clobCoin(tokens)))
}

func (w *world) blockAt(unix int64) {
	w.SetTime(time.Unix(unix, 0))
	w.MustBlock()
}

// refusedAtSubmission shows that a message cannot even be proposed.
func (w *world) refusedAtSubmission(t *testing.T, msg sdk.Msg, kind error, detail string) {
	t.Helper()
	err := w.Deliver(w.Account(devnet.FeederName), w.Proposal(msg)).Err()
	require.ErrorContains(t, err, kind.Error())
	require.ErrorContains(t, err, detail)
}

// refusedAfterVote shows that a message fails when its proposal has passed, and changes nothing.
func (w *world) refusedAfterVote(t *testing.T, msg sdk.Msg, kind error, detail string) {
	t.Helper()
	before := w.App().IncentivesKeeper.ExportGenesis(w.Ctx())
	proposal := w.Pass(msg)
	require.Equal(t, gov.StatusFailed, proposal.Status)
	require.Contains(t, proposal.FailedReason, kind.Error())
	require.Contains(t, proposal.FailedReason, detail)
	require.Equal(t, before, w.App().IncentivesKeeper.ExportGenesis(w.Ctx()))
}

func usdcMarkets(excluded ...uint32) incentives.Scope {
	return incentives.Scope{QuoteDenoms: []incentives.QuoteDenom{{Denom: devnet.USDC, Decimals: 6}}, ExcludedMarketIds: excluded}
}

func tier(stake, volume int64, makerPercent, takerPercent units.Ppm) incentives.Tier {
	return incentives.Tier{Stake: whole(stake), Volume: whole(volume), MakerDiscountPpm: makerPercent * 10_000, TakerDiscountPpm: takerPercent * 10_000}
}

// discounts has three buckets of one period each.
func discounts(tiers ...incentives.Tier) *incentives.MsgSetFeeDiscounts {
	return &incentives.MsgSetFeeDiscounts{Authority: app.Authority(), Schedule: &incentives.FeeDiscountSchedule{
		BucketCount: 3, BucketDurationSeconds: int64(period.Seconds()), Scope: usdcMarkets(), Tiers: tiers,
	}}
}

// start returns the start of a pool, counted from 0. The first comes one period after genesis.
func start(pool int) int64 {
	return time.Date(2030, time.January, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(pool+1) * period).Unix()
}

func pool(index int, usdc string) incentives.RewardPool {
	return incentives.RewardPool{StartTime: start(index), Rewards: sdk.NewCoins(tu.USDC(usdc))}
}

func launch(usdc ...string) *incentives.MsgLaunchCampaign {
	campaign := incentives.Campaign{DurationSeconds: int64(period.Seconds()), Scoring: incentives.Scoring{Scope: usdcMarkets()}}
	for i, amount := range usdc {
		campaign.Pools = append(campaign.Pools, pool(i, amount))
	}
	return &incentives.MsgLaunchCampaign{Authority: app.Authority(), Campaign: campaign}
}

// withMakerRate also sets a taker rate of 0.05% and a relayer share of 40%.
func withMakerRate(ticker string, maker units.Ppm) tu.Option {
	return tu.WithMarket(ticker, func(m *exchange.Market) { m.MakerFeePpm, m.TakerFeePpm, m.RelayerSharePpm = maker, 500, 400_000 })
}

func withTradersPerBlock(n uint32) tu.Option {
	return tu.WithGenesis(incentives.ModuleName, func(g *incentives.GenesisState) { g.Params.TradersPerBlock = n })
}

// withEtherQuotedMarket adds USDC-ETH, whose quote has 18 decimals.
func withEtherQuotedMarket() tu.Option {
	return tu.WithGenesis(exchange.ModuleName, func(g *exchange.GenesisState) {
		g.Markets = append(g.Markets, exchange.Market{
			Id: 5, Ticker: "USDC-ETH", Kind: exchange.MARKET_KIND_SPOT, Status: exchange.MARKET_STATUS_ACTIVE,
			BaseDenom: devnet.USDC, BaseDecimals: 6, QuoteDenom: devnet.ETH, QuoteDecimals: 18,
			PriceDecimals: 4, TickSubticks: 1, StepQuantums: 1, MakerFeePpm: 100, TakerFeePpm: 500,
		})
	})
}

// tradeForEther trades 2,000 USDC for 1 ETH, and returns the fees in 10^-12 ETH.
func (w *world) tradeForEther(maker, taker tu.Trader) string {
	m := w.Market("USDC-ETH")
	return w.cross(maker, maker.Sell(m, "2000", "0.0005"), taker, taker.Buy(m, "2000", "0.0005"))
}
