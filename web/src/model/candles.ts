export interface Trade {
  id: bigint;
  time: number;
  buy: boolean;
  price: string;
  size: string;
}

export interface Candle {
  time: number;
  open: number;
  high: number;
  low: number;
  close: number;
  volume: number;
  /** The last trade that is counted. */
  lastTrade: bigint;
}

/** Counts a trade in candles that run from the oldest, unless it is counted already. It returns the candle that changed. */
export function addTrade(candles: Candle[], seconds: number, trade: Trade): Candle | undefined {
  let last = candles.at(-1);
  if (last && trade.id <= last.lastTrade) return undefined;
  const [time, price] = [trade.time - (trade.time % seconds), +trade.price];
  if (!last || last.time < time) {
    candles.push((last = { time, open: price, high: price, low: price, close: price, volume: 0, lastTrade: 0n }));
  }
  const [high, low] = [Math.max(last.high, price), Math.min(last.low, price)];
  return Object.assign(last, { high, low, close: price, volume: last.volume + +trade.size, lastTrade: trade.id });
}
