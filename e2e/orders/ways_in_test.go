package orders_test

import (
	"math"
	"testing"
	"time"

	sdk "github.com/cosmos/cosmos-sdk/types"
	sdkerrors "github.com/cosmos/cosmos-sdk/types/errors"
	"github.com/cosmos/cosmos-sdk/x/authz"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	tu "github.com/clobchain/clobchain/testutil"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// fault spoils a good order of alice's.
type fault struct {
	name  string
	want  error
	spoil func(*clob.Order)
	// change is the same fault in a modify, if a modify can have it.
	change *clob.OrderChange
}

func TestEveryWayInRefusesTheSameFaults(t *testing.T) {
	// With whole tokens as units, a size and a price that are each allowed can have a value that is not.
	d := newDesk(t, tu.WithReopenEvery(10), tu.WithMarket("ETH-USD", func(m *exchange.Market) {
		m.SizeDecimals, m.PriceDecimals, m.StepQuantums, m.TickSubticks = 0, 0, 1, 10
	}))
	eth, alice, bob, carol := d.Market("ETH-USD"), d.alice, d.bob, d.carol
	const size, price = 1 << 61, 10 << 57
	faults := []fault{
		{"another trader's subaccount", clob.ErrUnauthorized, func(o *clob.Order) { o.Id.Subaccount = bob.ID }, &clob.OrderChange{Subticks: 1980}},
		{"size 0", clob.ErrInvalidSize, func(o *clob.Order) { o.Quantums = 0 }, &clob.OrderChange{}},
		{"a price off the tick", clob.ErrInvalidPrice, func(o *clob.Order) { o.Subticks++ }, &clob.OrderChange{Subticks: 1991}},
		{"a post-only market order", clob.ErrInvalidOrder, func(o *clob.Order) { o.MarketOrder, o.TimeInForce = true, clob.TIME_IN_FORCE_POST_ONLY }, nil},
		{"too large a value", clob.ErrValueTooLarge, func(o *clob.Order) { o.Quantums, o.Subticks = size, price }, &clob.OrderChange{Quantums: size, Subticks: price}},
		{"too large a size", clob.ErrValueTooLarge, func(o *clob.Order) { o.Quantums = math.MaxUint64 }, &clob.OrderChange{Quantums: math.MaxUint64}},
	}
	for _, msg := range []sdk.Msg{&clob.MsgPlaceOrder{}, &clob.MsgModifyOrder{}} {
		grant, err := authz.NewMsgGrant(alice.Address, carol.Address, authz.NewGenericAuthorization(sdk.MsgTypeURL(msg)), nil)
		require.NoError(t, err)
		alice.Must(grant)
	}

	direct := func(msg sdk.Msg) error { return alice.Do(msg).Err() }
	wrapped := func(msg sdk.Msg) error { return carol.Do(new(authz.NewMsgExec(carol.Address, []sdk.Msg{msg}))).Err() }
	batched := func(msg sdk.Msg) error {
		batch := alice.Batch()
		switch batch.ShortTerm = clob.IsShortTerm(msg); msg := msg.(type) {
		case *clob.MsgPlaceOrder:
			batch.Orders = []clob.Order{msg.Order}
		case *clob.MsgModifyOrder:
			batch.Modifies = []clob.OrderChange{msg.Change}
		}
		_, errs := outcomes(t, alice.Do(batch))
		return errs[0]
	}
	longTerm := func(*clob.Order, *tu.Market) {}
	for _, way := range []struct {
		name   string
		kind   tu.OrderOption
		send   func(sdk.Msg) error
		modify bool
	}{
		{"a single order", longTerm, direct, true},
		{"a batch", longTerm, batched, true},
		{"authz", longTerm, wrapped, true},
		{"a short-term order", tu.ShortTerm, direct, true},
		{"a short-term batch", tu.ShortTerm, batched, true},
		{"a conditional order", tu.Stop("2500"), direct, true},
		{"a bracket", tu.StopLoss("1500"), direct, false},
		{"a TWAP", tu.Twap(5*time.Minute, time.Minute, 0), direct, false},
	} {
		// The good order passes, so each refusal is its fault's alone.
		own, bobs := alice.Buy(eth, "10", "1990", way.kind), bob.Buy(eth, "10", "1990", way.kind)
		require.NoError(t, way.send(own), way.name)
		bob.Must(bobs)
		d.NextBlock() // a TWAP's first suborder comes to rest
		state := func() []any {
			return []any{alice.Subaccount().Subaccount, alice.Held(), bob.Subaccount().Subaccount}
		}
		before := state()
		for _, f := range faults {
			msg := alice.Buy(eth, "10", "1990", way.kind)
			f.spoil(&msg.Order)
			require.ErrorIs(t, way.send(msg), f.want, "%s with %s", way.name, f.name)
			if way.modify && f.change != nil {
				change := *f.change
				if change.OrderId = own.Order.Id; msg.Order.Id.Subaccount == bob.ID {
					change.OrderId = bobs.Order.Id
				}
				require.ErrorIs(t, way.send(&clob.MsgModifyOrder{Sender: alice.String(), Change: change}), f.want, "a modify of %s with %s", way.name, f.name)
			}
		}
		require.Equal(t, before, state(), way.name)
		d.block(d.cancelAll(alice), d.cancelAll(bob))
		require.Equal(t, "0", alice.Held(), way.name)
	}
}

func TestABracketsOwnTermsAreCheckedOnPlacementAndUpdate(t *testing.T) {
	d := newDesk(t)
	live := d.buy(d.alice, "1", "19000")
	d.block(live)
	held := d.alice.Held()
	for _, bad := range []struct {
		bracket clob.Bracket
		want    error
	}{
		{clob.Bracket{}, clob.ErrInvalidTrigger},
		{clob.Bracket{TriggerSubticks: d.btc.Price("18000.5")}, clob.ErrInvalidPrice},
		{clob.Bracket{TriggerSubticks: d.btc.Price("18000"), WorstSubticks: d.btc.Price("17000.5")}, clob.ErrInvalidPrice},
	} {
		order := d.buy(d.alice, "1", "19000")
		order.Order.StopLoss = &bad.bracket
		require.ErrorIs(t, d.try(order), bad.want)
		require.ErrorIs(t, d.try(&clob.MsgUpdateTriggers{Sender: live.Sender, OrderId: live.Order.Id, StopLoss: &bad.bracket}), bad.want)
	}
	require.ErrorIs(t, d.try(d.buy(d.alice, "1", "19000", tu.ShortTerm, tu.StopLoss("18000"))), clob.ErrInvalidOrder)
	require.Equal(t, held, d.alice.Held())
}

func TestNobodyElseMayCancel(t *testing.T) {
	inBothLanes(t, func(t *testing.T, d *desk) {
		bid, thief := d.buy(d.alice, "1", "19000"), d.alice.SignedBy(d.bob.Account)
		d.block(bid)
		cancel := &clob.MsgCancelOrder{Sender: thief.String(), Ref: clob.OrderRef{OrderId: bid.Order.Id}}
		for _, msg := range []clob.OrderMsg{cancel, d.cancelAll(thief), d.scheduleCancel(thief, time.Minute)} {
			require.ErrorIs(t, d.try(msg), clob.ErrUnauthorized, "%T", msg)
		}
		batch := d.bob.Batch()
		batch.ShortTerm, batch.Cancels = d.shortTerm, []clob.OrderRef{cancel.Ref}
		_, errs := outcomes(t, d.bob.Do(batch))
		require.ErrorIs(t, errs[0], clob.ErrUnauthorized)
		require.Equal(t, []string{"1@19000"}, d.btc.Bids())
	})
}

func TestATransactionThatFailsLateLeavesNoTrace(t *testing.T) {
	d := newDesk(t)
	resting := d.buy(d.alice, "0.5", "19000")
	d.block(resting, d.sell(d.bob, "1", "20000"))
	before := d.alice.Subaccount()
	untouched := func(how string) {
		require.Equal(t, before, d.alice.Subaccount(), how)
		require.Equal(t, []string{"0.5@19000"}, d.btc.Bids(), how)
		require.Equal(t, []string{"1@20000"}, d.btc.Asks(), how)
		require.Empty(t, tu.Events[proto.Message](d.Chain), how)
	}
	taker := d.buy(d.alice, "0.5", "20000")
	msgs := []sdk.Msg{taker, tu.Cancel(resting), d.buy(d.alice, "0.1", "19500")}

	tooMuch := &exchange.MsgWithdraw{Sender: d.alice.String(), Amount: tu.USDC("2000000")}
	require.ErrorIs(t, d.alice.Do(append(msgs, tooMuch)...).Err(), exchange.ErrInsufficientFunds)
	untouched("a later message fails")

	gas, _, err := d.SimulateMsgs(d.alice.Account, msgs...)
	require.NoError(t, err)
	d.NextBlock()
	untouched("a simulation")

	starved := d.NextBlock(d.SignTxWith(d.alice.Account, tu.TxOptions{Gas: gas.GasUsed - 20_000}, msgs...)).Txs[0]
	require.ErrorIs(t, starved.Err(), sdkerrors.ErrOutOfGas)
	untouched("the gas runs out in the last message")

	// Nor is the id used up for the rest of the block.
	block := d.NextBlock(d.alice.Tx(taker, tooMuch), d.alice.Tx(taker))
	require.NoError(t, block.Txs[1].Err())
	require.Equal(t, []string{"0.5@20000"}, d.fills())
}
