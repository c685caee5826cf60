import type { OperandShape } from "../../circuit/circuit.js";
import type { FloatFormat } from "../../circuit/float-format.js";
import { checkList, checkObject, checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { wordBounds, wrap } from "../../support/integers.js";
import { option, phrase, type Phrase } from "../../support/messages.js";
import { parseInteger } from "../../support/parse-integer.js";
import { parseFloatOperand } from "../float-operand.js";
import { checkSource, malformed, printable, quote, type SourceFile } from "../source.js";
import { SAY_WHICH } from "./header.js";
import type { SourceStream } from "./lines.js";
import type { Row, Sheet } from "./table.js";

/** How to read a sheet whose own look leaves it open. */
export interface SheetOptions {
  /** The columns to take, by heading or counted from 1. */
  readonly columns?: readonly (string | number)[];
  /** The base of numbers that have no prefix such as `0x`. */
  readonly radix?: 2 | 10 | 16;
  /** The operands are floating-point numbers, written in decimal or as bit patterns. Their patterns are read. */
  readonly float?: FloatFormat;
  /** Told of each guess. */
  readonly onNote?: (note: string) => void;
}

export interface OperandColumn {
  readonly column: number;
  readonly operand: OperandShape;
}

const PREFIXES = { 2: "0b", 10: "", 16: "0x" };
/** `1.234` or `12,000`: a thousands separator to some, and a decimal mark to others. */
const TWO_WAYS = /^[+\-−]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Reads the cells of a sheet as numbers, in the base and with the decimal mark that its first rows show. */
export class Numbers {
  readonly #radix: 2 | 10 | 16;
  readonly #decimalMark: string | undefined;
  readonly #float: FloatFormat | undefined;
  readonly #onNote: SheetOptions["onNote"];

  constructor(
    readonly sheet: Sheet,
    operands: readonly OperandColumn[],
    { radix, float, onNote }: SheetOptions,
  ) {
    this.#float = float;
    if (sheet.array && (radix ?? 10) !== 10)
      throw new InexactError("option", phrase`${option("radix")} is for text, and ${sheet.name} is a NumPy array`);
    this.#radix = radix ?? (sheet.array ? 10 : findRadix(sheet, operands));
    this.#onNote = onNote;
    if (radix === undefined && this.#radix !== 10)
      onNote?.(`${sheet.name}: the numbers are taken as ${this.#radix === 2 ? "binary" : "hexadecimal"}`);
    this.#decimalMark = sheet.array ? "." : findDecimalMark(sheet, operands);
  }

  /** A reader for one operand. In hexadecimal or binary, a signed one may be given as its bit pattern. */
  operandReader({ column, operand: { name, width, signed = false } }: OperandColumn): (row: Row) => bigint {
    const { min, max } = wordBounds(width, signed);
    const isDecimal = this.#radix === 10;
    // NumPy lacks most floating-point formats, so their bit patterns are kept in unsigned integers.
    const types = this.sheet.array?.types;
    const holdsPatterns = this.#float && (types?.[column] ?? types?.[0]) === `u${width / 8}`;
    if (holdsPatterns)
      this.#onNote?.(`${this.sheet.name}: the integers of ${printable(name)} are taken as bit patterns`);
    else if (this.#float && isDecimal) return (row) => this.#floatPattern(row, row.cells[column] ?? "", name);
    return (row) => {
      const cell = row.cells[column] ?? "";
      let value = isDecimal && /^-?\d+$/.test(cell) ? BigInt(cell) : this.#integer(row, cell, name);
      const isPattern = value > max && value >> BigInt(width) === 0n && (!isDecimal || /^0[xbo]|'[bho]/i.test(cell));
      if (isPattern) value = wrap(value, width, signed);
      if (value >= min && value <= max) return value;
      throw this.fault(row, `${printable(name)} must be from ${min} to ${max}; got ${quote(cell)}`);
    };
  }

  /** A count, a probability or a percentage. */
  weight(row: Row, column: number): number {
    const cell = row.cells[column] ?? "";
    const text = this.#plain(row, cell.replace(/ ?%$/, ""));
    const weight = (text === "" ? NaN : Number(text)) / (cell.endsWith("%") ? 100 : 1);
    if (weight >= 0 && weight < Infinity) return weight;
    throw this.fault(row, `a count must be a number that is not negative; got ${quote(cell)}`);
  }

  /** A sample or a coefficient. */
  real(row: Row, column: number): number {
    const cell = row.cells[column] ?? "";
    const value = cell === "" ? NaN : Number(this.#plain(row, cell).replaceAll("−", "-"));
    if (Number.isFinite(value)) return value;
    throw this.fault(
      row,
      `column ${column + 1} ${cell === "" ? "has no value" : `must be a number; got ${quote(cell)}`}`,
    );
  }

  fault({ line }: Row, problem: string, advice?: readonly Phrase[]): Error {
    return malformed(`${this.sheet.name}:${line}`, problem, { advice });
  }

  #floatPattern(row: Row, cell: string, name: string): bigint {
    const pattern = parseFloatOperand(this.#float!, this.sheet.delimiter === "," ? cell : cell.replace(",", "."));
    if (pattern !== undefined) return BigInt(pattern);
    throw this.fault(row, `${printable(name)} must be a number or a bit pattern in hexadecimal; got ${quote(cell)}`);
  }

  #integer(row: Row, cell: string, name: string): bigint {
    const isBare = this.#radix !== 10 && !/^-?0x|'/i.test(cell) && !(this.#radix === 2 && /^-?0b/i.test(cell));
    const value = parseInteger(isBare ? cell.replace(/^-?/, `$&${PREFIXES[this.#radix]}`) : this.#plain(row, cell));
    if (value !== undefined) return value;
    if (cell === "") throw this.fault(row, `${printable(name)} has no value`);
    const advice = /^[\da-f]+$/i.test(cell)
      ? [phrase`If the file is in hexadecimal, say so with ${option("radix", 16)}`]
      : [];
    throw this.fault(row, `${printable(name)} must be an integer; got ${quote(cell)}`, advice);
  }

  /** The number without thousands separators, and with a point for its decimal mark. */
  #plain(row: Row, cell: string): string {
    if (TWO_WAYS.test(cell) && this.#decimalMark === undefined)
      throw this.fault(
        row,
        `the mark in ${quote(cell)} could be a decimal mark or separate thousands; save the numbers without either`,
      );
    const [, sign, groups, separator, fraction] =
      /^([+\-−]?)([1-9]\d{0,2}([.,'’ ])\d{3}(?:\3\d{3})*)([.,]\d+)?$/.exec(cell) ?? [];
    if (groups && separator !== this.#decimalMark)
      return sign + groups.replace(/\D/g, "") + (fraction ?? "").replace(",", ".");
    return this.#decimalMark === "." ? cell : cell.replace(",", ".");
  }
}

/** Simulators print `%b` and `%h` with no prefix, but with a digit for every bit or four. */
function findRadix(sheet: Sheet, operands: readonly OperandColumn[]): 2 | 10 | 16 {
  const cells = operands.flatMap(({ column, operand: { width } }) =>
    sheet.sample.map(({ line, cells }) => ({ line, width, text: (cells[column] ?? "").replaceAll("_", "") })),
  );
  const isBinary = cells.every(({ text, width }) => /^[01]+$/.test(text) && text.length === width);
  if (isBinary && cells.some(({ width }) => width > 1)) return 2;
  if (!cells.every(({ text }) => /^[\da-f]+$/i.test(text)) || cells.every(({ text }) => /^0b[01]+$/i.test(text)))
    return 10;
  const isPadded = cells.every(({ text, width }) => text.length === Math.ceil(width / 4));
  const lettered = cells.filter(({ text }) => /[a-f]/i.test(text) && !/^\d+e\d+$|^0b[01]+$/i.test(text)).length;
  // One cell with a letter is more likely a slip.
  if (lettered > 0) return lettered > 1 && (isPadded || 4 * lettered >= cells.length) ? 16 : 10;
  const unclear =
    isPadded && cells.some(({ text }) => /^0./.test(text)) && cells.find(({ text }) => /[1-9]./.test(text));
  if (unclear)
    throw malformed(`${sheet.name}:${unclear.line}`, `${quote(unclear.text)} could be decimal or hexadecimal`, {
      advice: [SAY_WHICH],
    });
  return 10;
}

function findDecimalMark(
  { sample, columns, delimiter }: Sheet,
  operands: readonly OperandColumn[],
): string | undefined {
  for (const { cells } of sample) {
    for (const column of columns) {
      const cell = (cells[column] ?? "").replace(/ ?%$/, "");
      const marks = cell.match(/[.,]/g) ?? [];
      if (marks.length === 0) continue;
      const last = marks[marks.length - 1];
      if (marks.length > 1) return marks[0] !== last ? last : last === "." ? "," : ".";
      const width = operands.find((operand) => operand.column === column)?.operand.width ?? Infinity;
      if (!TWO_WAYS.test(cell) || Number(cell.replace(/\D/g, "")) >= 2 ** width) return last;
    }
  }
  // Where commas part the cells, a comma is no decimal mark, so `"1,234"` is clear; `1.234` is then no integer.
  return delimiter === "," ? "." : undefined;
}

/** Checks what `parseTrace` and `parseHistogram` are given. */
export function checkSheet(source: SourceStream, operands: readonly OperandShape[], options: SheetOptions): void {
  const isStream = typeof source?.content === "object" && Symbol.asyncIterator in Object(source.content);
  checkSource((isStream ? { name: source.name, content: "" } : source) as SourceFile);
  checkList("the operands", operands);
  for (const operand of operands) checkObject("an operand", "{ name, width }", operand, "width");
  checkOptionNames(options, ["columns", "radix", "float", "onNote"]);
  checkList("columns", options.columns ?? []);
}
