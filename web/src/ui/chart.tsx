import { effect, useSignal } from "@preact/signals";
import { CandlestickSeries, createChart, HistogramSeries, type UTCTimestamp } from "lightweight-charts";
import { useEffect, useRef } from "preact/hooks";

import { askHistory } from "../chain/rest";
import type { Market } from "../gen/clobchain/exchange/v1/market";
import { QueryCandlesResponse } from "../gen/clobchain/history/v1/query";
import { addTrade, type Candle } from "../model/candles";
import { priceOf, pricePlaces, sizeOf } from "../model/market";
import { trades, tradesSince } from "../state/feed";
import { Tabs } from "./controls";

const periods: [number, string][] = [[60, "1m"], [300, "5m"], [900, "15m"], [3600, "1h"], [14400, "4h"], [86400, "1d"]];

export function Chart() {
  const box = useRef<HTMLDivElement>(null);
  const [seconds, empty] = [useSignal(60), useSignal(false)];
  const since = tradesSince.value;
  useEffect(() => since && draw(box.current!, since.market, since.height, seconds.value, (count) => (empty.value = count === 0)), [since, seconds.value]);
  return (
    <section class="chart" aria-label="Chart">
      <Tabs value={seconds.value} set={(chosen) => (seconds.value = chosen)} options={periods} />
      <div ref={box} class="canvas" />
      {empty.value && <p class="empty">No trades yet.</p>}
    </section>
  );
}

async function readCandles(m: Market, height: number, seconds: number): Promise<Candle[]> {
  const { candles } = QueryCandlesResponse.fromJSON(await askHistory(`markets/${m.id}/candles?resolution_seconds=${seconds}&pagination.limit=1000`, height));
  const price = (subticks: bigint) => +priceOf(m, subticks);
  return candles.reverse().map((c) => ({
    time: Number(c.startTime), open: price(c.openSubticks), high: price(c.highSubticks), low: price(c.lowSubticks), close: price(c.closeSubticks),
    volume: +sizeOf(m, BigInt(c.volumeQuantums)), lastTrade: c.lastTradeId,
  }));
}

/** Shows the history's candles and carries them on from the stream, until the returned function is called. */
function draw(box: HTMLElement, m: Market, height: number, seconds: number, counted: (candles: number) => void): () => void {
  const color = (name: string) => getComputedStyle(box).getPropertyValue(`--${name}`);
  const [up, down, line] = [color("up"), color("down"), { color: color("line") }];
  const chart = createChart(box, {
    autoSize: true,
    layout: { background: { color: color("panel") }, textColor: color("dim"), attributionLogo: false },
    grid: { vertLines: line, horzLines: line },
    localization: { locale: "en-US" },
    rightPriceScale: { borderVisible: false, scaleMargins: { top: 0.08, bottom: 0.2 } },
    timeScale: { timeVisible: true, borderVisible: false, barSpacing: 20, rightOffset: 2 },
  });
  const prices = chart.addSeries(CandlestickSeries, {
    upColor: up, downColor: down, wickUpColor: up, wickDownColor: down, borderVisible: false,
    priceFormat: { type: "price", precision: pricePlaces(m), minMove: +priceOf(m, m.tickSubticks) },
  });
  const volumes = chart.addSeries(HistogramSeries, { color: color("bar"), priceScaleId: "", lastValueVisible: false, priceLineVisible: false });
  volumes.priceScale().applyOptions({ scaleMargins: { top: 0.85, bottom: 0 } });

  // The chart shows UTC, and the tables local time.
  const offset = 60 * new Date().getTimezoneOffset();
  const bar = ({ time, open, high, low, close }: Candle) => ({ time: (time - offset) as UTCTimestamp, open, high, low, close });
  const volume = (candle: Candle) => ({ time: bar(candle).time, value: candle.volume });

  let closed = false;
  let stop: (() => void) | undefined;
  // The history must reach the trades that are still kept. A node with no indexer has only those.
  void readCandles(m, height, seconds).catch((): Candle[] => []).then((candles) => {
    if (closed) return;
    prices.setData(candles.map(bar));
    volumes.setData(candles.map(volume));
    stop = effect(() => {
      for (const changed of new Set(trades.value.flatMap((trade) => addTrade(candles, seconds, trade) ?? []))) {
        prices.update(bar(changed));
        volumes.update(volume(changed));
      }
      counted(candles.length);
    });
  });
  return () => {
    closed = true;
    stop?.();
    chart.remove();
  };
}
