import { effect, signal, untracked } from "@preact/signals";

import { askHistory } from "../chain/rest";
import { follow, type Level } from "../chain/stream";
import { Side, type Market } from "../gen/clobchain/exchange/v1/market";
import { QueryTradesResponse } from "../gen/clobchain/history/v1/query";
import type { Trade } from "../model/candles";
import { priceOf, sizeOf } from "../model/market";
import { shown, shownId } from "./markets";

/** The shown market's book, best first. */
export const book = signal<{ bids: Level[]; asks: Level[] }>({ bids: [], asks: [] });
/** Its last trades, oldest first. It keeps at least the last block's. */
export const trades = signal<Trade[]>([]);
/** The height after which its trades have come with no gap. What came before is in the history. */
export const tradesSince = signal<{ market: Market; height: number }>();

const DEPTH = 50;
const KEPT_TRADES = 200;

export function followShownMarket(): void {
  effect(() => {
    if (shownId.value === undefined) return;
    return untracked(() => {
      const m = shown.value!.market!;
      [book.value, trades.value, tradesSince.value] = [{ bids: [], asks: [] }, [], undefined];
      const stops = [followBook(m), followTrades(m)];
      return () => stops.forEach((stop) => stop());
    });
  });
}

function followBook(m: Market): () => void {
  return follow(`book:${m.ticker}:${DEPTH}`, ({ type, bids, asks }) => {
    if (type === "snapshot") book.value = { bids, asks };
    else if (bids.length + asks.length > 0) book.value = { bids: merge(book.value.bids, bids, -1), asks: merge(book.value.asks, asks, 1) };
  });
}

function merge(levels: Level[], changes: Level[], direction: number): Level[] {
  const byPrice = new Map([...levels, ...changes].map((level) => [level.price, level]));
  return [...byPrice.values()].filter((level) => +level.size > 0).sort((x, y) => direction * (+x.price - +y.price));
}

function followTrades(m: Market): () => void {
  return follow(`trades:${m.ticker}`, (update) => {
    if (update.type === "snapshot") {
      [trades.value, tradesSince.value] = [[], { market: m, height: update.cursor }];
      // A node with no indexer has only what the stream brings.
      addHistory(m, update.cursor).catch(() => undefined);
    } else if (update.trades.length > 0) {
      const added = update.trades.map((t) => ({ id: BigInt(t.trade_id), time: update.time, buy: t.taker_side === "buy", price: t.price, size: t.size }));
      trades.value = [...trades.value.slice(-KEPT_TRADES), ...added];
    }
  });
}

async function addHistory(m: Market, height: number): Promise<void> {
  const since = tradesSince.value;
  const history = QueryTradesResponse.fromJSON(await askHistory(`markets/${m.id}/trades`, height));
  if (tradesSince.value !== since) return;
  const first = trades.value.at(0);
  const earlier = history.trades
    .filter((t) => !first || t.tradeId < first.id)
    .map((t) => ({ id: t.tradeId, time: Number(t.time), buy: t.takerSide === Side.SIDE_BUY, price: priceOf(m, t.subticks), size: sizeOf(m, t.quantums) }));
  trades.value = [...earlier.reverse(), ...trades.value];
}
