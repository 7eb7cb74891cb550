// Estimates are for reading only, so they use floating point. All figures are in whole tokens.

/** Standing is what backs a trader's position in one derivative market. */
export interface Standing {
  /** Negative for a short. */
  size: number;
  leverage: number;
  isolated: boolean;
  /** The position's margin and profit if it is isolated; else the subaccount's equity less its other positions' maintenance margin. */
  backing: number;
}

/** Returns the mean price of taking a size from levels, best first. What they lack counts at the worst price. */
export function meanPrice(levels: { price: string; size: string }[], size: number, worst: number, buy: boolean): number {
  let [left, value] = [size, 0];
  for (const level of levels) {
    if (buy ? +level.price > worst : +level.price < worst) break;
    const taken = Math.min(left, +level.size);
    [left, value] = [left - taken, value + taken * +level.price];
  }
  return (value + left * worst) / size;
}

/** Returns the part of a signed size that grows or opens a position, without its sign. */
export const opening = (held: number, change: number): number =>
  held * change >= 0 ? Math.abs(change) : Math.max(Math.abs(change) - Math.abs(held), 0);

/** Returns the mark at which the position could be liquidated after a fill of a signed size, or 0 if no price does that. */
export function liquidationPrice(before: Standing, fill: { change: number; price: number; fee: number }, mark: number, maintenance: number): number {
  const size = before.size + fill.change;
  if (Math.abs(size) <= 1e-12 * Math.abs(fill.change)) return 0;
  let backing = before.backing + fill.change * (mark - fill.price) - fill.fee;
  if (before.isolated) {
    const opened = opening(before.size, fill.change);
    const kept = before.size === 0 ? 0 : (Math.abs(size) - opened) / Math.abs(before.size);
    backing = kept * before.backing + (opened * fill.price) / before.leverage + Math.sign(size) * opened * (mark - fill.price);
  }
  return Math.max((size * mark - backing) / (size - maintenance * Math.abs(size)), 0);
}
