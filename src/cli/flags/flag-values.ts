import { InvalidArgumentError } from "commander";

/** A whole number, also as 1e6, 1_000_000 or 2^20. Its range is checked where it is used. */
export function integerFlag(text: string): number {
  const power = /^(\d+)\^(\d+)$/.exec(text);
  const value = power ? Number(power[1]) ** Number(power[2]) : numberOf(text);
  if (!Number.isInteger(value)) throw new InvalidArgumentError("It must be a whole number.");
  return value;
}

export function numberFlag(text: string): number {
  const value = numberOf(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

/** A fraction, as 0.01 or 1%. */
export function shareFlag(text: string): number {
  const isPercent = text.trim().endsWith("%");
  // Rounding keeps 0.7% equal to 0.007, which the division alone would not.
  const value = isPercent ? Number((numberOf(text.trim().slice(0, -1)) / 100).toPrecision(15)) : numberOf(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError("It must be a number, such as 0.01 or 1%.");
  return value;
}

export function listFlag<T>(item: (text: string) => T): (text: string) => T[] {
  return (text) => text.split(",").map(item);
}

function numberOf(text: string): number {
  return text.trim() === "" ? NaN : Number(text.replaceAll("_", ""));
}
