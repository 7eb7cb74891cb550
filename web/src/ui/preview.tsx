import type { Order } from "../gen/clobchain/clob/v1/order";
import { Side, type Market } from "../gen/clobchain/exchange/v1/market";
import { liquidationPrice, meanPrice, opening } from "../model/estimate";
import { isSpot, priceOf, quoteOf, showMoney, showPrice, sizeOf } from "../model/market";
import { account, standingIn } from "../state/account";
import { book } from "../state/feed";
import { marks, symbolOf } from "../state/markets";
import { Figure } from "./controls";

/** Says what an order would come to if it filled whole. Fees are before discounts. */
function estimate(m: Market, order: Order) {
  const [buy, size, limit] = [order.side === Side.SIDE_BUY, +sizeOf(m, order.quantums), +priceOf(m, order.subticks)];
  const [mark, opposite] = [Number(marks.value.get(m.ticker)?.price ?? 0), buy ? book.value.asks : book.value.bids];
  const trigger = +priceOf(m, order.condition?.triggerSubticks ?? 0n);
  const waits = !!(order.condition || order.twap);
  const price = waits ? (order.marketOrder ? trigger : limit || mark) : meanPrice(opposite, size, limit, buy);
  const rests = !waits && !order.marketOrder && !opposite.some((level) => (buy ? +level.price <= limit : +level.price >= limit));
  const [value, change] = [size * price, buy ? size : -size];
  const fee = (value * (rests ? m.makerFeePpm : m.takerFeePpm)) / 1e6;
  if (isSpot(m)) return { price, value, fee, cost: buy ? value + fee : value - fee, liquidation: 0 };
  const before = standingIn(m);
  return {
    price, value, fee,
    cost: (opening(before.size, change) * price) / before.leverage + fee,
    liquidation: liquidationPrice(before, { change, price, fee }, mark || price, m.maintenanceMarginPpm / 1e6),
  };
}

export function Preview({ m, order }: { m: Market; order?: Order }) {
  const e = order && estimate(m, order);
  const collateral = account.value?.collateral.find((c) => c.denom === m.quoteDenom);
  // Only a cross order may draw on unrealised profit.
  const free = isSpot(m) || standingIn(m).isolated ? collateral?.withdrawable : collateral?.orderPower;
  const money = (amount?: number | string) => (amount === undefined ? "–" : `${showMoney(amount)} ${symbolOf(m.quoteDenom)}`);
  return (
    <dl class="wide preview">
      <Figure label="Expected price">{e ? showPrice(m, e.price) : "–"}</Figure>
      <Figure label="Value">{money(e?.value)}</Figure>
      <Figure label="Fee">{money(e?.fee)}</Figure>
      <Figure label={isSpot(m) && order?.side === Side.SIDE_SELL ? "Proceeds" : "Cost"}>{money(e?.cost)}</Figure>
      {!isSpot(m) && <Figure label="Liquidation price">{!e ? "–" : e.liquidation ? showPrice(m, e.liquidation) : "none"}</Figure>}
      <Figure label="Free collateral">{money(free && quoteOf(m, free))}</Figure>
    </dl>
  );
}
