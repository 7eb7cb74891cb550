/** Reads a decimal above 0 exactly, as a whole number of 10^-decimals. */
export function parseDecimal(name: string, text: string, decimals: number): bigint {
  const match = /^(\d{0,40})(?:\.(\d{0,40}))?$/.exec(text.trim());
  if (text.trim() === "") throw new Error(`Enter the ${name}.`);
  if (text.includes(",")) throw new Error(`The ${name} has a comma, which is ambiguous: write 1000 or 1.5.`);
  if (!match) throw new Error(`The ${name} must be a number, such as 0.5.`);
  const fraction = (match[2] ?? "").replace(/0+$/, "");
  if (fraction.length > decimals) throw new Error(`The ${name} has more than ${decimals} decimals.`);
  const value = BigInt(match[1] + fraction.padEnd(decimals, "0"));
  if (value === 0n) throw new Error(`The ${name} must be above 0.`);
  return value;
}

/** Writes a whole number of 10^-decimals exactly, with no trailing zeros. */
export function toDecimal(value: bigint | string, decimals: number): string {
  const whole = BigInt(value);
  const digits = (whole < 0n ? -whole : whole).toString().padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  return (whole < 0n ? "-" : "") + `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, "");
}

const formats = new Map<string, Intl.NumberFormat>();

/** Writes a decimal for reading: grouped, and rounded to between least and most places. A string is rounded exactly. */
export function display(value: string | number, least: number, most = least): string {
  const key = `${least},${most}`;
  if (!formats.has(key)) {
    formats.set(key, new Intl.NumberFormat("en-US", { minimumFractionDigits: least, maximumFractionDigits: most, signDisplay: "negative" }));
  }
  return formats.get(key)!.format(value as `${number}` | number);
}

export const placesOf = (decimal: string): number => decimal.split(".")[1]?.length ?? 0;
