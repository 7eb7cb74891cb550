import { QueryParamsResponse } from "../gen/clobchain/exchange/v1/query";
import { Metadata } from "../gen/cosmos/bank/v1beta1/bank";
import { ask, askAll } from "./rest";

export const FAUCET = "/clobchain/devnet/v1/faucet";

/** Network is what the page reads once about the chain and the node. */
export interface Network {
  chainId: string;
  rpc: string;
  gas: { price: number; denom: string };
  defaultLeverage: number;
  hasFaucet: boolean;
  /** A denom with no metadata is counted in its base units. */
  denomOf(base: string): { symbol: string; decimals: number };
}

export async function readNetwork(): Promise<Network> {
  const [{ default_node_info: node }, config, params, metadata, hasFaucet] = await Promise.all([
    ask<{ default_node_info: { network: string; other: { rpc_address: string } } }>("/cosmos/base/tendermint/v1beta1/node_info"),
    ask<{ minimum_gas_price: string }>("/cosmos/base/node/v1beta1/config"),
    ask("/clobchain/exchange/v1/params").then(QueryParamsResponse.fromJSON),
    askAll("/cosmos/bank/v1beta1/denoms_metadata", "metadatas").then((list) => list.map(Metadata.fromJSON)),
    ask(FAUCET).then(() => true, () => false),
  ]);
  const [, price = "0", denom = "uclob"] = /^([\d.]+)([^,]+)/.exec(config.minimum_gas_price) ?? [];
  return {
    chainId: node.network,
    rpc: `${location.protocol}//${location.hostname}:${node.other.rpc_address.split(":").at(-1)}`,
    gas: { price: +price, denom },
    defaultLeverage: params.params!.defaultLeverage,
    hasFaucet,
    denomOf(base) {
      const about = metadata.find((m) => m.base === base);
      const unit = about?.denomUnits.find((u) => u.denom === about.display);
      return about && unit ? { symbol: about.symbol || about.display, decimals: unit.exponent } : { symbol: base, decimals: 0 };
    },
  };
}
