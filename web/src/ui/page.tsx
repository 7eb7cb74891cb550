import { useSignal } from "@preact/signals";

import { head } from "../chain/stream";
import { account, wallet } from "../state/account";
import { network, shown } from "../state/markets";
import { dismiss, notices } from "../state/notices";
import { Balances } from "./balances";
import { BookAndTrades } from "./book";
import { Chart } from "./chart";
import { Tabs } from "./controls";
import { Fills } from "./fills";
import { Header, MarketFigures, MarketList } from "./header";
import { OrderForm } from "./order-form";
import { openOrders, Orders } from "./orders";
import { Positions } from "./positions";

export function Page() {
  return (
    <>
      <Header />
      <Exchange />
      <footer>
        Charts by <a href="https://www.tradingview.com/" rel="noreferrer">TradingView</a> Lightweight Charts™. <a href="/assets/licenses.txt">Licences</a>
      </footer>
      <div class="notices" aria-live="polite">
        {notices.value.map((notice) => <button type="button" class={notice.bad ? "bad" : undefined} onClick={() => dismiss(notice)}>{notice.text}</button>)}
      </div>
    </>
  );
}

function Exchange() {
  const info = shown.value;
  if (!info) return <p class="empty">{network.value ? "This chain has no markets yet." : "Loading…"}</p>;
  return (
    <main class={head.value ? undefined : "offline"}>
      <MarketList />
      <MarketFigures info={info} />
      <Chart />
      <BookAndTrades m={info.market!} />
      <OrderForm m={info.market!} />
      <Account />
    </main>
  );
}

const panels = { Positions, Orders, Fills, Balances };
type PanelName = keyof typeof panels;

function Account() {
  const chosen = useSignal<PanelName>("Positions");
  const counts: Partial<Record<PanelName, number>> = { Positions: account.value?.positions.length, Orders: openOrders().length };
  const tabs = (Object.keys(panels) as PanelName[]).map((name): [PanelName, string] => [name, counts[name] ? `${name} (${counts[name]})` : name]);
  const Panel = panels[chosen.value];
  const advice = network.value!.hasFaucet ? "Press “Get test funds” to trade with a throw-away key, or connect a wallet." : "Connect a wallet to see your account.";
  return (
    <section class="account">
      <Tabs value={chosen.value} set={(name) => (chosen.value = name)} options={tabs} />
      {wallet.value ? <Panel /> : <p class="empty">{advice}</p>}
    </section>
  );
}
