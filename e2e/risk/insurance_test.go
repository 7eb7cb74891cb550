package risk_test

import (
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

const redemptionDelay = 14 * 24 * time.Hour

func underwrite(by tu.Trader, usdc string) sdk.Msg {
	return &insurance.MsgUnderwrite{Sender: by.String(), Ticker: "BTC-USD", Amount: tu.USDC(usdc)}
}

func (w *world) shares(owner tu.Trader) insurance.ValuedHolding {
	w.t.Helper()
	res, err := insurance.NewQueryClient(w.Conn()).Shares(w.t.Context(), &insurance.QuerySharesRequest{Owner: owner.String()})
	require.NoError(w.t, err)
	require.Len(w.t, res.Holdings, 1)
	return res.Holdings[0]
}

func (w *world) redeemAll(owner tu.Trader) {
	w.t.Helper()
	h := w.shares(owner).Holding
	owner.Must(&insurance.MsgRequestRedemption{Sender: owner.String(), Ticker: h.Ticker, Denom: h.Denom, Shares: h.Shares})
}

func (w *world) requireInBank(owner tu.Trader, usdc string) {
	w.t.Helper()
	require.Equal(w.t, tu.USDC(usdc).String(), w.App().BankKeeper.GetBalance(w.Ctx(), owner.Address, "uusdc").String())
}

func TestFundIsCreatedBeforeItsMarket(t *testing.T) {
	w := newWorld(t)
	create := &insurance.MsgCreateFund{Sender: w.carol.String(), Ticker: "SOL-USD", Amount: tu.USDC("700")}
	w.carol.Must(create)
	require.Equal(t, tu.USDC("700"), w.shares(w.carol).Value)
	require.ErrorIs(t, w.carol.Do(create).Err(), insurance.ErrFundExists)
	w.requireInBank(w.carol, "999300")
}

func TestSharesFollowTheFundUntilTheyArePaid(t *testing.T) {
	w := newWorld(t, tu.WithFund("BTC-USD", tu.USDC("1000")), withoutChecks(), withHoldings(holding{"1", "20000", "2000"}, holding{"1", "20000", "2000"}))
	w.carol.Must(underwrite(w.carol, "3000"))
	w.fallTo("18500", "1")
	w.liquidate(w.alice.Sub(1), w.btc)
	require.Equal(t, tu.USDC("3187.5"), w.shares(w.carol).Value, "three quarters of the fund's 250")

	w.dave.Must(underwrite(w.dave, "4250"))
	require.Equal(t, tu.USDC("4250"), w.shares(w.dave).Value)
	w.redeemAll(w.carol)
	w.fallTo("17000", "1")
	w.liquidate(w.alice.Sub(2), w.btc)

	w.Advance(redemptionDelay - time.Second)
	w = w.reimported()
	w.requireInBank(w.carol, "997000")
	w.Advance(time.Second)
	w.NextBlock()
	w.requireInBank(w.carol, "999812.5") // three eighths of 7,500
	require.Equal(t, "4687.5", fund(w.btc))
}

func TestEmptiedFundStartsOver(t *testing.T) {
	w := newWorld(t, tu.WithFund("BTC-USD", tu.USDC("0")), withoutChecks(), withHoldings(holding{"1", "20000", "2000"}, holding{"1", "20000", "3400"}))
	w.MustBlock(w.carol.Tx(underwrite(w.carol, "600")), w.bob.Tx(underwrite(w.bob, "400")))
	w.redeemAll(w.bob)
	w.fallTo("17000", "2")

	// The first takes the fund's last unit, and the second pays it 200 in the same block.
	w.carol.Must(request(w.carol, w.alice.Sub(1), w.btc), request(w.carol, w.alice.Sub(2), w.btc))
	w.dave.Must(underwrite(w.dave, "50"))
	require.Equal(t, "250", fund(w.btc))
	require.Equal(t, tu.USDC("50"), w.shares(w.dave).Value)
	require.True(t, w.shares(w.carol).Value.IsZero())

	w.Advance(redemptionDelay)
	w.NextBlock()
	w.requireInBank(w.bob, "999600")
	require.Equal(t, "250", fund(w.btc))
}

func TestFundThatIsNearlyDrainedAgainAndAgainStillTakesDeposits(t *testing.T) {
	const rounds = 8
	var bankrupt []holding
	for range rounds {
		bankrupt = append(bankrupt, holding{"1", "20000", "2000"})
	}
	w := newWorld(t, tu.WithFund("BTC-USD", tu.USDC("0.000001")), withoutChecks(), withHoldings(bankrupt...))
	w.fallTo("17000", "8")
	for i := range uint32(rounds) {
		// Each round leaves one unit of 10^9, and so multiplies the shares that a unit buys by 10^9.
		w.carol.Must(underwrite(w.carol, "1000"), request(w.carol, w.alice.Sub(i+1), w.btc))
		require.Equal(t, "0.000001", fund(w.btc))
	}
	w.carol.Must(underwrite(w.carol, "1000"))
	w.redeemAll(w.carol)
	w.dave.Must(underwrite(w.dave, "500"))
	require.InDelta(t, 500_000_000, w.shares(w.dave).Value.Amount.Int64(), 1)

	w = w.reimported()
	w.Advance(redemptionDelay)
	w.NextBlock()
	w.requireInBank(w.carol, "992000")
}
