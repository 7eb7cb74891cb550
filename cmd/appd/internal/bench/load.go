package bench

import (
	"time"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/devnet"
	"github.com/clobchain/clobchain/internal/must"
	"github.com/clobchain/clobchain/internal/nodeconfig"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const (
	// loadMid is the devnet's price of BTC, in ticks.
	loadMid = 20_000
	// minQuotes is how many orders an owner keeps live at least: 10,000 in all, as on the usual tape.
	minQuotes   = 10
	statefulGas = 200_000
	lifeSeconds = 30 * 86_400
)

var (
	loadMarket = devnet.Markets(time.Time{})[0]
	gasPrice   = must.Get(sdk.ParseDecCoin(nodeconfig.GasPrices))
)

// load makes transactions with the tape's mix, for each owner in turn.
type load struct {
	// batch is the number of actions in a transaction. A stateful one has 1.
	batch    int
	stateful bool
	expiry   int64

	mix     mix
	traders []*trader
	turn    int
	// crowd is nil on a chain that has none.
	crowd *crowdPrices
}

type trader struct {
	*client.Account
	index              int
	sequence, clientID uint64
	// live has the orders of earlier transactions that were not cancelled. Some have filled.
	live []clob.OrderId
}

func newLoad(batch int, stateful bool, now time.Time) *load {
	l := &load{batch: batch, stateful: stateful, expiry: now.Unix() + lifeSeconds, mix: mix{splitMix: 1, mid: loadMid}}
	if stateful {
		l.batch = 1
	}
	for i := range feeder + 1 {
		l.traders = append(l.traders, &trader{Account: must.Get(client.NewAccount(key(i), devnet.ChainID, uint64(i))), index: i})
	}
	return l
}

// quotes is how many orders an owner keeps live. A batch runs its cancels first, so they need that many.
func (l *load) quotes() int { return max(l.batch/2, minQuotes) }

// warmUp is the number of actions after which every owner has its quotes.
func (l *load) warmUp() int { return owners * max(l.batch, l.quotes()+1) }

// next returns a transaction for the block after height.
func (l *load) next(height int64) []byte {
	t := l.traders[l.turn%owners]
	l.turn++
	batch := &clob.MsgBatchUpdateOrders{Sender: t.Address(), Subaccount: t.subaccount(), ShortTerm: true}
	var placed []clob.OrderId
	for range l.batch {
		if l.mix.cancels(len(t.live) > 0 && len(t.live)+len(placed) > l.quotes()) {
			batch.Cancels = append(batch.Cancels, clob.OrderRef{OrderId: pick(&l.mix, &t.live)})
			continue
		}
		order := l.order(t, l.mix.quote(t.index))
		if !l.stateful {
			order.Id.Kind, order.GoodTilTime, order.GoodTilHeight = clob.ORDER_KIND_SHORT_TERM, 0, height+clob.ShortTermBlocks
		}
		if batch.Orders = append(batch.Orders, order); !order.IsImmediate() {
			placed = append(placed, order.Id)
		}
	}
	t.live = append(t.live, placed...)

	var msg sdk.Msg = batch
	switch {
	case l.batch > 1:
	case len(batch.Cancels) > 0:
		ref := batch.Cancels[0]
		ref.OrderId.Subaccount = batch.Subaccount
		msg = &clob.MsgCancelOrder{Sender: batch.Sender, Ref: ref}
	default:
		order := batch.Orders[0]
		order.Id.Subaccount = batch.Subaccount
		msg = &clob.MsgPlaceOrder{Sender: batch.Sender, Order: order}
	}
	if l.stateful {
		return t.signOrdinary(statefulGas, msg)
	}
	return must.Get(t.SignShortTerm(height+clob.DefaultShortTermBlocks, msg))
}

// order returns a long-term order in a random market. Its id leaves the subaccount to the batch.
func (l *load) order(t *trader, q quote) clob.Order {
	t.clientID++
	return clob.Order{
		Id:   clob.OrderId{MarketId: uint32(firstMarket + l.mix.below(markets)), ClientId: t.clientID, Kind: clob.ORDER_KIND_LONG_TERM},
		Side: [...]exchange.Side{exchange.SIDE_BUY, exchange.SIDE_SELL}[t.index%2], TimeInForce: q.timeInForce, GoodTilTime: l.expiry,
		Quantums: units.Quantums(q.size) * loadMarket.StepQuantums, Subticks: units.Subticks(q.price) * loadMarket.TickSubticks,
	}
}

// price returns the feeder's transaction that moves the oracle to the mid, and the crowd's prices a little.
func (l *load) price() []byte {
	t := l.traders[feeder]
	prices := []oracle.SymbolPrice{{Symbol: loadMarket.Oracle.Base, Price: math.LegacyNewDec(int64(l.mix.mid))}}
	if l.crowd != nil {
		prices = append(prices, l.crowd.next()...)
	}
	return t.signOrdinary(statefulGas, &oracle.MsgSetPrices{Sender: t.Address(), Prices: prices})
}

func (t *trader) subaccount() exchange.SubaccountId { return exchange.SubaccountId{Owner: t.Address()} }

func (t *trader) signOrdinary(gas uint64, msg sdk.Msg) []byte {
	t.sequence++
	fee := sdk.NewCoin(gasPrice.Denom, gasPrice.Amount.MulInt64(int64(gas)).Ceil().TruncateInt())
	return must.Get(t.Sign(t.sequence-1, gas, sdk.Coins{fee}, msg))
}
