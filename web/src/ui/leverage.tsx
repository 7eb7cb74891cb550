import { useSignal } from "@preact/signals";

import type { Market } from "../gen/clobchain/exchange/v1/market";
import { maxLeverage } from "../model/market";
import { whole } from "../model/order";
import { account, standingIn } from "../state/account";
import { setLeverage } from "../state/actions";
import { Action, Input, Select } from "./controls";

export function Leverage({ m }: { m: Market }) {
  const [typed, chosen] = [useSignal<string>(), useSignal<string>()];
  if (!account.value) return null;
  const now = standingIn(m);
  const nowMode = now.isolated ? "isolated" : "cross";
  const [leverage, mode] = [typed.value ?? String(now.leverage), chosen.value ?? nowMode];
  const modes: [string, string][] = [["isolated", "Isolated"], ["cross", "Cross"]];
  return (
    <form class="row" aria-label="Leverage">
      <Input label={`Leverage, to ${maxLeverage(m)}×`} value={leverage} set={(text) => (typed.value = text)} />
      <Select label="Margin" value={mode} set={(value) => (chosen.value = value)} options={modes.slice(0, m.isolatedOnly ? 1 : 2)} />
      <Action
        submit
        disabled={leverage === String(now.leverage) && mode === nowMode}
        run={() => setLeverage(m, whole("leverage", leverage, 1, maxLeverage(m)), mode === "isolated")}
      >
        Set
      </Action>
    </form>
  );
}
