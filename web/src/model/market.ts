import { MarketKind, type Market } from "../gen/clobchain/exchange/v1/market";
import { display, parseDecimal, placesOf, toDecimal } from "./decimal";

/** A nanotick, in which the chain gives marks and mean prices, is 10^-9 subticks. */
const NANOTICK_DECIMALS = 9;

export const isSpot = (m: Market): boolean => m.kind === MarketKind.MARKET_KIND_SPOT;
export const maxLeverage = (m: Market): number => Math.floor(1e6 / m.initialMarginPpm);

/** Says why an order ended, and for want of collateral what to do. */
export function whyEnded(m: Market | undefined, reason: string): string {
  if (reason === "ioc-rest") return "nothing more could fill at its price";
  if (reason === "price-band") {
    const band = m?.riskTerms?.bandPpm ? ` of ${toDecimal(BigInt(m.riskTerms.bandPpm), 4)}%` : "";
    return `its price lies beyond the band${band} around the mark`;
  }
  if (reason !== "undercollateralized") return reason.replaceAll("-", " ");
  const advice = "the account could not afford the fill. Deposit more or order less";
  if (!m || isSpot(m)) return advice;
  return `${advice}. For an isolated position at a price far from the mark, set a lower leverage`;
}

export const priceOf = (m: Market, subticks: bigint): string => toDecimal(subticks, m.priceDecimals);
export const finePriceOf = (m: Market, nanoticks: string): string => toDecimal(nanoticks, m.priceDecimals + NANOTICK_DECIMALS);
export const sizeOf = (m: Market, quantums: bigint): string => toDecimal(quantums, m.sizeDecimals);
export const quoteOf = (m: Market, amount: string): string => toDecimal(amount, m.quoteDecimals);

export const pricePlaces = (m: Market): number => placesOf(priceOf(m, m.tickSubticks));
export const showPrice = (m: Market, price: string | number): string => display(price, pricePlaces(m));
export const showSize = (m: Market, size: string | number): string => display(size, placesOf(sizeOf(m, m.stepQuantums)));
export const showMoney = (amount: string | number): string => display(amount, 2, Math.abs(Number(amount)) < 1 ? 6 : 2);

export const parsePrice = (m: Market, name: string, text: string): bigint => parseMultiple(name, text, m.priceDecimals, m.tickSubticks);
export const parseSize = (m: Market, text: string): bigint => parseMultiple("size", text, m.sizeDecimals, m.stepQuantums);

function parseMultiple(name: string, text: string, decimals: number, unit: bigint): bigint {
  const value = parseDecimal(name, text, decimals);
  if (value >= 1n << 64n) throw new Error(`The ${name} is too large.`);
  if (value % unit === 0n) return value;
  const below = value - (value % unit);
  const nearest = [below, below + unit].filter((n) => n > 0n).map((n) => toDecimal(n, decimals));
  throw new Error(`The ${name} must be a multiple of ${toDecimal(unit, decimals)}: try ${nearest.join(" or ")}.`);
}

/** Returns a price moved by ppm, on a tick no further than that. */
export function shift(m: Market, subticks: bigint, ppm: bigint): bigint {
  const divisor = 1_000_000n * m.tickSubticks;
  const ticks = (subticks * (1_000_000n + ppm) + (ppm < 0n ? divisor - 1n : 0n)) / divisor;
  return (ticks > 0n ? ticks : 1n) * m.tickSubticks;
}

/** Returns a price that the node wrote, rounded down to a subtick. */
export function subticksOf(m: Market, price: string): bigint {
  const [whole, fraction = ""] = price.split(".");
  return BigInt(whole + fraction.padEnd(m.priceDecimals, "0").slice(0, m.priceDecimals));
}
