import { finePriceOf, quoteOf, showMoney, showPrice, showSize, sizeOf } from "../model/market";
import { account } from "../state/account";
import { close } from "../state/actions";
import { linkTo, marketOf, symbolOf } from "../state/markets";
import { Action, Table, tone } from "./controls";

export function Positions() {
  const rows = (account.value?.positions ?? []).flatMap((p) => {
    const m = marketOf(p.marketId);
    return !m ? [] : (
      <tr key={p.marketId}>
        <td><a href={linkTo(m)}>{m.ticker}</a></td>
        <td class={tone(p.quantums > 0n)}>{p.quantums > 0n ? "Long" : "Short"} {p.leverage}× {p.isolated ? "isolated" : "cross"}</td>
        <td>{showSize(m, sizeOf(m, p.quantums))}</td>
        <td>{showPrice(m, finePriceOf(m, p.entryPrice))}</td>
        <td class={p.liquidatable ? "down" : undefined}>{p.liquidationPrice === "0" ? "none" : showPrice(m, finePriceOf(m, p.liquidationPrice))}</td>
        <td>{showMoney(quoteOf(m, p.margin))}</td>
        <td class={tone(BigInt(p.unrealisedProfit) >= 0n)}>{showMoney(quoteOf(m, p.unrealisedProfit))} {symbolOf(m.quoteDenom)}</td>
        <td class="pinned"><Action run={() => close(m, p.quantums)}>Close</Action></td>
      </tr>
    );
  });
  return <Table label="Positions" columns={["Market", "Side", "Size", "Entry", "Liquidation", "Margin", "Profit", ""]} empty="No positions." rows={rows} />;
}
