import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";
import { describeValue } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { invertIf, selectWord } from "./bitwise.js";
import { resize, shiftUp } from "./bus.js";
import { BitMatrix } from "./matrix.js";
import { triple } from "./triplers.js";

/** How a Booth multiplier forms its rows. */
export interface BoothOptions {
  /** By default, 4. */
  readonly radix?: 4 | 8;
  /** For radix 8: three times the multiplicand, in two more bits. By default it comes from a ripple-carry adder. */
  readonly tripled?: Bus;
  /** Takes a row's sign from its window's top bit alone, so that a window of all ones gives −0: all ones, plus 1. */
  readonly negativeZero?: boolean;
}

/** One digit of the recoded operand, times the multiplicand: (`bits` + `negative`) · 2^`column`. */
export interface BoothRow {
  readonly column: number;
  /** In two's complement. For a negative digit they are the one's complement of its multiple. */
  readonly bits: Bus;
  /** 1 for a digit below zero. A window of all ones is a plain zero, unless `negativeZero`. */
  readonly negative: Wire;
  readonly nonZero: Wire;
  /** The bits that the digit is read from, lowest first. The lowest is shared with the row before. */
  readonly window: Bus;
}

/** A wire for each magnitude of a digit, from 1 up. */
function magnitudes(net: Builder, [below, low, middle, top]: Bus): Bus {
  const odd = net.xor(below, low);
  const twiceOdd = net.and(net.not(odd), net.xor(low, middle));
  if (top === undefined) return [odd, twiceOdd];
  const large = net.xor(middle, top);
  return [net.and(odd, net.not(large)), twiceOdd, net.and(odd, large), net.and(net.nor(odd, twiceOdd), large)];
}

/** The rows of a · b for two's complement words. It is `b` that is recoded. */
export function boothRows(net: Builder, a: Bus, b: Bus, options: BoothOptions = {}): BoothRow[] {
  const { radix = 4, tripled, negativeZero } = options;
  if (radix !== 4 && radix !== 8)
    throw new InexactError("circuit", `a Booth radix is 4 or 8; got ${describeValue(radix)}`);
  const step = Math.log2(radix);
  const multiples = [a, shiftUp(a, 1), ...(radix === 8 ? [tripled ?? triple(net, a), shiftUp(a, 2)] : [])];
  const aligned = multiples.map((multiple) => resize(multiple, a.length + step - 1, true));
  const digits = Math.ceil(b.length / step);
  const recoded = shiftUp(resize(b, digits * step, true), 1);

  return range(digits).map((digit) => {
    const column = digit * step;
    const window = recoded.slice(column, column + step + 1);
    const selects = magnitudes(net, window);
    const negative = negativeZero ? window[step] : net.and(window[step], net.nand(...window.slice(0, step)));
    const bits = invertIf(net, negative, selectWord(net, selects, aligned));
    return { column, bits, negative, nonZero: net.or(...selects), window };
  });
}

/**
 * Booth rows as a matrix of `width` columns, without the bits below column `cut`. In place of sign extension, each
 * sign is inverted and a constant makes up.
 */
export function boothMatrix(net: Builder, rows: readonly BoothRow[], width: number, cut = 0): BitMatrix {
  const signs = rows.map(({ column, bits }) => Math.max(column + bits.length - 1, cut));
  // With the first sign moved under the second, the constant has no one in the tallest columns.
  signs[0] = signs[1] ?? signs[0];
  const words = rows.map(({ column, bits }, row) => {
    const word = resize(shiftUp(bits, column), signs[row] + 1, true);
    return word.with(-1, net.not(word[signs[row]]));
  });
  return rows
    .reduce(
      (matrix, { column, negative }, row) =>
        matrix.plusRow(shiftUp([negative], column)).plus(-(1n << BigInt(signs[row]))),
      BitMatrix.fromRows(net, words, width),
    )
    .truncate(cut);
}

/** The product of two's complement words, from a half (radix 4) or a third (radix 8) as many rows. */
export function boothProducts(net: Builder, a: Bus, b: Bus, options?: BoothOptions): BitMatrix {
  return boothMatrix(net, boothRows(net, a, b, options), a.length + b.length);
}
