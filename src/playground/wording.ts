const DIGITS = 4;
const grouped = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const significant = new Intl.NumberFormat("en", { maximumSignificantDigits: DIGITS });

export const countText = (count: number | bigint): string => grouped.format(count).replace("-", "−");

/** Four significant digits, or a whole number in full while it is short. */
export function numberText(value: number): string {
  const size = Math.abs(value);
  if (size === Infinity) return value > 0 ? "∞" : "−∞";
  if (size >= 1e7 || (size > 0 && size < 1e-4))
    return value
      .toExponential(DIGITS - 1)
      .replace("+", "")
      .replaceAll("-", "−");
  return size >= 10 ** DIGITS ? countText(value) : significant.format(value).replace("-", "−");
}

/** A share is a fraction, and is shown as a percentage. */
export const measureText = (value: number, unit = ""): string =>
  unit === "%" ? `${numberText(100 * value)}%` : `${numberText(value)} ${unit}`.trim();

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
