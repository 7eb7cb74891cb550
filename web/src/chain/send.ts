import { sha256 } from "@noble/hashes/sha2.js";
import { base64, hex } from "@scure/base";

import { PubKey } from "../gen/cosmos/crypto/secp256k1/keys";
import { SignMode } from "../gen/cosmos/tx/signing/v1beta1/signing";
import { AuthInfo, TxBody, TxRaw } from "../gen/cosmos/tx/v1beta1/tx";
import type { Any } from "../gen/google/protobuf/any";
import type { Network } from "./network";
import { ask, NodeError, pause } from "./rest";
import type { Wallet } from "./wallets";

const GAS_MARGIN = 1.5;
const WAIT_MS = 60_000;

export function pack<Message>(name: string, type: { encode(message: Message): { finish(): Uint8Array } }, message: Message): Any {
  return { typeUrl: `/${name}`, value: type.encode(message).finish() };
}

let lastSend: Promise<unknown> = Promise.resolve();

/**
 * Signs and sends messages, and waits for their block. It throws a refusal. With a timeout height the transaction is
 * short-term. Sends take turns, since each needs the sequence that the last one left.
 */
export function send(network: Network, wallet: Wallet, messages: Any[], timeoutHeight = 0): Promise<void> {
  const sending = lastSend.then(async () => broadcast(await sign(network, wallet, messages, timeoutHeight)));
  lastSend = sending.catch(() => undefined);
  return sending;
}

const encode = (tx: TxRaw): Uint8Array => TxRaw.encode(tx).finish();

async function sign({ chainId, gas }: Network, wallet: Wallet, messages: Any[], timeoutHeight: number): Promise<Uint8Array> {
  const { info } = await ask<{ info: { account_number: string; sequence: string } }>(`/cosmos/auth/v1beta1/account_info/${wallet.address}`).catch((error) => {
    throw error.status === 404 ? new Error("This account has never received anything: send it some tokens first.") : error;
  });
  const bodyBytes = TxBody.encode(TxBody.fromPartial({ messages, timeoutHeight: BigInt(timeoutHeight) })).finish();
  const signer = {
    publicKey: pack("cosmos.crypto.secp256k1.PubKey", PubKey, { key: wallet.publicKey }),
    modeInfo: { single: { mode: SignMode.SIGN_MODE_DIRECT } },
    sequence: timeoutHeight ? 0n : BigInt(info.sequence),
  };
  const authInfo = (gasLimit: number): Uint8Array => {
    const fee = Math.ceil(gasLimit * gas.price);
    const amount = fee ? [{ denom: gas.denom, amount: String(fee) }] : [];
    return AuthInfo.encode(AuthInfo.fromPartial({ signerInfos: [signer], fee: { gasLimit: BigInt(gasLimit), amount } })).finish();
  };

  let gasLimit = 0;
  if (!timeoutHeight) {
    // With some fee, so that the gas for paying it is counted.
    const trial = encode({ bodyBytes, authInfoBytes: authInfo(1), signatures: [new Uint8Array()] });
    const { gas_info } = await ask<{ gas_info: { gas_used: string } }>("/cosmos/tx/v1beta1/simulate", { tx_bytes: base64.encode(trial) });
    gasLimit = Math.ceil(+gas_info.gas_used * GAS_MARGIN);
  }
  return encode(await wallet.sign({ bodyBytes, authInfoBytes: authInfo(gasLimit), chainId, accountNumber: BigInt(info.account_number) }));
}

interface TxReply {
  tx_response: { code: number; raw_log: string };
}

/** Goes on looking if the broadcast gets no answer, since the node may have taken it all the same. */
async function broadcast(tx: Uint8Array): Promise<void> {
  const accepted = await ask<TxReply>("/cosmos/tx/v1beta1/txs", { tx_bytes: base64.encode(tx), mode: "BROADCAST_MODE_SYNC" }).catch((error) => {
    if (error instanceof NodeError) throw error;
  });
  if (accepted) check(accepted);
  await awaitTx(hex.encode(sha256(tx)));
}

export async function awaitTx(hash: string): Promise<void> {
  for (const end = Date.now() + WAIT_MS; Date.now() < end; ) {
    await pause(300);
    const found = await ask<TxReply>(`/cosmos/tx/v1beta1/txs/${hash}`).catch(() => undefined);
    if (found) return check(found);
  }
  throw new Error(`No result came for transaction ${hash}. It may still run: look at your orders and balances before sending it again.`);
}

function check({ tx_response: result }: TxReply): void {
  if (result.code !== 0) throw new NodeError(result.raw_log);
}
