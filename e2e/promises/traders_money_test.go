package promises_test

import (
	"math"
	"slices"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/internal/devnet"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
)

// greedyAmount is about the most that could leave a subaccount, by the chain's last word or by a more hopeful rule.
func (b *block) greedyAmount(h holding) float64 {
	res, err := b.queries.Subaccount(b.t.Context(), &exchange.QuerySubaccountRequest{Owner: h.id.Owner, SubaccountNumber: h.id.Number})
	require.NoError(b.t, err)
	var withdrawable float64
	for _, c := range res.Collateral {
		if c.Denom == devnet.USDC {
			withdrawable = usd(c.Withdrawable)
		}
	}
	available, cross := b.view.account(h.id).available, backing{id: h.id}
	spare := b.view.standing(cross).equity - b.view.margin(cross, (*market).initialRatio)
	return pick(b.r, withdrawable, withdrawable, available, available/2, min(available, spare), min(available, spare+0.01))
}

func (b *block) hasMoney(h holding) bool { return h.id.Number != 0 && b.view.account(h.id).balance > 1 }

func (b *block) drain() {
	h, found := b.anyHolding(b.hasMoney)
	if !found {
		return
	}
	amount := b.greedyAmount(h)
	msgs := []sdk.Msg{pick(b.r,
		transfer(h.id, pick(b.r, b.treasuries...), amount),
		sdk.Msg(&exchange.MsgWithdraw{Sender: h.id.Owner, SubaccountNumber: h.id.Number, Amount: coin(amount)}),
	)}
	if b.r.IntN(4) == 0 {
		msgs = slices.Insert(msgs, 0, cancelAll(h.id))
	}
	b.send(h.id, msgs...)
}

func (b *block) moveMargin() {
	h, found := b.anyHolding(anyAtAll)
	if !found {
		return
	}
	id, margin := h.m.Market.Id, b.view.account(h.id).positions[h.m.Market.Id].margin
	if b.r.IntN(3) == 0 {
		b.send(h.id, &exchange.MsgIncreasePositionMargin{
			Sender: h.id.Owner, SubaccountNumber: h.id.Number, Destination: h.id, MarketId: id, Amount: coin(b.greedyAmount(h)),
		})
		return
	}
	spare := min(margin, h.equity) - b.view.notional(h.id, id)*h.m.initialRatio()
	amount := pick(b.r, spare-slack, spare+0.01, margin/2, margin/10)
	b.send(h.id, &exchange.MsgDecreasePositionMargin{Sender: h.id.Owner, SubaccountNumber: h.id.Number, MarketId: id, Amount: coin(amount)})
}

func (b *block) changeLeverage() {
	if h, found := b.anyHolding(anyAtAll); found {
		most := h.m.Market.MaxLeverage()
		b.send(h.id, setLeverage(h.id, h.m, pick(b.r, most, most, most/2, 2), exchange.MARGIN_MODE_UNSPECIFIED))
	}
}

// hideBehindSpotBid puts a balance behind a bid for ETH. At times the group sells into the bids that rest there.
func (b *block) hideBehindSpotBid() {
	m := &b.view.markets[spot]
	if h, found := b.anyHolding(b.hasMoney); found {
		price := m.mark * pick(b.r, 0.2, 0.95)
		bid := b.order(h.id, m, max(b.greedyAmount(h), 0)*0.99/price, price)
		bid.Order.GoodTilTime += 24 * 3600
		b.send(h.id, bid)
	}
	if b.r.IntN(3) == 0 {
		b.send(b.treasuries[0], immediate(b.order(b.treasuries[0], m, -20, m.mark/10)))
	}
}

// restIsolatedOrder has a cross backing hold its spare money for an isolated order. If that fills after
// the cross positions have lost, the margin leaves them then.
func (b *block) restIsolatedOrder() {
	if h, found := b.anyHolding(func(h holding) bool { return h.cross() && b.hasMoney(h) }); found {
		m, direction := &b.view.markets[isolatedOnly], math.Copysign(1, h.size)
		order := b.order(h.id, m, direction*max(b.greedyAmount(h), 0)*9/m.mark, m.mark*(1-direction*0.02))
		order.Order.GoodTilTime += 24 * 3600
		b.send(h.id, order)
	}
}

// underwrite buys shares of a fund, and asks to redeem those bought before. That falls due a few blocks later.
func (b *block) underwrite() {
	m, owner := b.anyMarket(), b.underwriter.Owner
	msgs := []sdk.Msg{&insurance.MsgUnderwrite{Sender: owner, Ticker: m.Market.Ticker, Amount: coin(1 + m.fund*pick(b.r, 0.01, 0.1))}}
	res, err := insurance.NewQueryClient(b.conn).Shares(b.t.Context(), &insurance.QuerySharesRequest{Owner: owner})
	require.NoError(b.t, err)
	for _, held := range res.Holdings {
		if h := held.Holding; held.Value.IsPositive() {
			msgs = append(msgs, &insurance.MsgRequestRedemption{Sender: owner, Ticker: h.Ticker, Denom: h.Denom, Shares: h.Shares})
		}
	}
	b.send(b.underwriter, msgs...)
}
