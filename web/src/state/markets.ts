import { computed, signal } from "@preact/signals";

import { readNetwork, type Network } from "../chain/network";
import { askAll } from "../chain/rest";
import { follow } from "../chain/stream";
import type { Market } from "../gen/clobchain/exchange/v1/market";
import { MarketInfo } from "../gen/clobchain/exchange/v1/query";
import { refresher } from "./refresher";

export const network = signal<Network>();
export const markets = signal<MarketInfo[]>([]);
/** A ticker that was listed again stands for its newest market. The others only name past fills. */
export const listed = computed(() => [...new Map(markets.value.map((info) => [info.market!.ticker, info])).values()]);
/** Oracle prices, by ticker. */
export const marks = signal(new Map<string, { price: string; stale: boolean }>());

const readHash = (): string => new URLSearchParams(location.hash.slice(1)).get("market") ?? "";
const wanted = signal(readHash());

/** The market that the address names, or the first. */
export const shown = computed(() => listed.value.find((info) => info.market!.ticker === wanted.value.toUpperCase()) ?? listed.value.at(0));
/** Changes only when another market is chosen. */
export const shownId = computed(() => shown.value?.market!.id);

export const linkTo = (m: Market): string => `#${new URLSearchParams({ market: m.ticker })}`;
export const marketOf = (id: number): Market | undefined => markets.value.find((info) => info.market!.id === id)?.market;
export const symbolOf = (denom: string): string => network.value!.denomOf(denom).symbol;

/** Funding, open interest, status and new markets have no stream. */
const REFRESH_MS = 10_000;

export function followMarkets(): void {
  const refresh = refresher(async () => {
    network.value ??= await readNetwork();
    markets.value = (await askAll("/clobchain/exchange/v1/markets", "markets")).map(MarketInfo.fromJSON);
  }, 1000);
  refresh();
  setInterval(refresh, REFRESH_MS);
  addEventListener("hashchange", () => (wanted.value = readHash()));
  follow("prices", ({ prices }) => {
    if (prices.length > 0) marks.value = new Map([...marks.value, ...prices.map((p) => [p.market, p] as const)]);
  });
}
