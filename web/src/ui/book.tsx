import { useSignal } from "@preact/signals";

import type { Level } from "../chain/stream";
import type { Market } from "../gen/clobchain/exchange/v1/market";
import { showPrice, showSize } from "../model/market";
import { book, trades } from "../state/feed";
import { clock, Table, Tabs, tone } from "./controls";
import { edit } from "./order-form";

const ROWS = 10;

export function BookAndTrades({ m }: { m: Market }) {
  const showBook = useSignal(true);
  return (
    <section class="book">
      <Tabs value={showBook.value} set={(chosen) => (showBook.value = chosen)} options={[[true, "Book"], [false, "Trades"]]} />
      {showBook.value ? <Book m={m} /> : <Trades m={m} />}
    </section>
  );
}

function withTotals(levels: Level[]): (Level & { total: number })[] {
  let total = 0;
  return levels.slice(0, ROWS).map((level) => ({ ...level, total: (total += +level.size) }));
}

function Book({ m }: { m: Market }) {
  const [bids, asks] = [withTotals(book.value.bids), withTotals(book.value.asks)];
  const deepest = Math.max(bids.at(-1)?.total ?? 0, asks.at(-1)?.total ?? 0);
  const side = (name: string, levels: typeof bids) => (
    <div class={`levels ${name.toLowerCase()}`} role="group" aria-label={name}>
      {levels.map((level) => (
        <button type="button" key={level.price} style={{ "--depth": `${(100 * level.total) / deepest}%` }} onClick={() => edit({ price: level.price })}>
          <span class={tone(levels === bids)}>{showPrice(m, level.price)}</span>
          <span>{showSize(m, level.size)}</span>
          <span>{showSize(m, level.total)}</span>
        </button>
      ))}
    </div>
  );
  return (
    <>
      <div class="columns"><span>Price</span><span>Size</span><span>Total</span></div>
      {side("Asks", asks)}
      <p class="spread">Spread {bids.length && asks.length ? showPrice(m, +asks[0].price - +bids[0].price) : "–"}</p>
      {side("Bids", bids)}
    </>
  );
}

function Trades({ m }: { m: Market }) {
  const rows = trades.value.slice(-50).reverse().map((t) => (
    <tr key={String(t.id)}>
      <td class={tone(t.buy)}>{showPrice(m, t.price)}</td>
      <td>{showSize(m, t.size)}</td>
      <td class="dim">{clock(t.time)}</td>
    </tr>
  ));
  return <Table label="Trades" columns={["Price", "Size", "Time"]} empty="No trades yet." rows={rows} />;
}
