import { secp256k1 } from "@noble/curves/secp256k1.js";
import { ripemd160 } from "@noble/hashes/legacy.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { base64, bech32, hex } from "@scure/base";

import { SignDoc, type TxRaw } from "../gen/cosmos/tx/v1beta1/tx";
import type { Network } from "./network";

export interface Wallet {
  address: string;
  publicKey: Uint8Array;
  sign(doc: SignDoc): Promise<TxRaw>;
}

const PREFIX = "clob";
const STORED_KEY = "clobchain.throwAwayKey";

export const hasThrowAwayKey = (): boolean => localStorage.getItem(STORED_KEY) !== null;

/** Returns the key that this browser keeps unencrypted, for a devnet only. */
export function throwAwayWallet(): Wallet {
  if (!hasThrowAwayKey()) localStorage.setItem(STORED_KEY, hex.encode(secp256k1.utils.randomSecretKey()));
  const secret = hex.decode(localStorage.getItem(STORED_KEY)!);
  const publicKey = secp256k1.getPublicKey(secret);
  return {
    address: bech32.encode(PREFIX, bech32.toWords(ripemd160(sha256(publicKey)))),
    publicKey,
    sign: async (doc) => ({ ...doc, signatures: [secp256k1.sign(SignDoc.encode(doc).finish(), secret)] }),
  };
}

/** The part of Keplr's interface that the page uses. Other wallets offer it under the same name. */
interface Keplr {
  experimentalSuggestChain(chain: object): Promise<void>;
  enable(chainId: string): Promise<void>;
  getKey(chainId: string): Promise<{ bech32Address: string; pubKey: Uint8Array; isNanoLedger: boolean }>;
  getOfflineSigner(chainId: string, options: object): {
    signDirect(address: string, doc: SignDoc): Promise<{ signed: SignDoc; signature: { signature: string } }>;
  };
}

export async function keplrWallet(network: Network): Promise<Wallet> {
  const { keplr } = window as { keplr?: Keplr };
  if (!keplr) throw new Error("This browser has no Keplr-compatible wallet. Install one, and load the page again.");
  await keplr.experimentalSuggestChain(describe(network));
  await keplr.enable(network.chainId);
  const key = await keplr.getKey(network.chainId);
  if (key.isNanoLedger) throw new Error("The page signs in direct mode, which a Ledger cannot. Choose another account.");
  // A short-term transaction is refused if the wallet adds a fee.
  const signer = keplr.getOfflineSigner(network.chainId, { preferNoSetFee: true, preferNoSetMemo: true, disableBalanceCheck: true });
  return {
    address: key.bech32Address,
    publicKey: key.pubKey,
    async sign(doc) {
      const { signed, signature } = await signer.signDirect(key.bech32Address, doc);
      return { ...signed, signatures: [base64.decode(signature.signature)] };
    },
  };
}

function describe({ chainId, rpc, gas, denomOf }: Network): object {
  const { symbol, decimals } = denomOf(gas.denom);
  const currency = { coinDenom: symbol, coinMinimalDenom: gas.denom, coinDecimals: decimals };
  const prefixes = { Acc: PREFIX, Val: `${PREFIX}valoper`, Cons: `${PREFIX}valcons` };
  return {
    chainId,
    chainName: chainId,
    rpc,
    rest: location.origin,
    bip44: { coinType: 118 },
    bech32Config: Object.fromEntries(
      Object.entries(prefixes).flatMap(([kind, prefix]) => [[`bech32Prefix${kind}Addr`, prefix], [`bech32Prefix${kind}Pub`, `${prefix}pub`]]),
    ),
    currencies: [currency],
    stakeCurrency: currency,
    feeCurrencies: [{ ...currency, gasPriceStep: { low: gas.price, average: gas.price, high: gas.price } }],
  };
}
