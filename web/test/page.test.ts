import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { secp256k1 } from "@noble/curves/secp256k1.js";
import { hex } from "@scure/base";
import { chromium } from "playwright-core";

import { SignDoc } from "../src/gen/cosmos/tx/v1beta1/tx";
import { startDevnet } from "./devnet";

let devnet, browser;

before(async () => {
  devnet = await startDevnet();
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  await devnet.run("tx clob place-order BTC-USD sell 5 20010 --from alice");
});

after(async () => {
  await browser?.close();
  await devnet?.remove();
});

async function open(t, prepare?) {
  const page = await browser.newPage();
  const faults = [];
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await prepare?.(page);
  await page.goto(devnet.url);
  return page;
}

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const tab = (page, name) => page.getByRole("tab", { name }).click();
const field = (page, label) => page.getByLabel(label, { exact: true });
const row = (page, table, text) => page.getByRole("table", { name: table }).getByRole("row").filter({ hasText: text });
const number = (text) => Number(text.replace(/[^\d.]/g, ""));

async function fund(page) {
  await press(page, "Get test funds");
  await field(page, "Free collateral").getByText("10,000.00 USDC").waitFor();
}

async function fill(page, type, fields) {
  await field(page, "Type").selectOption(type);
  for (const [label, value] of Object.entries(fields)) await field(page, label).fill(value);
}

test("funds a key, places and cancels a limit order, and buys at market", async (t) => {
  const page = await open(t);
  await fund(page);

  await fill(page, "limit", { Size: "0.5", Price: "19990" });
  assert.equal(await field(page, "Cost").textContent(), "1,000.50 USDC");
  await press(page, "Place buy order");
  const level = page.getByRole("group", { name: "Bids" }).getByRole("button", { name: "19,990 0.5000" });
  await level.waitFor();
  await tab(page, "Orders");
  await row(page, "Open orders", "19,990").getByRole("button", { name: "Cancel" }).click();
  await level.waitFor({ state: "detached" });
  await page.getByText("No open orders.").waitFor();

  await fill(page, "market", { Size: "2" });
  const promised = number(await field(page, "Liquidation price").textContent());
  await press(page, "Place buy order");
  await tab(page, "Positions");
  await row(page, "Positions", "BTC-USD").waitFor();
  const [, side, size, entry, liquidation, , profit] = await row(page, "Positions", "BTC-USD").getByRole("cell").allTextContents();
  assert.deepEqual([side, size, entry, profit], ["Long 10× cross", "2.0000", "20,010", "-20.00 USDC"]);
  assert.ok(promised > 0 && Math.abs(number(liquidation) - promised) <= 1, `the form said ${promised}, and the chain ${liquidation}`);

  await tab(page, "Fills");
  await row(page, "Fills", /BTC-USDBuy20,0102.000020.01 USDCTaker/).waitFor();
  await tab(page, "Trades");
  await row(page, "Trades", /20,0102.0000/).waitFor();
  await page.getByRole("region", { name: "Chart" }).getByText("No trades yet.").waitFor({ state: "detached" });

  await devnet.run("tx clob place-order BTC-USD buy 2 19950 --from bob");
  await tab(page, "Positions");
  await press(page, "Close");
  await page.getByText("No positions.").waitFor();
});

test("places every other kind of order, sets leverage and moves money", async (t) => {
  const page = await open(t);
  await fund(page);
  await page.getByLabel("Leverage, to 20×").fill("5");
  await field(page, "Margin").selectOption("isolated");
  await press(page, "Set");
  await page.getByText("The leverage is 5×.").waitFor();

  await tab(page, "Orders");
  for (const [type, fields, shown] of [
    ["stop", { Trigger: "21000" }, /Stopmarket.*trigger 21,000/],
    ["take", { Trigger: "19000", Price: "19001" }, /Take profit19,001.*trigger 19,000/],
    ["trail", { "Distance, %": "3" }, /Trailing stop.*trigger 20,600/],
    ["twap", { "Duration, minutes": "50", "Interval, seconds": "600", "Stop-loss": "15000" }, /TWAP.*0.0200 leg 1 of 5, mean 20,010, next at/],
  ]) {
    await fill(page, type, { Size: "0.1", ...fields });
    await press(page, "Place buy order");
    await row(page, "Open orders", shown).waitFor();
  }
  await row(page, "Open orders", /Stop, reduce only.*trigger 15,000/).waitFor();

  await fill(page, "limit", { Size: "100", Price: "18000" });
  await press(page, "Place buy order");
  await page.getByRole("button", { name: /insufficient/ }).waitFor();
  await field(page, "Good for").selectOption("short");
  await field(page, "Size").fill("0.1");
  await press(page, "Place buy order");
  await row(page, "Open orders", "Short-term").waitFor();
  await press(page, "Cancel all");
  await page.getByText("No open orders.").waitFor();
  await tab(page, "Positions");
  await row(page, "Positions", "Long 5× isolated").waitFor();

  await tab(page, "Balances");
  await field(page, "Token").selectOption("aeth");
  await field(page, "Amount").fill("2");
  await press(page, "Withdraw");
  await row(page, "Balances", /^ETH3.003.003.003.002.00$/).waitFor();
  await page.getByText("Withdrawn.").waitFor();
  await field(page, "Amount").fill("0.5");
  await press(page, "Deposit");
  await row(page, "Balances", /^ETH3.503.503.503.501.50$/).waitFor();
});

