import { fromHex } from "@cosmjs/encoding";
import { Decimal } from "@cosmjs/math";

import { connect } from "./connect.js";
import { Order, OrderKind } from "./gen/clobchain/clob/v1/order.js";
import { Side } from "./gen/clobchain/exchange/v1/market.js";

const { RPC_URL = "http://127.0.0.1:26657", PRIVATE_KEY = "" } = process.env;
process.on("uncaughtException", ({ message }) => {
  if (message === "fetch failed") message = `no node answers at ${RPC_URL}: start one with "appd devnet", or set RPC_URL`;
  console.error(`Error: ${message}`);
  process.exit(1);
});
if (!/^[0-9a-f]{64}$/i.test(PRIVATE_KEY.trim())) {
  throw new Error('set PRIVATE_KEY to the 64 hex digits that "appd keys export KEY --unarmored-hex --unsafe" prints');
}
const chain = await connect(RPC_URL, fromHex(PRIVATE_KEY.trim()));
const sender = chain.address;
const subaccount = { owner: sender, number: 1 };

await chain.send({
  typeUrl: "/clobchain.exchange.v1.MsgDeposit",
  value: { sender, subaccountNumber: subaccount.number, amount: { denom: "uusdc", amount: "1000000000" } },
});
console.log("deposited 1000 USDC");

// The market says how many quantums make a size of 1, and how many subticks a price of 1.
const market = (await chain.exchange.Market({ marketId: 0, ticker: "BTC-USD" })).market!.market!;
const toWire = (text: string, decimals: number) => BigInt(Decimal.fromUserInput(text, decimals).atomics);
const toText = (wire: bigint, decimals: number) => Decimal.fromAtomics(wire.toString(), decimals).toString();

function bid(kind: OrderKind, size: string, price: string): Order {
  return Order.fromPartial({
    id: { subaccount, marketId: market.id, clientId: 1n, kind },
    side: Side.SIDE_BUY,
    quantums: toWire(size, market.sizeDecimals),
    subticks: toWire(price, market.priceDecimals),
  });
}
const place = (order: Order) => ({ typeUrl: "/clobchain.clob.v1.MsgPlaceOrder", value: { sender, order } });
const cancel = (order: Order) => ({ typeUrl: "/clobchain.clob.v1.MsgCancelOrder", value: { sender, ref: { orderId: order.id } } });

async function show(step: string): Promise<void> {
  const { orders } = await chain.clob.Orders({ owner: sender, subaccountNumber: subaccount.number, marketId: market.id });
  const live = orders.map(({ order }) => `${toText(order!.quantums, market.sizeDecimals)} at ${toText(order!.subticks, market.priceDecimals)}`);
  console.log(`${step}; live orders: ${live.join(", ") || "none"}`);
}

// A stateful order is good until a time.
const stateful = { ...bid(OrderKind.ORDER_KIND_LONG_TERM, "0.05", "15000"), goodTilTime: BigInt(Math.floor(Date.now() / 1000) + 3600) };
await chain.send(place(stateful));
await show("placed a stateful order");
await chain.send(cancel(stateful));
await show("cancelled it");

// A short-term order is free, and good until a height.
const shortTerm = { ...bid(OrderKind.ORDER_KIND_SHORT_TERM, "0.02", "16000"), goodTilHeight: (await chain.height()) + 30n };
await chain.sendShortTerm(place(shortTerm));
await show("placed a short-term order");
await chain.sendShortTerm(cancel(shortTerm));
await show("cancelled it");
