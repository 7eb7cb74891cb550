import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";

import { messageOf, tell } from "../state/notices";

interface ActionProps {
  run(): Promise<unknown>;
  children: ComponentChildren;
  class?: string;
  disabled?: boolean;
  submit?: boolean;
}

/** Action is a button that cannot be pressed again until its work has ended, and that tells of a failure. */
export function Action(props: ActionProps) {
  const busy = useSignal(false);
  async function press(event: Event) {
    event.preventDefault();
    busy.value = true;
    try {
      await props.run();
    } catch (error) {
      tell(messageOf(error), true);
    }
    busy.value = false;
  }
  return (
    <button type={props.submit ? "submit" : "button"} class={props.class} disabled={busy.value || props.disabled} aria-busy={busy.value} onClick={press}>
      {props.children}
    </button>
  );
}

interface FieldProps<Value> {
  label: string;
  value: Value;
  set(value: Value): void;
}

export function Input({ label, value, set, hint }: FieldProps<string> & { hint?: string }) {
  return (
    <label class="field">
      <span>{label}</span>
      <input inputMode="decimal" autocomplete="off" value={value} placeholder={hint} onInput={(event) => set(event.currentTarget.value)} />
    </label>
  );
}

export function Select<Value extends string>({ label, value, set, options }: FieldProps<Value> & { options: [string, string][] }) {
  return (
    <label class="field">
      <span>{label}</span>
      <select aria-label={label} value={value} onChange={(event) => set(event.currentTarget.value as Value)}>
        {options.map(([key, name]) => <option key={key} value={key}>{name}</option>)}
      </select>
    </label>
  );
}

export function Tabs<Value>({ value, set, options }: Omit<FieldProps<Value>, "label"> & { options: [Value, string][] }) {
  return (
    <div class="tabs" role="tablist">
      {options.map(([key, name]) => <button type="button" role="tab" aria-selected={key === value} onClick={() => set(key)}>{name}</button>)}
    </div>
  );
}

export function Table({ label, columns, empty, rows }: { label: string; columns: string[]; empty: string; rows: ComponentChildren[] }) {
  if (rows.length === 0) return <p class="empty">{empty}</p>;
  return (
    <div class="scroll">
      <table aria-label={label}>
        <thead><tr>{columns.map((name) => <th>{name}</th>)}</tr></thead>
        <tbody>{rows}</tbody>
      </table>
    </div>
  );
}

export function Figure({ label, children }: { label: string; children: ComponentChildren }) {
  return <div><dt>{label}</dt><dd aria-label={label}>{children}</dd></div>;
}

export const tone = (up: boolean): string => (up ? "up" : "down");
export const clock = (time: number | bigint): string => new Date(1000 * Number(time)).toLocaleTimeString("en-GB");
export const moment = (time: number | bigint): string => new Date(1000 * Number(time)).toLocaleString("sv-SE");