test("tells of the band and of deleveraging, and offers only what can be withdrawn", async (t) => {
  const page = await open(t);
  await fund(page);
  await page.getByRole("link", { name: /^ETH-USD Perpetual/ }).click();
  await field(page, "Price band").getByText("±10%").waitFor();
  await field(page, "Oracle").getByText("2,000.00").waitFor();
  await fill(page, "limit", { Size: "1", Price: "2201" });
  await press(page, "Place buy order");
  await page.getByText("its price lies beyond the band of 10% around the mark").waitFor();

  await devnet.run("tx exchange set-leverage ETH-USD 10 --isolated --from bob");
  await devnet.run("tx clob place-order ETH-USD sell 1 2000 --from bob");
  await field(page, "Price").fill("2000");
  await press(page, "Place buy order");
  await row(page, "Positions", "ETH-USD").waitFor();

  // A profit of 100 stands behind orders, and cannot leave.
  await devnet.run("tx oracle set-price ETH 2100 --from feeder");
  await field(page, "Free collateral").getByText(/^9,(899\.00|898\.99) USDC$/).waitFor(); // the second if funding fell due
  await tab(page, "Balances");
  await field(page, "Token").selectOption("uusdc");
  await press(page, "Max");
  assert.equal(await field(page, "Amount").inputValue(), "9799");

  await devnet.run("tx oracle set-price ETH 2300 --from feeder");
  await page.getByText("Auto-deleveraging closed 1 ETH-USD at 2300").waitFor();
  await tab(page, "Fills");
  await row(page, "Fills", /ETH-USDSell2,300.001.0000.00 USDCDeleveraged/).waitFor();
});

test("signs through a wallet with Keplr's interface", async (t) => {
  const secret = hex.decode((await devnet.run("keys export carol --unarmored-hex --unsafe --yes")).trim());
  const key = { bech32Address: (await devnet.run("keys show carol --address")).trim(), pubKey: [...secp256k1.getPublicKey(secret)] };
  const page = await open(t, async (page) => {
    await page.exposeFunction("sign", (doc) => Buffer.from(secp256k1.sign(SignDoc.encode(doc).finish(), secret)).toString("base64"));
    await page.addInitScript((key) => {
      const signDirect = async (_, doc) => ({ signed: doc, signature: { signature: await window.sign(doc) } });
      window.keplr = {
        experimentalSuggestChain: async (chain) => (window.suggested = chain),
        enable: async () => {},
        getKey: async () => ({ ...key, pubKey: new Uint8Array(key.pubKey) }),
        getOfflineSigner: () => ({ signDirect }),
      };
    }, key);
  });
  await press(page, "Connect wallet");
  await fill(page, "limit", { Size: "0.3", Price: "17000" });
  await press(page, "Place buy order");
  await page.getByText("The order was accepted.").waitFor();
  assert.equal(JSON.parse(await devnet.run("query clob orders carol --output json")).orders[0].price, "17000");
  assert.equal(await page.evaluate(() => window.suggested.chainId), "clobchain-devnet");
});

// The chain refuses such a ticker, so the node's replies are rewritten on their way to the page.
test("a ticker and a symbol full of markup show as text", async (t) => {
  const markup = "<IMG SRC=X ONERROR=ALERT(1)><SCRIPT>&AMP;</SCRIPT>";
  const page = await open(t, async (page) => {
    await page.route(/v1\/markets\?|denoms_metadata/, async (route) => {
      const text = await (await route.fetch()).text();
      await route.fulfill({ contentType: "application/json", body: text.replaceAll('"BTC-USD"', `"${markup}"`).replaceAll('"USDC"', `"${markup}"`) });
    });
    await page.routeWebSocket(/ws$/, (socket) => {
      const node = socket.connectToServer();
      socket.onMessage((text) => node.send(text.replaceAll(markup, "BTC-USD")));
      node.onMessage((text) => socket.send(text.replaceAll(/BTC-USD(?=[":])/g, markup)));
    });
  });
  await press(page, "Get test funds");
  await field(page, "Free collateral").getByText(`10,000.00 ${markup}`).waitFor();
  await fill(page, "market", { Size: "0.1" });
  await press(page, "Place buy order");
  await page.getByText(`Bought 0.1 ${markup} at 20010.`).waitFor();
  await row(page, "Positions", markup).waitFor();
  assert.equal(await page.getByRole("navigation").locator("b").first().textContent(), markup);
  assert.equal(await page.locator("body img, body script").count(), 0);
});

test("says that its link is down, and catches up", async (t) => {
  let cut = false;
  const page = await open(t, (page) => page.routeWebSocket(/ws$/, (socket) => (cut ? socket.close() : socket.connectToServer())));
  await page.getByRole("group", { name: "Asks" }).getByText("20,010").waitFor();
  cut = true;
  await devnet.kill();
  await page.getByText("No link to the node.").waitFor();

  await devnet.start();
  await devnet.run("tx clob place-order BTC-USD sell 1 20005 --from alice");
  await devnet.run("tx clob place-order BTC-USD buy 0.25 20005 --from bob");
  cut = false;
  await page.getByRole("group", { name: "Asks" }).getByRole("button", { name: "20,005 0.7500" }).waitFor();
  await field(page, "Last").getByText("20,005").waitFor();
  assert.equal(await page.getByText("No link to the node.").count(), 0);
});
