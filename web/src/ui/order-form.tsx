import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";

import { head } from "../chain/stream";
import type { Order } from "../gen/clobchain/clob/v1/order";
import type { Market } from "../gen/clobchain/exchange/v1/market";
import { isSpot, priceOf, sizeOf } from "../model/market";
import { emptyForm, fieldsOf, lifetimes, orderOf, orderTypes, timesInForce, type Form } from "../model/order";
import { wallet } from "../state/account";
import { place } from "../state/actions";
import { book } from "../state/feed";
import { marks } from "../state/markets";
import { messageOf } from "../state/notices";
import { Action, Input, Select } from "./controls";
import { Leverage } from "./leverage";
import { Preview } from "./preview";

const form = signal(emptyForm);

export function edit(changes: Partial<Form>): void {
  form.value = { ...form.value, ...changes };
}

function read(m: Market, f: Form): { order?: Order; problem?: string } {
  if (!head.value) return { problem: "The link to the node is down." };
  const bestOpposite = (f.buy ? book.value.asks : book.value.bids).at(0)?.price;
  try {
    return { order: orderOf(m, f, { ...head.value, bestOpposite, mark: marks.value.get(m.ticker)?.price }) };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

const noPrices = { price: "", trigger: "", stopLoss: "", takeProfit: "" };

export function OrderForm({ m }: { m: Market }) {
  useEffect(() => edit({ ...noPrices, size: "", reduceOnly: false }), [m.id]);
  const f = form.value;
  const [has, { order, problem }] = [fieldsOf(m, f), read(m, f)];
  const bind = <Key extends keyof Form>(key: Key) => ({ value: f[key], set: (value: Form[Key]) => edit({ [key]: value }) });
  // A stop is there for when the price jumps, so it starts with more slippage.
  const choose = (type: Form["type"]) => edit({ ...noPrices, type, slippage: type === "stop" || type === "trail" ? "10" : "1" });
  return (
    <section class="ticket">
      <form aria-label="Order">
        <div class="sides">
          <button type="button" class="buy" aria-pressed={f.buy} onClick={() => edit({ buy: true })}>Buy</button>
          <button type="button" class="sell" aria-pressed={!f.buy} onClick={() => edit({ buy: false })}>Sell</button>
        </div>
        <Select label="Type" value={f.type} set={choose} options={Object.entries(orderTypes)} />
        <Input label="Size" {...bind("size")} hint={`step ${sizeOf(m, m.stepQuantums)}`} />
        {has.trigger && <Input label="Trigger" {...bind("trigger")} />}
        {f.type === "trail" && <Input label="Distance, %" {...bind("distance")} />}
        {f.type === "twap" && <Input label="Duration, minutes" {...bind("minutes")} />}
        {f.type === "twap" && <Input label="Interval, seconds" {...bind("interval")} />}
        {has.price && <Input label="Price" {...bind("price")} hint={f.type === "limit" ? `tick ${priceOf(m, m.tickSubticks)}` : "market"} />}
        {has.slippage && <Input label="Slippage, %" {...bind("slippage")} />}
        {f.type === "limit" && <Select label="Good for" {...bind("lifetime")} options={Object.entries(lifetimes)} />}
        {f.type === "limit" && <div class="wide"><Select label="Time in force" {...bind("timeInForce")} options={Object.entries(timesInForce)} /></div>}
        {has.brackets && (
          <div class="wide pair">
            <Input label="Stop-loss" {...bind("stopLoss")} hint="none" />
            <Input label="Take-profit" {...bind("takeProfit")} hint="none" />
          </div>
        )}
        {has.reduceOnly && (
          <label class="wide check">
            <input type="checkbox" checked={f.reduceOnly} onChange={(event) => edit({ reduceOnly: event.currentTarget.checked })} /> Reduce only
          </label>
        )}
        <Preview m={m} order={order} />
        <Action submit class={`wide ${f.buy ? "buy" : "sell"}`} disabled={!order || !wallet.value} run={() => place(order!)}>
          Place {f.buy ? "buy" : "sell"} order
        </Action>
        <p class="wide dim" role="note">{wallet.value ? problem : "Connect a wallet to trade."}</p>
      </form>
      {!isSpot(m) && wallet.value && <Leverage key={m.id} m={m} />}
    </section>
  );
}
