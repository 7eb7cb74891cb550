import { FAUCET } from "../chain/network";
import { ask } from "../chain/rest";
import { awaitTx, pack, send } from "../chain/send";
import { head } from "../chain/stream";
import { throwAwayWallet } from "../chain/wallets";
import { OrderKind, type Order, type OrderId } from "../gen/clobchain/clob/v1/order";
import { MsgCancelAll, MsgCancelOrder, MsgPlaceOrder } from "../gen/clobchain/clob/v1/tx";
import type { Market } from "../gen/clobchain/exchange/v1/market";
import { MarginMode, MsgDeposit, MsgSetLeverage, MsgWithdraw } from "../gen/clobchain/exchange/v1/tx";
import type { Coin } from "../gen/cosmos/base/v1beta1/coin";
import type { Any } from "../gen/google/protobuf/any";
import { sizeOf } from "../model/market";
import { emptyForm, orderOf, SHORT_TERM_BLOCKS, type Form, type Moment } from "../model/order";
import { SUBACCOUNT, wallet } from "./account";
import { marks, network } from "./markets";
import { tell } from "./notices";

const owner = (): string => wallet.value!.address;
const subaccount = () => ({ owner: owner(), number: SUBACCOUNT });

function now(): Moment {
  if (!head.value) throw new Error("The link to the node is down, so nothing was sent.");
  return head.value;
}

async function run(done: string, messages: Any[], kind?: OrderKind): Promise<void> {
  const { height } = now();
  await send(network.value!, wallet.value!, messages, kind === OrderKind.ORDER_KIND_SHORT_TERM ? height + SHORT_TERM_BLOCKS : 0);
  tell(done);
}

export function place(terms: Order): Promise<void> {
  const order = { ...terms, id: { ...terms.id!, subaccount: subaccount(), clientId: BigInt(Date.now()) } };
  return run("The order was accepted.", [pack("clobchain.clob.v1.MsgPlaceOrder", MsgPlaceOrder, { sender: owner(), order })], order.id.kind);
}

/** Closes a position at market, no further from the oracle price than the form's first slippage. */
export function close(m: Market, quantums: bigint): Promise<void> {
  const form: Form = { ...emptyForm, type: "market", buy: quantums < 0n, size: sizeOf(m, m.stepQuantums), reduceOnly: true };
  const order = orderOf(m, form, { ...now(), bestOpposite: marks.value.get(m.ticker)?.price });
  // A whole position need not be a multiple of the step.
  return place({ ...order, quantums: form.buy ? -quantums : quantums });
}

export function cancel(orderId: OrderId): Promise<void> {
  const message = MsgCancelOrder.fromPartial({ sender: owner(), ref: { orderId } });
  return run("The order was cancelled.", [pack("clobchain.clob.v1.MsgCancelOrder", MsgCancelOrder, message)], orderId.kind);
}

export function cancelAll(): Promise<void> {
  const message = MsgCancelAll.fromPartial({ sender: owner(), subaccount: subaccount() });
  return run("All orders were cancelled.", [pack("clobchain.clob.v1.MsgCancelAll", MsgCancelAll, message)]);
}

const moving = (amount: Coin) => ({ sender: owner(), subaccountNumber: SUBACCOUNT, amount });

export function deposit(...coins: Coin[]): Promise<void> {
  return run("Deposited.", coins.map((coin) => pack("clobchain.exchange.v1.MsgDeposit", MsgDeposit, moving(coin))));
}

export function withdraw(coin: Coin): Promise<void> {
  return run("Withdrawn.", [pack("clobchain.exchange.v1.MsgWithdraw", MsgWithdraw, moving(coin))]);
}

export function setLeverage(m: Market, leverage: number, isolated: boolean): Promise<void> {
  const marginMode = isolated ? MarginMode.MARGIN_MODE_ISOLATED : MarginMode.MARGIN_MODE_CROSS;
  const message = { sender: owner(), subaccountNumber: SUBACCOUNT, marketId: m.id, leverage, marginMode };
  return run(`The leverage is ${leverage}×.`, [pack("clobchain.exchange.v1.MsgSetLeverage", MsgSetLeverage, message)]);
}

/** Has the devnet's faucet pay the wallet, or a throw-away key, and deposits all but the gas money. */
export async function useFaucet(): Promise<void> {
  wallet.value ??= throwAwayWallet();
  const { txhash, coins } = await ask<{ txhash: string; coins: Coin[] }>(FAUCET, { address: owner() });
  await awaitTx(txhash);
  await deposit(...coins.filter((coin) => coin.denom !== network.value!.gas.denom));
}
