// What the two layouts of a table of results share.
import { bitLength, signedWidth } from "../../support/integers.js";
import type { Row, Sheet } from "../csv/table.js";
import { extremes } from "./table.js";

/** A sheet that has been read to its end. */
export interface Results extends Pick<Sheet, "name" | "header" | "columns"> {
  readonly rows: readonly Row[];
  /** The integers of a column, from the row at `from` on. `title` names it in a message. */
  readonly read: (column: number, title: string, from?: number) => Float64Array;
  /** The integers of the first row. */
  readonly readAcross: (columns: readonly number[]) => Float64Array;
}

/** The narrowest operand that takes some values. */
export interface Axis {
  readonly width: number;
  readonly signed: boolean;
}

export function axisOf(values: Float64Array): Axis {
  const { min, max } = extremes(values);
  const width = min < 0 ? signedWidth({ min: BigInt(min), max: BigInt(max) }) : bitLength(BigInt(max));
  return { width: Math.max(width, 1), signed: min < 0 };
}

/** Where a value is along its axis of a table. */
export const patternOf = (value: number, { width }: Axis): number => (value < 0 ? value + 2 ** width : value);

export const valueAt = (pattern: number, { width, signed }: Axis): number =>
  signed && pattern >= 2 ** (width - 1) ? pattern - 2 ** width : pattern;

/** What a model of two operands is likely to approximate. */
export const EXACT_RESULTS: readonly ((a: number, b: number) => number)[] = [
  (a, b) => a * b,
  (a, b) => a + b,
  (a, b) => a - b,
  (a, b) => (b === 0 ? 0 : Math.trunc(a / b)),
];
