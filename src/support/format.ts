/** An integer in full, with its thousands grouped. It avoids `Intl`, which takes milliseconds to load. */
export function formatInteger(value: bigint | number): string {
  return String(BigInt(value)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A number for a table: an exact integer in full, anything else to `digits` significant digits. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  if (size >= 1e12 || (size < 1e-4 && size > 0)) return Number(value.toPrecision(digits)).toExponential();
  if (Number.isInteger(value) || size >= 10 ** (digits - 1)) return formatInteger(Math.round(value));
  return String(Number(value.toPrecision(digits))).replace(/^(-?\d+)/, (whole) =>
    whole.replace(/\B(?=(\d{3})+$)/g, ","),
  );
}

export function formatPercent(share: number, digits = 6): string {
  return `${formatNumber(100 * share, digits)}%`;
}

const UNITS = [
  ["years", 365.25 * 86400],
  ["days", 86400],
  ["h", 3600],
  ["min", 60],
] as const;

/** A rough time, such as "0.3 s" or "12 days". */
export function formatDuration(seconds: number): string {
  const [unit, length] = UNITS.find(([, length]) => seconds >= 2 * length) ?? ["s", 1];
  const amount = seconds / length;
  return amount < 0.01 ? "under 0.01 s" : `${formatNumber(Number(amount.toPrecision(2)))} ${unit}`;
}

/** `bitErrors` as `bit-errors`. */
export const hyphenated = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `word` / 2^`fractionBits` in all its digits. */
export function formatFixedPoint(word: bigint, fractionBits: number): string {
  const digits = String((word < 0n ? -word : word) * 5n ** BigInt(fractionBits)).padStart(fractionBits + 1, "0");
  const point = digits.length - fractionBits;
  return `${word < 0n ? "-" : ""}${digits.slice(0, point)}${`.${digits.slice(point)}`.replace(/\.?0*$/, "")}`;
}
