import { ConditionType, Order, OrderKind, TimeInForce, type Bracket } from "../gen/clobchain/clob/v1/order";
import { Side, type Market } from "../gen/clobchain/exchange/v1/market";
import { parseDecimal } from "./decimal";
import { isSpot, parsePrice, parseSize, shift, subticksOf } from "./market";

export const orderTypes = { limit: "Limit", market: "Market", stop: "Stop", take: "Take profit", trail: "Trailing stop", twap: "TWAP" };
export const lifetimes = { "2592000": "30 days", "86400": "1 day", "3600": "1 hour", short: "30 blocks, no gas" };
export const timesInForce = {
  [TimeInForce.TIME_IN_FORCE_GTC]: "Good till cancelled",
  [TimeInForce.TIME_IN_FORCE_POST_ONLY]: "Post only",
  [TimeInForce.TIME_IN_FORCE_IOC]: "Immediate or cancel",
  [TimeInForce.TIME_IN_FORCE_FOK]: "Fill or kill",
};

export const emptyForm = {
  buy: true,
  type: "limit" as keyof typeof orderTypes,
  size: "",
  price: "",
  slippage: "1",
  trigger: "",
  distance: "2",
  minutes: "30",
  interval: "60",
  timeInForce: String(TimeInForce.TIME_IN_FORCE_GTC),
  lifetime: "2592000" as keyof typeof lifetimes,
  reduceOnly: false,
  stopLoss: "",
  takeProfit: "",
};

/** Form is an order as it is typed. */
export type Form = typeof emptyForm;

/** Moment is what an order's prices and lifetime are counted from. Prices are decimals. */
export interface Moment {
  height: number;
  time: number;
  mark?: string;
  bestOpposite?: string;
}

export const SHORT_TERM_BLOCKS = 30;

/** Says which of the form's fields count for its order type. */
export function fieldsOf(m: Market, f: Form) {
  const price = f.type !== "market" && f.type !== "trail";
  const shortTerm = f.type === "limit" && f.lifetime === "short";
  return {
    price,
    shortTerm,
    slippage: f.type !== "limit" && (!price || f.price.trim() === ""),
    trigger: f.type === "stop" || f.type === "take",
    reduceOnly: !isSpot(m),
    brackets: !isSpot(m) && !shortTerm && !f.reduceOnly,
  };
}

/** Returns the order of a form, with no owner or client id. It throws what is wrong with the form. */
export function orderOf(m: Market, f: Form, now: Moment): Order {
  const has = fieldsOf(m, f);
  const direction = f.buy ? 1n : -1n;
  const order = Order.fromPartial({
    id: { marketId: m.id, kind: OrderKind.ORDER_KIND_LONG_TERM },
    side: f.buy ? Side.SIDE_BUY : Side.SIDE_SELL,
    quantums: parseSize(m, f.size),
    reduceOnly: has.reduceOnly && f.reduceOnly,
    goodTilTime: BigInt(now.time + Number(f.type === "limit" && !has.shortTerm ? f.lifetime : emptyForm.lifetime)),
    stopLoss: has.brackets ? bracket(m, "stop-loss", f.stopLoss) : undefined,
    takeProfit: has.brackets ? bracket(m, "take-profit", f.takeProfit) : undefined,
  });
  const id = order.id!;

  if (has.shortTerm) {
    [id.kind, order.goodTilTime, order.goodTilHeight] = [OrderKind.ORDER_KIND_SHORT_TERM, 0n, BigInt(now.height + SHORT_TERM_BLOCKS)];
  } else if (has.trigger) {
    const type = f.type === "stop" ? ConditionType.CONDITION_TYPE_STOP_LOSS : ConditionType.CONDITION_TYPE_TAKE_PROFIT;
    order.condition = { type, triggerSubticks: parsePrice(m, "trigger", f.trigger), trailingPpm: 0 };
  } else if (f.type === "trail") {
    const distance = percent("distance", f.distance);
    const triggerSubticks = shift(m, known(m, now.mark, "This market has no oracle price."), direction * distance);
    order.condition = { type: ConditionType.CONDITION_TYPE_TRAILING_STOP, triggerSubticks, trailingPpm: Number(distance) };
  } else if (f.type === "twap") {
    id.kind = OrderKind.ORDER_KIND_TWAP;
    const [minutes, interval] = [whole("duration", f.minutes, 5, 1440), whole("interval", f.interval, 30, 3600)];
    order.twap = { durationSeconds: BigInt(60 * minutes), intervalSeconds: BigInt(interval), tolerancePpm: 0 };
  }
  if (order.condition) id.kind = OrderKind.ORDER_KIND_CONDITIONAL;
  if (f.type === "limit") order.timeInForce = Number(f.timeInForce);

  if (!has.slippage) {
    order.subticks = parsePrice(m, "price", f.price);
  } else if (order.twap) {
    order.twap.tolerancePpm = Number(percent("slippage", f.slippage));
  } else {
    const from = order.condition?.triggerSubticks ?? known(m, now.bestOpposite, `Nobody is ${f.buy ? "selling" : "buying"}: place a limit order.`);
    [order.marketOrder, order.subticks] = [true, shift(m, from, direction * percent("slippage", f.slippage))];
  }
  return order;
}

function bracket(m: Market, name: string, text: string): Bracket | undefined {
  return text.trim() === "" ? undefined : { triggerSubticks: parsePrice(m, name, text), worstSubticks: 0n };
}

function known(m: Market, price: string | undefined, otherwise: string): bigint {
  if (!Number(price)) throw new Error(otherwise);
  return subticksOf(m, price!);
}

/** Returns ppm. */
function percent(name: string, text: string): bigint {
  const ppm = parseDecimal(name, text.replace(/%\s*$/, ""), 4);
  if (ppm >= 1_000_000n) throw new Error(`The ${name} must be below 100%.`);
  return ppm;
}

export function whole(name: string, text: string, least: number, most: number): number {
  const value = Number(parseDecimal(name, text, 0));
  if (value < least || value > most) throw new Error(`The ${name} must be from ${least} to ${most}.`);
  return value;
}
