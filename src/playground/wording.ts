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

/** A share is a fraction, and is shown as a percentage, with as many digits as it takes to tell it from 100%. */
export function measureText(value: number, unit = ""): string {
  if (unit !== "%") return `${numberText(value)} ${unit}`.trim();
  const text = numberText(100 * value);
  if (text !== "100" || value === 1) return `${text}%`;
  return `${(100 * value).toFixed(Math.min(14, Math.ceil(-Math.log10(100 * Math.abs(1 - value))) + 1))}%`;
}

/** Every digit of a double. Those of a share are moved, since multiplying by 100 would change the last. */
export function allDigits(value: number, unit = ""): string {
  const [digits, exponent] = value.toExponential().split("e");
  return `${unit === "%" ? Number(`${digits}e${Number(exponent) + 2}`) : value}${unit}`.replaceAll("-", "−");
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
