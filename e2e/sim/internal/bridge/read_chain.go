package bridge

import (
	"strconv"
	"strings"

	sdk "github.com/cosmos/cosmos-sdk/types"
	auth "github.com/cosmos/cosmos-sdk/x/auth/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/e2e/sim/internal/model"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchangekeeper "github.com/clobchain/clobchain/x/exchange/keeper"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	incentives "github.com/clobchain/clobchain/x/incentives/types"
)

func (f facts) addEvents(events []proto.Message) {
	for _, event := range events {
		switch e := event.(type) {
		case *clob.EventFill:
			f.add(topic{kind: fillFact}, idOf(e.Maker.OrderId), idOf(e.Taker.OrderId), e.Quantums, e.Subticks, e.Maker.Fee, e.Taker.Fee)
		case *clob.EventOrderRemoved:
			f.add(topic{kind: removalFact, id: idOf(e.OrderId)}, e.Reason, e.FilledQuantums)
		case *exchange.EventLiquidation:
			f.add(topic{kind: liquidationFact}, subOf(e.Subaccount), e.MarketId, e.CloseOut, e.Quantums, e.DeleveragedQuantums, e.Value,
				e.Payout, e.LiquidatorReward, e.FundReward, e.TraderPaid, e.FundPaid, e.Deficit)
		case *exchange.EventDeleveraging: // each side has one, and both must tell the same
			closed, other := subOf(e.Subaccount), subOf(e.Counterparty)
			if !e.ClosedOut {
				closed, other = other, closed
			}
			f.add(topic{kind: deleveragingFact}, closed, other, e.MarketId, e.Quantums, e.Value)
		case *exchange.EventDebtCovered:
			f.add(topic{kind: coverFact}, subOf(e.Subaccount), e.MarketId, e.FundPaid, e.Deficit)
		case *exchange.EventLiquidationSkipped:
			f.add(topic{kind: skipFact}, subOf(e.Subaccount), e.MarketId, e.Reason)
		case *exchange.EventItemFailed:
			f.add(topic{kind: failureFact}, e.Step, e.Item)
		}
	}
}

func (p *Pair) readChain(f facts) {
	ctx := p.Chain.Ctx()
	for _, d := range p.World.Log.Proposals {
		proposal, name := p.Chain.FindProposal(d.ID), strconv.FormatUint(d.ID, 10)
		if f.add(topic{kind: proposalFact, name: name}, proposal.Status == gov.StatusPassed); (proposal.Status == gov.StatusPassed) != (d.Refused == "") {
			p.t.Logf("proposal %s, %+v: the chain says %q, the model %q", name, d.Msgs, proposal.FailedReason, d.Refused)
		}
	}
	p.readOrders(ctx, f)
	p.readExchange(ctx, f)
	p.readBank(ctx, f)
	p.readInsurance(ctx, f)
	p.readQueries(ctx, f)
}

func (p *Pair) readQueries(ctx sdk.Context, f facts) {
	sub, keeper := p.queried(), p.Chain.App().ExchangeKeeper
	reply, err := exchangekeeper.NewQueryServer(keeper).Subaccount(ctx, &exchange.QuerySubaccountRequest{Owner: sub.Owner, SubaccountNumber: sub.Number})
	require.NoError(p.t, err)
	for _, c := range reply.Collateral {
		if c.MaintenanceMargin.IsPositive() {
			f.add(about(riskFact, sub, 0, c.Denom), c.Equity, c.InitialMargin, c.MaintenanceMargin, c.Withdrawable, c.OrderPower)
		}
	}
	for _, x := range reply.Positions {
		request := &exchange.QueryDeleveragingPlaceRequest{Owner: sub.Owner, SubaccountNumber: sub.Number, MarketId: x.MarketId}
		queue, err := exchangekeeper.NewClearingQueryServer(keeper).DeleveragingPlace(ctx, request)
		require.NoError(p.t, err)
		f.add(about(queueFact, sub, x.MarketId, ""), queue.Place, queue.Positions)
	}
}

