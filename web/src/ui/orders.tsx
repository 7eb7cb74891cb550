import { ConditionType, OrderKind, OrderStatus, type OrderState } from "../gen/clobchain/clob/v1/order";
import { Side, type Market } from "../gen/clobchain/exchange/v1/market";
import { priceOf, quoteOf, showPrice, showSize, sizeOf } from "../model/market";
import { orders } from "../state/account";
import { cancel, cancelAll } from "../state/actions";
import { linkTo, marketOf } from "../state/markets";
import { Action, clock, Table, tone } from "./controls";

/** A TWAP's leg shows as its parent's progress. */
export const openOrders = (): OrderState[] => orders.value.filter((state) => state.order!.id!.kind !== OrderKind.ORDER_KIND_TWAP_SUBORDER);

const conditionNames: Record<number, string> = {
  [ConditionType.CONDITION_TYPE_STOP_LOSS]: "Stop",
  [ConditionType.CONDITION_TYPE_TAKE_PROFIT]: "Take profit",
  [ConditionType.CONDITION_TYPE_TRAILING_STOP]: "Trailing stop",
};

function typeName({ order }: OrderState): string {
  const plain = order!.id!.kind === OrderKind.ORDER_KIND_SHORT_TERM ? "Short-term" : "Limit";
  const name = order!.twap ? "TWAP" : order!.condition ? conditionNames[order!.condition.type] : plain;
  return order!.reduceOnly ? `${name}, reduce only` : name;
}

function Progress({ m, state }: { m: Market; state: OrderState }) {
  const { twap, condition, quantums } = state.order!;
  if (state.status === OrderStatus.ORDER_STATUS_PENDING_PRICE) return <>waits for an oracle price</>;
  if (condition) return <>trigger {showPrice(m, priceOf(m, state.triggerSubticks))}</>;
  if (!twap) return null;
  const legs = Number(twap.durationSeconds / twap.intervalSeconds);
  return (
    <>
      <progress value={Number(state.filledQuantums)} max={Number(quantums)} /> leg {legs - state.remainingLegs} of {legs}
      {state.filledQuantums > 0n && `, mean ${showPrice(m, +quoteOf(m, state.filledValue) / +sizeOf(m, state.filledQuantums))}`}
      {state.nextLegTime > 0n && `, next at ${clock(state.nextLegTime)}`}
    </>
  );
}

export function Orders() {
  const rows = openOrders().flatMap((state) => {
    const order = state.order!;
    const [id, m, buy] = [order.id!, marketOf(order.id!.marketId), order.side === Side.SIDE_BUY];
    return !m ? [] : (
      <tr key={`${id.marketId} ${id.kind} ${id.clientId} ${id.leg}`}>
        <td><a href={linkTo(m)}>{m.ticker}</a></td>
        <td class={tone(buy)}>{buy ? "Buy" : "Sell"}</td>
        <td>{typeName(state)}</td>
        <td>{order.marketOrder || order.subticks === 0n ? "market" : showPrice(m, priceOf(m, order.subticks))}</td>
        <td>{showSize(m, sizeOf(m, order.quantums))}</td>
        <td>{showSize(m, sizeOf(m, state.filledQuantums))}</td>
        <td class="dim"><Progress m={m} state={state} /></td>
        <td class="pinned"><Action run={() => cancel(id)}>Cancel</Action></td>
      </tr>
    );
  });
  return (
    <>
      <Table label="Open orders" columns={["Market", "Side", "Type", "Price", "Size", "Filled", "", ""]} empty="No open orders." rows={rows} />
      {rows.length > 0 && <div class="row"><Action run={cancelAll}>Cancel all</Action></div>}
    </>
  );
}
