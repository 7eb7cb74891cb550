import { DirectSecp256k1Wallet, Registry, type EncodeObject } from "@cosmjs/proto-signing";
import {
  assertIsDeliverTxSuccess,
  calculateFee,
  createProtobufRpcClient,
  defaultRegistryTypes,
  QueryClient,
  SigningStargateClient,
  type DeliverTxResponse,
} from "@cosmjs/stargate";
import { connectComet } from "@cosmjs/tendermint-rpc";
import { TxRaw } from "cosmjs-types/cosmos/tx/v1beta1/tx";

import { QueryClientImpl as ClobQueries } from "./gen/clobchain/clob/v1/query.js";
import { MsgCancelOrder, MsgPlaceOrder } from "./gen/clobchain/clob/v1/tx.js";
import { QueryClientImpl as ExchangeQueries } from "./gen/clobchain/exchange/v1/query.js";
import { MsgDeposit } from "./gen/clobchain/exchange/v1/tx.js";

const registry = new Registry([
  ...defaultRegistryTypes,
  ["/clobchain.exchange.v1.MsgDeposit", MsgDeposit],
  ["/clobchain.clob.v1.MsgPlaceOrder", MsgPlaceOrder],
  ["/clobchain.clob.v1.MsgCancelOrder", MsgCancelOrder],
]);

/** Connects a key to a node's CometBFT RPC. Sending waits for the block, and throws on a refusal. */
export async function connect(url: string, privateKey: Uint8Array) {
  const wallet = await DirectSecp256k1Wallet.fromKey(privateKey, "clob");
  const [{ address }] = await wallet.getAccounts();
  const comet = await connectComet(url);
  const client = SigningStargateClient.createWithSigner(comet, wallet, { registry, broadcastPollIntervalMs: 250 });
  const rpc = createProtobufRpcClient(new QueryClient(comet));
  const chainId = await client.getChainId();
  const { accountNumber } = await client.getSequence(address);

  return {
    address,
    clob: new ClobQueries(rpc),
    exchange: new ExchangeQueries(rpc),
    height: async () => BigInt(await client.getHeight()),

    /** An ordinary transaction pays for gas and takes the account's next sequence. */
    async send(...messages: EncodeObject[]): Promise<DeliverTxResponse> {
      const gas = await client.simulate(address, messages, "");
      const result = await client.signAndBroadcast(address, messages, calculateFee(Math.ceil(gas * 1.5), "0.0025uclob"));
      assertIsDeliverTxSuccess(result);
      return result;
    },

    /** A short-term one has no fee, sequence 0 and a timeout height. */
    async sendShortTerm(...messages: EncodeObject[]): Promise<DeliverTxResponse> {
      const timeoutHeight = BigInt(await client.getHeight()) + 20n;
      const signer = { accountNumber, sequence: 0, chainId };
      const tx = await client.sign(address, messages, { amount: [], gas: "0" }, "", signer, timeoutHeight);
      const result = await client.broadcastTx(TxRaw.encode(tx).finish(), client.broadcastTimeoutMs, client.broadcastPollIntervalMs);
      assertIsDeliverTxSuccess(result);
      return result;
    },
  };
}
