package promises_test

import (
	"math"

	sdk "github.com/cosmos/cosmos-sdk/types"
	auth "github.com/cosmos/cosmos-sdk/x/auth/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

var (
	moneyIsThere       = newCheck(1, "the modules hold what traders, funds and stakers are owed, and the supply stays")
	everyChangeIsShown = newCheck(1, "a subaccount gains and loses only what prices and events explain")
	marksFollowPrices  = newCheck(6, "the marks are those of the last known prices")
	stillFunds         = newCheck(2, "with still prices and no funding, no fund shrinks and no debt arises")
	stillBystanders    = newCheck(2, "with still prices and no funding, a healthy bystander loses nothing")
	paidAtOnce         = newCheck(5, "a claim waits only for a debt in an isolated-only market, or in a settlement with no close-outs")
	redeemsAheadOfLoss = newCheck(7, "no redemption is paid while a debt waits or the price is stale")
)

func usdOf(c sdk.Coin) float64 { return float64(c.Amount.Int64()) / 1e6 }

func near(a, b float64) bool { return math.Abs(a-b) <= slack }

func (b *books) byTicker(ticker string) *market {
	for i := range b.markets {
		if b.markets[i].Market.Ticker == ticker {
			return &b.markets[i]
		}
	}
	panic("no market " + ticker)
}

func (a *audit) checkMoney() {
	ctx, bank := a.conn.Ctx, a.chain.App().BankKeeper
	var owed, funds float64
	for _, account := range a.after.accounts {
		wealth := a.after.wealth(account)
		owed += wealth
		for _, p := range account.positions {
			owed -= p.claims // they come with their markets, which also know the funds' claims
		}
		explained := a.now.wealth(a.now.account(account.id))
		a.expect(everyChangeIsShown, near(wealth, explained), "%s has %f, and not %f", account.id.Name(), wealth, explained)
	}
	for _, id := range derivatives {
		m := &a.after.markets[id]
		owed += usd(m.State.Claims.Sub(m.State.Deficit))
		funds += m.fund
		a.expect(marksFollowPrices, near(m.mark, a.now.markets[id].mark), "market %d has %f, and not %f", id, m.mark, a.now.markets[id].mark)
	}
	fees, err := a.queries.Fees(ctx, &exchange.QueryFeesRequest{})
	require.NoError(a.t, err)
	owed += usdOf(sdk.NewCoin(devnet.USDC, sdk.Coins(fees.Fees).AmountOf(devnet.USDC))) - a.shortage()

	held := func(module string) float64 {
		return usdOf(bank.GetBalance(ctx, auth.NewModuleAddress(module), devnet.USDC))
	}
	// Each subaccount's figure has its own rounding.
	exact := math.Abs(held(exchange.ModuleName)-owed) <= slack+1e-6*float64(len(a.after.accounts))
	a.expect(moneyIsThere, exact, "the exchange holds %f and owes %f", held(exchange.ModuleName), owed)
	a.expect(moneyIsThere, near(held(insurance.ModuleName), funds), "the funds have %f of %f", held(insurance.ModuleName), funds)
	a.expect(moneyIsThere, bank.GetSupply(ctx, devnet.USDC).Amount.Equal(a.supply.Amount), "the supply has changed")
}

// checkStillBlock covers a block that began with no debt, and in which no price moved and no funding was paid.
func (a *audit) checkStillBlock() {
	if a.moved || !a.setting.closesOut() || hasEquityBelow(a.books, slack) {
		return
	}
	a.expect(stillFunds, !hasEquityBelow(a.after, -slack), "a debt has arisen")
	for _, id := range derivatives {
		was, is := a.books.markets[id].fund+a.underwritten[id], a.after.markets[id].fund
		a.expect(stillFunds, is >= was-1e-7, "the fund of market %d went from %f to %f", id, was, is)
	}
	for _, k := range a.books.backings() {
		if s := a.books.standing(k); k.id.Owner == a.bystander.Owner && s.equity > s.maintenance+slack && !a.settled[k.id] {
			was, is := a.books.wealth(a.books.account(k.id)), a.after.wealth(a.after.account(k.id))
			a.expect(stillBystanders, is >= was-slack, "%s went from %f to %f", k, was, is)
		}
	}
}

func hasEquityBelow(b *books, least float64) bool {
	for _, k := range b.backings() {
		if b.standing(k).equity < least {
			return true
		}
	}
	return false
}

func (a *audit) checkClaims() {
	mayOwe := func(b *books, id uint32) bool {
		m := &b.markets[id]
		if !m.active() && !m.terms().ClosesOut() {
			return true
		}
		for _, k := range b.backings() {
			if m.Market.IsolatedOnly && k.market == id && b.standing(k).debt() > 0 {
				return true
			}
		}
		return false
	}
	for _, id := range derivatives {
		claims := usd(a.after.markets[id].State.Claims)
		a.expect(paidAtOnce, claims == 0 || mayOwe(a.after, id) || mayOwe(a.books, id), "market %d owes %f", id, claims)
	}
}

func (a *audit) followClaim(claim exchange.Claim) {
	m := &a.now.markets[claim.MarketId]
	settling := !a.after.markets[claim.MarketId].active() && !m.terms().ClosesOut()
	a.expect(paidAtOnce, m.Market.IsolatedOnly || settling, "market %d left %f unpaid", claim.MarketId, usd(claim.Amount))
	a.blurAll(claim.Subaccount, claim.MarketId)
}

func (a *audit) followClaimPaid(e *exchange.EventClaimPaid) {
	if e.Subaccount.Owner != "" {
		a.now.account(e.Subaccount).balance -= usd(e.Cut.Add(e.Fee))
		a.blurAll(e.Subaccount, e.MarketId)
	}
}

func (a *audit) followSettlement(e *exchange.EventPositionSettled) {
	a.census.count("settled positions")
	m := &a.now.markets[e.MarketId]
	a.trade(e.Subaccount, m, -e.Quantums, -m.size(e.Quantums)*m.mark)
	a.settled[e.Subaccount] = true
	if end := &a.after.markets[e.MarketId]; !end.State.Settlement.PaysAtOnce {
		// What the trader cannot pay is the market's deficit.
		a.now.account(e.Subaccount).balance += usd(e.Payout.Neg().AtLeastZero().Sub(e.TraderPaid))
	}
	a.blurAll(e.Subaccount, e.MarketId)
}

func (a *audit) followRedemption(e *insurance.EventRedemptionPaid) {
	m := a.now.byTicker(e.Redemption.Holding.Ticker)
	m.fund -= usdOf(e.Amount)
	a.underwritten[m.Market.Id] -= usdOf(e.Amount)
	end := &a.after.markets[m.Market.Id]
	debt, blind := a.sureDebt(a.after, m.Market.Id), end.Stale && end.State.OpenInterestQuantums.IsPositive()
	a.expect(redeemsAheadOfLoss, debt <= slack && !blind, "market %d has debts of %f; stale: %t", m.Market.Id, debt, end.Stale)
}

func (a *audit) shortage() float64 {
	res, err := exchange.NewClearingQueryClient(a.conn).Shortages(a.t.Context(), &exchange.QueryShortagesRequest{})
	require.NoError(a.t, err)
	if len(res.Shortages) == 0 {
		return 0
	}
	a.census.count("blocks with a shortage")
	return usdOf(res.Shortages[0])
}
