import { batch, effect, signal, untracked } from "@preact/signals";

import { ask, askAll, askHistory } from "../chain/rest";
import { follow, type AccountEvent } from "../chain/stream";
import type { Wallet } from "../chain/wallets";
import type { OrderState } from "../gen/clobchain/clob/v1/order";
import { QueryOrdersResponse } from "../gen/clobchain/clob/v1/query";
import type { Market } from "../gen/clobchain/exchange/v1/market";
import { QuerySubaccountResponse } from "../gen/clobchain/exchange/v1/query";
import type { Deleveraging, Fill } from "../gen/clobchain/history/v1/history";
import { QueryFillsResponse } from "../gen/clobchain/history/v1/query";
import { QueryDeleveragingsResponse } from "../gen/clobchain/history/v1/query_clearing";
import type { Coin } from "../gen/cosmos/base/v1beta1/coin";
import type { Standing } from "../model/estimate";
import { maxLeverage, quoteOf, sizeOf, whyEnded } from "../model/market";
import { listed, network } from "./markets";
import { messageOf, tell } from "./notices";
import { refresher } from "./refresher";

/** The page trades on subaccount 0. */
export const SUBACCOUNT = 0;

export const wallet = signal<Wallet>();
export const account = signal<QuerySubaccountResponse>();
export const orders = signal<OrderState[]>([]);
export const bank = signal<Coin[]>([]);
/** The last fills, newest first, or why there are none. */
export const fills = signal<Fill[] | string>([]);
/** What close-outs last closed without a fill, newest first. */
export const deleveragings = signal<Deleveraging[]>([]);

/** Profit moves with every price, and a bank balance with no event, so they are also read every few blocks. */
const REFRESH_BLOCKS = 4;

export function followAccount(): void {
  effect(() => {
    const current = wallet.value;
    untracked(() => ([account.value, orders.value, bank.value, fills.value, deleveragings.value] = [undefined, [], [], [], []]));
    return current && followWallet(current);
  });
}

function followWallet(current: Wallet): () => void {
  const [path, alive] = [`${current.address}/${SUBACCOUNT}`, () => wallet.peek() === current];
  const refresh = refresher(async () => {
    const [standing, live, coins] = await Promise.all([
      ask(`/clobchain/exchange/v1/subaccounts/${path}`).then(QuerySubaccountResponse.fromJSON),
      ask(`/clobchain/clob/v1/subaccounts/${path}/orders`).then(QueryOrdersResponse.fromJSON),
      askAll<Coin>(`/cosmos/bank/v1beta1/balances/${current.address}`, "balances"),
    ]);
    if (alive()) batch(() => ([account.value, orders.value, bank.value] = [standing, live.orders, coins]));
  }, 300, alive);

  let filledAt = 0;
  const refreshFills = refresher(async () => {
    const found = await askHistory(`subaccounts/${path}/fills`, filledAt).then((reply) => QueryFillsResponse.fromJSON(reply).fills, messageOf);
    // Where there is no history, the fills say why.
    const closed = await askHistory(`subaccounts/${path}/deleveragings`, filledAt).then((reply) => QueryDeleveragingsResponse.fromJSON(reply).deleveragings, () => []);
    if (alive()) batch(() => ([fills.value, deleveragings.value] = [found, closed]));
  }, 300, alive);

  return follow(`subaccount:${current.address}:${SUBACCOUNT}`, ({ type, cursor, events = [] }) => {
    if (type === "snapshot" || events.length > 0 || cursor % REFRESH_BLOCKS === 0) refresh();
    if (type === "snapshot" || events.some((event) => event.type === "fill" || event.type === "deleveraging")) {
      filledAt = cursor;
      refreshFills();
    }
    events.forEach(announce);
  });
}

/** These ends of an order are what the trader asked for, or are told in another way. */
const quietReasons = ["filled", "user-cancelled", "replaced", "linked-order-ended"];

function announce({ type, data, raw }: AccountEvent): void {
  if (type === "fill") {
    tell(`${data!.side === "buy" ? "Bought" : "Sold"} ${data!.size} ${data!.market} at ${data!.price}.`);
  } else if (type === "order_removed" && data!.kind !== "twap-suborder" && !quietReasons.includes(data!.reason)) {
    const m = listed.peek().find((info) => info.market!.ticker === data!.market)?.market;
    tell(`An order in ${data!.market} ended: ${whyEnded(m, data!.reason)}.`, data!.reason !== "expired");
  } else if (type === "liquidation") {
    tell(raw?.close_out ? "A position was closed out." : "A position was liquidated, in part or whole.", true);
  } else if (type === "deleveraging" && !data!.closed_out) {
    tell(`Auto-deleveraging closed ${data!.size} ${data!.market} at ${data!.price}, against a trader who was closed out.`, true);
  }
}

/** Returns the trader's standing in a derivative market. With no wallet it is that of an isolated position. */
export function standingIn(m: Market): Standing {
  const stored = account.value?.subaccount?.positions.find((p) => p.marketId === m.id);
  const open = account.value?.positions.find((p) => p.marketId === m.id);
  const collateral = account.value?.collateral.find((c) => c.denom === m.quoteDenom);
  const money = (amount?: string) => +quoteOf(m, amount ?? "0");
  const isolated = m.isolatedOnly || !account.value || !!stored?.isolated;
  return {
    size: +sizeOf(m, open?.quantums ?? 0n),
    leverage: Math.min(stored?.orderLeverage || stored?.leverage || stored?.defaultLeverage || network.value!.defaultLeverage, maxLeverage(m)),
    isolated,
    backing: isolated
      ? money(open?.margin) + money(open?.unrealisedProfit)
      : money(collateral?.equity) - money(collateral?.maintenanceMargin) + money(open?.maintenanceMargin),
  };
}
