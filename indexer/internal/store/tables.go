package store

import "github.com/clobchain/clobchain/indexer/types"

// The kinds of row that can be listed. The first two columns of each say where it stands in the chain.
var (
	Fills = Table[types.Fill]{
		name: "fills",
		columns: "height, event_index, maker, time, owner, subaccount, market_id, trade_id, " +
			"client_id, order_kind, leg, order_hash, side, quantums, subticks, fee, liquidation",
		fields: func(r *types.Fill) []any {
			id := &r.OrderId
			return []any{
				&r.Height, &r.EventIndex, &r.Maker, &r.Time, &id.Subaccount.Owner, &id.Subaccount.Number, &id.MarketId, &r.TradeId,
				(*wide)(&id.ClientId), &id.Kind, &id.Leg, &r.OrderHash, &r.Side, &r.Quantums, &r.Subticks, &r.Fee, &r.Liquidation,
			}
		},
	}
	Trades = Table[types.Trade]{
		name: "fills", only: "NOT maker",
		columns: "height, event_index, time, trade_id, market_id, side, quantums, subticks, liquidation",
		fields: func(r *types.Trade) []any {
			return []any{&r.Height, &r.EventIndex, &r.Time, &r.TradeId, &r.MarketId, &r.TakerSide, &r.Quantums, &r.Subticks, &r.Liquidation}
		},
	}
	Orders = Table[types.FinishedOrder]{
		name: "orders", columns: "height, event_index, time, owner, subaccount, market_id, state",
		fields: func(r *types.FinishedOrder) []any {
			id := &r.State.Order.Id
			return []any{&r.Height, &r.EventIndex, &r.Time, &id.Subaccount.Owner, &id.Subaccount.Number, &id.MarketId, &r.State}
		},
	}
	FundingPayments = Table[types.FundingPayment]{
		name: "funding_payments", columns: "height, event_index, time, owner, subaccount, market_id, amount",
		fields: func(r *types.FundingPayment) []any {
			e := &r.Payment
			return []any{&r.Height, &r.EventIndex, &r.Time, &e.Subaccount.Owner, &e.Subaccount.Number, &e.MarketId, &e.Amount}
		},
	}
	FundingRates = Table[types.FundingRate]{
		name: "funding_rates", columns: "height, event_index, time, market_id, rate, mark_price, funding_index",
		fields: func(r *types.FundingRate) []any {
			e := &r.Funding
			return []any{&r.Height, &r.EventIndex, &r.Time, &e.MarketId, &e.Rate, &e.MarkPrice, &e.FundingIndex}
		},
	}
	Liquidations = Table[types.Liquidation]{
		name: "liquidations",
		columns: "height, event_index, time, owner, subaccount, market_id, liquidator, " +
			"quantums, payout, liquidator_reward, fund_reward, trader_paid, fund_paid, deficit, " +
			"side, value, mark_price, close_out, deleveraged_quantums",
		fields: func(r *types.Liquidation) []any {
			e := &r.Liquidation
			return []any{
				&r.Height, &r.EventIndex, &r.Time, &e.Subaccount.Owner, &e.Subaccount.Number, &e.MarketId, &e.Liquidator,
				&e.Quantums, &e.Payout, &e.LiquidatorReward, &e.FundReward, &e.TraderPaid, &e.FundPaid, &e.Deficit,
				nullUnless(&r.Priced, &e.Side), nullUnless(&r.Priced, &e.Value), nullUnless(&r.Priced, &e.MarkPrice),
				nullUnless(&r.Priced, &e.CloseOut), nullUnless(&r.Priced, &e.DeleveragedQuantums),
			}
		},
	}
	Deleveragings = Table[types.Deleveraging]{
		name: "deleveragings",
		columns: "height, event_index, time, owner, subaccount, market_id, side, quantums, " +
			"value, price, mark_price, cost, closed_out, other_owner, other_subaccount",
		fields: func(r *types.Deleveraging) []any {
			e := &r.Deleveraging
			return []any{
				&r.Height, &r.EventIndex, &r.Time, &e.Subaccount.Owner, &e.Subaccount.Number, &e.MarketId, &e.Side, &e.Quantums,
				&e.Value, &e.Price, &e.MarkPrice, &e.Cost, &e.ClosedOut, &e.Counterparty.Owner, &e.Counterparty.Number,
			}
		},
	}
	CoveredDebts = Table[types.CoveredDebt]{
		name: "covered_debts", columns: "height, event_index, time, owner, subaccount, market_id, fund_paid, deficit",
		fields: func(r *types.CoveredDebt) []any {
			e := &r.Debt
			return []any{&r.Height, &r.EventIndex, &r.Time, &e.Subaccount.Owner, &e.Subaccount.Number, &e.MarketId, &e.FundPaid, &e.Deficit}
		},
	}
	Settlements = Table[types.SettlementStep]{
		name: "settlements", columns: "height, event_index, time, owner, subaccount, market_id, kind, quantums, price, payout, amount, cut, fee",
		fields: func(r *types.SettlementStep) []any {
			return []any{
				&r.Height, &r.EventIndex, &r.Time, &r.Subaccount.Owner, &r.Subaccount.Number, &r.MarketId, &r.Kind,
				&r.Quantums, &r.SettlementPrice, &r.Payout, &r.Amount, &r.Cut, &r.Fee,
			}
		},
	}
	Transfers = Table[types.Transfer]{
		name: "transfers", columns: "height, event_index, kind, time, owner, subaccount, other_owner, other_subaccount, denom, amount",
		fields: func(r *types.Transfer) []any {
			return []any{
				&r.Height, &r.EventIndex, &r.Kind, &r.Time, &r.Subaccount.Owner, &r.Subaccount.Number,
				&r.Counterparty.Owner, &r.Counterparty.Number, &r.Denom, &r.Amount,
			}
		},
	}
)

var (
	blocks = Table[types.Block]{name: "blocks", columns: "height, time", fields: func(r *types.Block) []any { return []any{&r.Height, &r.Time} }}
	gaps   = Table[types.Gap]{
		name: "gaps", columns: "first_height, last_height",
		fields: func(r *types.Gap) []any { return []any{&r.FirstHeight, &r.LastHeight} },
	}
)

// deleteRows removes all rows of the blocks whose height meets a condition, from further tables too.
func deleteRows(tx session, condition string, height int64, further ...string) error {
	names := []string{
		Fills.name, Orders.name, FundingPayments.name, FundingRates.name, Liquidations.name, Deleveragings.name, CoveredDebts.name,
		Settlements.name, Transfers.name, blocks.name,
	}
	for _, name := range append(further, names...) {
		if err := tx.exec("DELETE FROM "+name+" WHERE "+condition, height); err != nil {
			return err
		}
	}
	return nil
}