func (p *Pair) readOrders(ctx sdk.Context, f facts) {
	for _, s := range p.Chain.App().ClobKeeper.ExportGenesis(ctx).Orders {
		if !s.IsLive() {
			continue
		}
		o, stage := s.Order, strings.TrimPrefix(s.Stage.String(), "ORDER_STAGE_")
		if s.Status == clob.ORDER_STATUS_PENDING_PRICE {
			stage = string(model.PendingPrice)
		}
		f.add(topic{kind: orderFact, id: idOf(o.Id)}, stage, s.TradeNonce, o.Side, o.Quantums, s.FilledQuantums, o.Subticks, s.TriggerSubticks, o.GoodTilHeight+o.GoodTilTime)
		p.hashes[nonce{subOf(o.Id.Subaccount), s.TradeNonce}] = s.Hash
	}
}

func (p *Pair) readExchange(ctx sdk.Context, f facts) {
	app := p.Chain.App()
	state, markets := app.ExchangeKeeper.ExportGenesis(ctx), map[uint32]*exchange.Market{}
	for _, m := range state.Markets {
		markets[m.Id] = &m
		f.add(about(termsFact, model.Sub{}, m.Id, ""), m.String())
		for i, s := range app.ClobKeeper.MatchingOrder(ctx, m.Id) {
			f.add(topic{kind: bookFact, id: idOf(s.Order.Id)}, i)
		}
	}
	for _, m := range state.MarketStates {
		f.add(about(cashFact, model.Sub{}, m.MarketId, ""), m.Cash, m.Claims, m.Deficit, m.WaitingDebt, m.ClearedMark, m.FundingIndex, int(m.Settlement.Phase))
	}
	for _, s := range state.Subaccounts {
		sub := subOf(s.Id)
		if s.TradeNonce != 0 || s.CancelTime != 0 {
			f.add(about(accountFact, sub, 0, ""), s.TradeNonce, s.CancelTime)
		}
		for _, b := range s.Balances {
			f.balance(sub, b.Denom, b.Total.BigInt(), b.Available.BigInt())
		}
		for _, x := range s.Positions {
			if m := markets[x.MarketId]; x.Quantums != 0 {
				f.add(about(positionFact, sub, m.Id, ""), x.Quantums, x.EntryCost, x.Margin, x.LeverageIn(m, &state.Params), x.IsIsolated(m))
			}
		}
	}
	f.coins(model.FeeAccount, state.Fees)
	f.coins(model.Shortage, state.Shortages)
}

func (f facts) coins(sub model.Sub, coins sdk.Coins) {
	for _, c := range coins {
		f.balance(sub, c.Denom, c.Amount, c.Amount)
	}
}

func (p *Pair) readBank(ctx sdk.Context, f facts) {
	app := p.Chain.App()
	for _, owner := range cast.Traders {
		address := sdk.MustAccAddressFromBech32(owner)
		f.coins(model.Wallet(owner), app.BankKeeper.GetAllBalances(ctx, address))
		staked, err := app.StakingKeeper.GetDelegatorBonded(ctx, address)
		require.NoError(p.t, err)
		f.balance(model.Staked(owner), p.World.StakingDenom, staked, staked)
	}
	f.coins(model.Stakers, app.BankKeeper.GetAllBalances(ctx, auth.NewModuleAddress(auth.FeeCollectorName)))
	f.coins(model.Rewards, app.BankKeeper.GetAllBalances(ctx, auth.NewModuleAddress(incentives.ModuleName)))
	pool, err := app.DistributionKeeper.FeePool.Get(ctx)
	require.NoError(p.t, err)
	whole, _ := pool.CommunityPool.TruncateDecimal()
	f.coins(model.CommunityPool, whole)
}

func (p *Pair) readInsurance(ctx sdk.Context, f facts) {
	state := p.Chain.App().InsuranceKeeper.ExportGenesis(ctx)
	for _, fund := range state.Funds {
		name := fund.Ticker + " " + fund.Denom
		f.add(topic{kind: fundFact, name: name}, fund.Balance, fund.TotalShares)
		for _, h := range state.Holdings {
			if h.Ticker == fund.Ticker && h.Denom == fund.Denom && h.Epoch == fund.Epoch {
				f.add(about(sharesFact, model.Sub{Owner: h.Owner}, 0, name), h.Shares)
			}
		}
	}
}
