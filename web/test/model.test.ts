import assert from "node:assert/strict";
import { test } from "node:test";

import { Market, MarketKind } from "../src/gen/clobchain/exchange/v1/market";
import { addTrade } from "../src/model/candles";
import { display, parseDecimal, toDecimal } from "../src/model/decimal";
import { liquidationPrice, meanPrice } from "../src/model/estimate";
import { whyEnded } from "../src/model/market";
import { emptyForm, orderOf } from "../src/model/order";

const btc = Market.fromPartial({ id: 1, kind: MarketKind.MARKET_KIND_PERPETUAL, sizeDecimals: 10, priceDecimals: 4, tickSubticks: 10_000n, stepQuantums: 1_000_000n });
const now = { height: 100, time: 1000, mark: "20000.123456", bestOpposite: "20001" };
const order = (changes) => orderOf(btc, { ...emptyForm, size: "0.5", ...changes }, now);

test("decimals are read and written exactly", () => {
  assert.equal(parseDecimal("size", " 1234567.000000000000000001 ", 18), 1234567_000000000000000001n);
  assert.equal(parseDecimal("size", ".50", 1), 5n);
  assert.deepEqual([toDecimal(-5n, 3), toDecimal("1000", 0), toDecimal(1000n, 2), toDecimal(0n, 6)], ["-0.005", "1000", "10", "0"]);
  assert.equal(display("9007199254740993.129", 2), "9,007,199,254,740,993.13");
});

test("an order that ended for want of collateral says what to do", () => {
  assert.match(whyEnded(btc, "undercollateralized"), /set a lower leverage$/);
  assert.match(whyEnded({ ...btc, kind: MarketKind.MARKET_KIND_SPOT }, "undercollateralized"), /Deposit more or order less$/);
  assert.equal(whyEnded(btc, "self-trade"), "self trade");
  assert.match(whyEnded(Market.fromPartial({ riskTerms: { bandPpm: 25_000 } }), "price-band"), /beyond the band of 2.5% around the mark$/);
});

test("a mistake in the form is named", () => {
  for (const [changes, message] of [
    [{ price: "1,000" }, /comma/],
    [{ price: "19990.5" }, /multiple of 1: try 19990 or 19991/],
    [{ price: "" }, /Enter the price/],
    [{ price: "1e4" }, /must be a number/],
    [{ price: "-1" }, /must be a number/],
    [{ price: "9".repeat(20) }, /too large/],
    [{ size: "." }, /above 0/],
    [{ type: "market", slippage: "100" }, /below 100%/],
    [{ type: "twap", minutes: "4" }, /from 5 to 1440/],
  ]) {
    assert.throws(() => order(changes), message);
  }
});

test("slippage never reaches past what was typed", () => {
  assert.equal(order({ type: "market" }).subticks, 20_201_0000n);
  assert.equal(order({ type: "market", buy: false }).subticks, 19_801_0000n);
});

test("fields that the order's type hides do not count", () => {
  const quote = order({ price: "19000", lifetime: "short", stopLoss: "18000", trigger: "1" });
  assert.deepEqual([quote.stopLoss, quote.condition, quote.goodTilTime, quote.goodTilHeight], [undefined, undefined, 0n, 130n]);
});

test("liquidation prices", () => {
  const at = (before, change) => Math.round(liquidationPrice({ leverage: 10, ...before }, { change, price: 20_000, fee: 0 }, 20_000, 0.03));
  assert.equal(at({ size: 0, backing: 0, isolated: true }, 1), Math.round(18_000 / 0.97));
  assert.equal(at({ size: 2, backing: 8000, isolated: true }, -1), Math.round(16_000 / 0.97));
  assert.equal(at({ size: 1, backing: 5000, isolated: true }, -2), Math.round(22_000 / 1.03));
  assert.equal(at({ size: 0, backing: 5000, isolated: false }, -1), Math.round(25_000 / 1.03));
  assert.equal(at({ size: 0, backing: 50_000, isolated: false }, 1), 0);
  assert.equal(at({ size: 1, backing: 5000, isolated: false }, -1), 0);
});

test("a mean price walks the book as far as the worst price", () => {
  assert.equal(meanPrice([{ price: "10", size: "1" }, { price: "12", size: "1" }, { price: "99", size: "9" }], 4, 13, true), 12);
});

test("a trade is counted once, in the candle of its time", () => {
  const candles = [{ time: 60, open: 5, high: 5, low: 5, close: 5, volume: 1, lastTrade: 7n }];
  for (const [id, time, price] of [[7n, 70, "5"], [8n, 119, "4"], [8n, 119, "4"], [9n, 120, "6"]]) addTrade(candles, 60, { id, time, price, size: "2" });
  assert.deepEqual(candles, [
    { time: 60, open: 5, high: 5, low: 4, close: 4, volume: 3, lastTrade: 8n },
    { time: 120, open: 6, high: 6, low: 6, close: 6, volume: 2, lastTrade: 9n },
  ]);
});
