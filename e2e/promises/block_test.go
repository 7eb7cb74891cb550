package promises_test

import (
	"math"
	"slices"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

type tx struct {
	signer string
	msgs   []sdk.Msg
}

func newTx(signer string, msgs ...sdk.Msg) tx { return tx{signer, msgs} }

// block is the next block, as its traders make it up.
type block struct {
	*world
	txs []tx
	// view is the state at the block's new prices, which the traders know before the chain does.
	view *books
	// reductions and rescue are the probes of promises 4 and 8.
	reductions []probe
	rescue     *probe
}

func (w *world) planBlock() *block {
	b := &block{world: w, view: w.books.clone()}
	if w.chain.Height() == 1 {
		b.open()
		return b
	}
	if _, weak := b.largestUnhealthy(); w.r.IntN(7) == 0 || weak && w.r.IntN(3) == 0 {
		w.chain.Advance(time.Second)
		w.feed.advance(w.chain.Now())
		b.probe()
		return b
	}
	w.passTime()
	if w.r.IntN(4) == 0 {
		b.act(1) // ahead of the prices
	}
	b.txs = append(b.txs, w.report())
	w.feed.setMarks(b.view)
	b.act(2 + w.r.IntN(4))
	return b
}

// send adds a transaction. It may be refused, which the traders do not mind.
func (b *block) send(by exchange.SubaccountId, msgs ...sdk.Msg) {
	b.txs = append(b.txs, newTx(by.Owner, msgs...))
}

// sendEach sends each subaccount's messages, in one transaction where both have the same owner.
func (b *block) sendEach(first exchange.SubaccountId, firstMsgs []sdk.Msg, second exchange.SubaccountId, secondMsgs []sdk.Msg) {
	if first.Owner == second.Owner {
		b.send(first, slices.Concat(firstMsgs, secondMsgs)...)
		return
	}
	b.send(first, firstMsgs...)
	b.send(second, secondMsgs...)
}

func coin(usdc float64) sdk.Coin { return sdk.NewInt64Coin(devnet.USDC, max(1, int64(usdc*1e6))) }

func (m *market) quantums(size float64) units.Quantums {
	return units.Quantums(max(1, math.Round(math.Abs(size)/m.step()))) * m.Market.StepQuantums
}

func (m *market) subticks(price float64) units.Subticks {
	return units.Subticks(max(1, math.Round(price/m.tick()))) * m.Market.TickSubticks
}

// order returns a limit order, which buys a positive size and sells a negative one.
func (b *block) order(by exchange.SubaccountId, m *market, size, price float64) *clob.MsgPlaceOrder {
	b.lastClientID++
	order := clob.Order{
		Id:   clob.OrderId{Subaccount: by, MarketId: m.Market.Id, ClientId: b.lastClientID, Kind: clob.ORDER_KIND_LONG_TERM},
		Side: exchange.SIDE_BUY, Quantums: m.quantums(size), Subticks: m.subticks(price),
		GoodTilTime: b.chain.Now().Add(pick(b.r, 10*time.Second, time.Minute, 24*time.Hour)).Unix(),
	}
	if size < 0 {
		order.Side = exchange.SIDE_SELL
	}
	return &clob.MsgPlaceOrder{Sender: by.Owner, Order: order}
}

func immediate(msg *clob.MsgPlaceOrder) *clob.MsgPlaceOrder {
	msg.Order.TimeInForce = clob.TIME_IN_FORCE_IOC
	return msg
}

func transfer(from, to exchange.SubaccountId, usdc float64) sdk.Msg {
	if from.Owner != to.Owner {
		return &exchange.MsgExternalTransfer{Sender: from.Owner, SubaccountNumber: from.Number, Destination: to, Amount: coin(usdc)}
	}
	return &exchange.MsgSubaccountTransfer{Sender: from.Owner, SubaccountNumber: from.Number, DestinationSubaccountNumber: to.Number, Amount: coin(usdc)}
}

func setLeverage(by exchange.SubaccountId, m *market, leverage uint32, mode exchange.MarginMode) sdk.Msg {
	return &exchange.MsgSetLeverage{Sender: by.Owner, SubaccountNumber: by.Number, MarketId: m.Market.Id, Leverage: leverage, MarginMode: mode}
}

func cancelAll(by exchange.SubaccountId) sdk.Msg {
	return &clob.MsgCancelAll{Sender: by.Owner, Subaccount: by}
}

func (b *block) unusedSubaccount(treasury exchange.SubaccountId) exchange.SubaccountId {
	b.lastNumber++
	return exchange.SubaccountId{Owner: treasury.Owner, Number: b.lastNumber}
}

// newSubaccount returns an unused subaccount of a treasury's owner, and the messages that give it about
// the margin for a position of this value.
func (b *block) newSubaccount(treasury exchange.SubaccountId, m *market, value float64) (exchange.SubaccountId, []sdk.Msg) {
	id, most := b.unusedSubaccount(treasury), m.Market.MaxLeverage()
	leverage, mode := pick(b.r, most, most, most/2, 3), exchange.MARGIN_MODE_CROSS
	if m.Market.IsolatedOnly || b.r.IntN(3) == 0 {
		mode = exchange.MARGIN_MODE_ISOLATED
	}
	usdc := value * (1/float64(leverage) + share(b.setting.takerFee)) * pick(b.r, 1.01, 1.1, 2, 4)
	return id, []sdk.Msg{transfer(treasury, id, usdc), setLeverage(id, m, leverage, mode)}
}

// open is the first block. Bystanders take both sides of each market, against the group.
func (b *block) open() {
	for _, id := range derivatives {
		m := &b.view.markets[id]
		b.send(b.maker, setLeverage(b.maker, m, 1, exchange.MARGIN_MODE_UNSPECIFIED))
		for _, direction := range []float64{1, -1} {
			value := pick(b.r, 2_000.0, 50_000)
			b.tradeBetweenNew(b.bystander, pick(b.r, b.treasuries...), m, direction*value/m.mark, m.mark)
		}
	}
}

// tradeBetweenNew has a new subaccount of the first treasury buy a size from one of the second.
func (b *block) tradeBetweenNew(firstTreasury, secondTreasury exchange.SubaccountId, m *market, size, price float64) {
	value := m.size(int64(m.quantums(size))) * max(price, m.mark)
	first, firstMsgs := b.newSubaccount(firstTreasury, m, value)
	second, secondMsgs := b.newSubaccount(secondTreasury, m, value)
	b.sendEach(first, append(firstMsgs, b.order(first, m, size, price)), second, append(secondMsgs, immediate(b.order(second, m, -size, price))))
}
