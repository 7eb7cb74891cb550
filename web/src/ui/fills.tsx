import { Side, type Market } from "../gen/clobchain/exchange/v1/market";
import type { Deleveraging, Fill } from "../gen/clobchain/history/v1/history";
import { finePriceOf, priceOf, quoteOf, showMoney, showPrice, showSize, sizeOf } from "../model/market";
import { deleveragings, fills } from "../state/account";
import { linkTo, marketOf, symbolOf } from "../state/markets";
import { moment, Table, tone } from "./controls";

/** Trade is a fill, or what a close-out closed without one. */
interface Trade extends Pick<Fill, "height" | "eventIndex" | "time" | "side" | "quantums" | "fee"> {
  marketId: number;
  price: (m: Market) => string;
  role: string;
}

function ofFill(fill: Fill): Trade {
  const role = fill.maker ? "Maker" : fill.liquidation ? "Liquidated" : "Taker";
  return { ...fill, marketId: fill.orderId!.marketId, price: (m) => priceOf(m, fill.subticks), role };
}

function ofDeleveraging(row: Deleveraging): Trade {
  const event = row.deleveraging!;
  return { ...row, ...event, fee: "0", price: (m) => finePriceOf(m, event.price), role: event.closedOut ? "Closed out" : "Deleveraged" };
}

const newestFirst = (a: Trade, b: Trade): number => Number(b.height - a.height) || b.eventIndex - a.eventIndex;

export function Fills() {
  if (typeof fills.value === "string") return <p class="empty">Fills cannot be read: {fills.value}</p>;
  const trades = [...fills.value.map(ofFill), ...deleveragings.value.map(ofDeleveraging)].sort(newestFirst);
  const rows = trades.flatMap((trade) => {
    const [m, buy] = [marketOf(trade.marketId), trade.side === Side.SIDE_BUY];
    return !m ? [] : (
      <tr key={`${trade.height}.${trade.eventIndex}`}>
        <td><a href={linkTo(m)}>{m.ticker}</a></td>
        <td class={tone(buy)}>{buy ? "Buy" : "Sell"}</td>
        <td>{showPrice(m, trade.price(m))}</td>
        <td>{showSize(m, sizeOf(m, trade.quantums))}</td>
        <td>{showMoney(quoteOf(m, trade.fee))} {symbolOf(m.quoteDenom)}</td>
        <td>{trade.role}</td>
        <td class="dim">{moment(trade.time)}</td>
      </tr>
    );
  });
  return <Table label="Fills" columns={["Market", "Side", "Price", "Size", "Fee", "Role", "Time"]} empty="No fills." rows={rows} />;
}
