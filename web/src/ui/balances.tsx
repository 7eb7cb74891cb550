import { useSignal } from "@preact/signals";

import { display, parseDecimal, toDecimal } from "../model/decimal";
import { account, bank } from "../state/account";
import { deposit, withdraw } from "../state/actions";
import { network, symbolOf } from "../state/markets";
import { Action, Input, Select, Table } from "./controls";

export function Balances() {
  const balances = account.value?.subaccount?.balances ?? [];
  const denoms = [...new Set([...balances, ...(account.value?.collateral ?? []), ...bank.value].map((held) => held.denom))].sort().reverse();
  const rows = denoms.map((denom) => {
    const balance = balances.find((b) => b.denom === denom);
    const standing = account.value?.collateral.find((c) => c.denom === denom);
    const amounts = [balance?.total, balance?.available, standing?.withdrawable, standing?.equity, bank.value.find((coin) => coin.denom === denom)?.amount];
    return (
      <tr key={denom}>
        <td title={denom}>{symbolOf(denom)}</td>
        {amounts.map((amount) => <td>{display(toDecimal(amount ?? "0", network.value!.denomOf(denom).decimals), 2, 6)}</td>)}
      </tr>
    );
  });
  return (
    <>
      <Table label="Balances" columns={["Token", "Total", "Available", "Withdrawable", "Equity", "In wallet"]} empty="This account has no tokens." rows={rows} />
      {denoms.length > 0 && <Transfer denoms={denoms} />}
    </>
  );
}

function Transfer({ denoms }: { denoms: string[] }) {
  const [amount, chosen] = [useSignal(""), useSignal("")];
  const denom = denoms.includes(chosen.value) ? chosen.value : denoms[0];
  const withdrawable = toDecimal(account.value?.collateral.find((c) => c.denom === denom)?.withdrawable ?? "0", network.value!.denomOf(denom).decimals);
  const move = (how: typeof withdraw) => async () => {
    await how({ denom, amount: String(parseDecimal("amount", amount.value, network.value!.denomOf(denom).decimals)) });
    amount.value = "";
  };
  return (
    <div class="row">
      <Input label="Amount" value={amount.value} set={(text) => (amount.value = text)} />
      <Select label="Token" value={denom} set={(value) => (chosen.value = value)} options={denoms.map((base) => [base, symbolOf(base)])} />
      <button type="button" title="Enter what can be withdrawn now" onClick={() => (amount.value = withdrawable)}>Max</button>
      <Action run={move(deposit)}>Deposit</Action>
      <Action run={move(withdraw)}>Withdraw</Action>
    </div>
  );
}
