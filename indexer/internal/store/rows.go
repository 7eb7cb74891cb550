package store

import (
	sdk "github.com/cosmos/cosmos-sdk/types"

	"github.com/clobchain/clobchain/indexer/types"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// rows is what some events add to the history. Each event says all that its rows hold, so indexing
// can start at any block.
type rows struct {
	trades        []types.Trade
	fills         []types.Fill
	orders        []types.FinishedOrder
	payments      []types.FundingPayment
	rates         []types.FundingRate
	liquidations  []types.Liquidation
	deleveragings []types.Deleveraging
	debts         []types.CoveredDebt
	settlements   []types.SettlementStep
	transfers     []types.Transfer
}

func (r *rows) add(height, time int64, event *events.Event) {
	index := event.Index
	fill := func(e *clob.EventFill, party *clob.FillParty, side exchange.Side) types.Fill {
		return types.Fill{
			Height: height, EventIndex: index, Time: time, TradeId: e.TradeId, OrderId: party.OrderId, OrderHash: party.OrderHash,
			Side: side, Quantums: e.Quantums, Subticks: e.Subticks, Fee: party.Fee, Maker: party == &e.Maker, Liquidation: e.Liquidation,
		}
	}
	transfer := func(kind types.TransferKind, own, other exchange.SubaccountId, coin sdk.Coin) {
		amount, _ := units.FromInt(coin.Amount) // a balance has held it
		if kind == types.TRANSFER_KIND_WITHDRAWAL || kind == types.TRANSFER_KIND_SENT {
			amount = amount.Neg()
		}
		r.transfers = append(r.transfers, types.Transfer{
			Height: height, EventIndex: index, Time: time, Subaccount: own, Kind: kind, Counterparty: other, Denom: coin.Denom, Amount: amount,
		})
	}
	move := func(source, destination exchange.SubaccountId, coin sdk.Coin) {
		transfer(types.TRANSFER_KIND_SENT, source, destination, coin)
		transfer(types.TRANSFER_KIND_RECEIVED, destination, source, coin)
	}

	switch e := event.Message().(type) {
	case *clob.EventFill:
		r.fills = append(r.fills, fill(e, &e.Taker, e.TakerSide), fill(e, &e.Maker, e.TakerSide.Opposite()))
		r.trades = append(r.trades, types.Trade{Time: time, TradeId: e.TradeId, MarketId: e.MarketId, Quantums: e.Quantums, Subticks: e.Subticks})
	case *clob.EventOrderRemoved:
		if e.State != nil {
			r.orders = append(r.orders, types.FinishedOrder{Height: height, EventIndex: index, Time: time, State: *e.State})
		}
	case *exchange.EventFundingPayment:
		r.payments = append(r.payments, types.FundingPayment{Height: height, EventIndex: index, Time: time, Payment: *e})
	case *exchange.EventFundingRate:
		r.rates = append(r.rates, types.FundingRate{Height: height, EventIndex: index, Time: time, Funding: *e})
	case *exchange.EventLiquidation:
		priced := e.Side != exchange.SIDE_UNSPECIFIED // the first release gave no side, value or mark
		r.liquidations = append(r.liquidations, types.Liquidation{Height: height, EventIndex: index, Time: time, Liquidation: *e, Priced: priced})
	case *exchange.EventDeleveraging:
		r.deleveragings = append(r.deleveragings, types.Deleveraging{Height: height, EventIndex: index, Time: time, Deleveraging: *e})
	case *exchange.EventDebtCovered:
		r.debts = append(r.debts, types.CoveredDebt{Height: height, EventIndex: index, Time: time, Debt: *e})
	case *exchange.EventPositionSettled:
		r.settlements = append(r.settlements, types.SettlementStep{
			Height: height, EventIndex: index, Time: time, Subaccount: e.Subaccount, MarketId: e.MarketId, Kind: types.SETTLEMENT_STEP_KIND_CLOSED,
			Quantums: e.Quantums, SettlementPrice: e.SettlementPrice, Payout: e.Payout, Amount: e.TraderPaid.Neg(),
		})
	case *exchange.EventClaimPaid:
		if e.Settlement && e.Subaccount.Owner != "" { // no owner is the insurance fund
			r.settlements = append(r.settlements, types.SettlementStep{
				Height: height, EventIndex: index, Time: time, Subaccount: e.Subaccount, MarketId: e.MarketId, Kind: types.SETTLEMENT_STEP_KIND_PAID,
				Amount: e.Amount, Cut: e.Cut, Fee: e.Fee,
			})
		}
	case *exchange.EventSubaccountDeposit:
		transfer(types.TRANSFER_KIND_DEPOSIT, e.Subaccount, exchange.SubaccountId{Owner: e.Sender}, e.Amount)
	case *exchange.EventSubaccountWithdraw:
		transfer(types.TRANSFER_KIND_WITHDRAWAL, e.Subaccount, exchange.SubaccountId{Owner: e.Subaccount.Owner}, e.Amount)
	case *exchange.EventSubaccountBalanceTransfer:
		move(e.Source, e.Destination, e.Amount)
	case *exchange.EventExternalTransfer:
		move(e.Source, e.Destination, e.Amount)
	}
}
