import { head } from "../chain/stream";
import { keplrWallet } from "../chain/wallets";
import { MarketKind, MarketStatus, type Market } from "../gen/clobchain/exchange/v1/market";
import type { MarketInfo } from "../gen/clobchain/exchange/v1/query";
import { display, toDecimal } from "../model/decimal";
import { isSpot, showPrice, showSize, sizeOf } from "../model/market";
import { wallet } from "../state/account";
import { useFaucet } from "../state/actions";
import { trades } from "../state/feed";
import { linkTo, listed, marks, network, shownId } from "../state/markets";
import { tell } from "../state/notices";
import { Action, Figure, moment } from "./controls";

export function Header() {
  const address = wallet.value?.address;
  return (
    <header>
      <h1>Clobchain</h1>
      <Link />
      {network.value?.hasFaucet && <Action run={useFaucet} disabled={!head.value}>Get test funds</Action>}
      {address ? (
        <Action run={() => navigator.clipboard.writeText(address).then(() => tell(`Copied ${address}.`))}>
          <span title={address}>{address.slice(0, 9)}…{address.slice(-4)}</span>
        </Action>
      ) : (
        network.value && <Action class="primary" run={async () => (wallet.value = await keplrWallet(network.value!))}>Connect wallet</Action>
      )}
    </header>
  );
}

function Link() {
  if (!head.value) return <span class="link down" role="status">No link to the node. Reconnecting…</span>;
  return <span class="link">{network.value?.chainId} · block {display(head.value.height, 0)}</span>;
}

const kindName = (m: Market): string => (isSpot(m) ? "Spot" : m.kind === MarketKind.MARKET_KIND_PERPETUAL ? "Perpetual" : "Future");

function markOf(m: Market): string {
  const mark = marks.value.get(m.ticker);
  return mark && +mark.price > 0 ? showPrice(m, mark.price) + (mark.stale ? " (stale)" : "") : "–";
}

export function MarketList() {
  return (
    <nav aria-label="Markets">
      {listed.value.map(({ market }) => (
        <a key={market!.id} href={linkTo(market!)} aria-current={market!.id === shownId.value}>
          <b>{market!.ticker}</b>
          <small>{kindName(market!)} · {markOf(market!)}</small>
        </a>
      ))}
    </nav>
  );
}

export function MarketFigures({ info }: { info: MarketInfo }) {
  const m = info.market!;
  const last = trades.value.at(-1);
  const percent = (ppm: number) => `${display(ppm / 1e4, 2, 4)}%`;
  return (
    <dl class="figures">
      <Figure label="Last">{last ? showPrice(m, last.price) : "–"}</Figure>
      <Figure label="Oracle">{markOf(m)}</Figure>
      {!isSpot(m) && <Figure label="Open interest">{showSize(m, sizeOf(m, BigInt(info.state!.openInterestQuantums)))}</Figure>}
      {m.kind === MarketKind.MARKET_KIND_PERPETUAL && <Figure label="Next funding">{display(toDecimal(info.nextFundingRate, 16), 4)}%</Figure>}
      {m.expiryTime > 0n && <Figure label="Expires">{moment(m.expiryTime)}</Figure>}
      <Figure label="Maker / taker">{percent(m.makerFeePpm)} / {percent(m.takerFeePpm)}</Figure>
      {!!m.riskTerms?.bandPpm && <Figure label="Price band">±{display(m.riskTerms.bandPpm / 1e4, 0, 4)}%</Figure>}
      {info.closeOutsOnly && <Figure label="Matching"><span class="down">close-outs only</span></Figure>}
      {m.status !== MarketStatus.MARKET_STATUS_ACTIVE && (
        <Figure label="Status"><span class="down">{MarketStatus[m.status].replace("MARKET_STATUS_", "").toLowerCase()}</span></Figure>
      )}
    </dl>
  );
}
