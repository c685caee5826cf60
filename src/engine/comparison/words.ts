// Exact arithmetic in gates, for the circuits that the engine builds around a design.
import { resize } from "../../blocks/bus.js";
import { rippleAdder } from "../../blocks/ripple.js";
import type { Builder } from "../../circuit/builder.js";
import { ONE, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { bitLength, signedWidth, wordBounds, type Bounds } from "../../support/integers.js";
import { largestMagnitude, productBounds } from "./comparison.js";

/** A number in wires. It is in two's complement if its bounds allow it to be negative. */
export interface Word {
  readonly wires: Bus;
  readonly bounds: Bounds;
}

/** One wire of a weighted sum. */
export interface Term {
  readonly wire: Wire;
  readonly weight: bigint;
}

export function portWord({ wires, signed }: { wires: Bus; signed: boolean }): Word {
  return { wires, bounds: wordBounds(wires.length, signed) };
}

export function widthOf(bounds: Bounds): number {
  return bounds.min < 0n ? signedWidth(bounds) : bitLength(bounds.max);
}

export function signOf({ wires, bounds }: Word): Wire {
  return bounds.min < 0n ? wires[wires.length - 1] : ZERO;
}

/** The low `width` bits of a word. */
export function bitsOf({ wires, bounds }: Word, width: number): Bus {
  return resize(wires, width, bounds.min < 0n);
}

export function shifted({ wires, bounds }: Word, places: number): Word {
  const by = BigInt(places);
  return {
    wires: [...range(places).map(() => ZERO), ...wires],
    bounds: { min: bounds.min << by, max: bounds.max << by },
  };
}

export function termsOf({ wires, bounds }: Word, factor = 1n): Term[] {
  const sign = bounds.min < 0n ? wires.length - 1 : -1;
  return wires.map((wire, bit) => ({ wire, weight: (bit === sign ? -factor : factor) << BigInt(bit) }));
}

/** `constant` + Σ terms, modulo 2^`width`. */
export function sumTerms(net: Builder, terms: readonly Term[], constant: bigint, width: number): Bus {
  const columns: Wire[][] = range(width + 1).map(() => []);
  for (const { wire, weight } of terms) {
    if (wire === ONE) constant += weight;
    if (wire <= ONE) continue;
    // Signed digits make a run of ones two bits, and −x is NOT x − 1.
    const digits = BigInt.asIntN(width, weight);
    for (let rest = digits, column = 0; rest !== 0n && column < width; column++, rest >>= 1n) {
      for (; BigInt.asUintN(8, rest) === 0n; rest >>= 8n) column += 8;
      if ((rest & 1n) === 0n) continue;
      const isNegative = (rest & 2n) !== 0n;
      columns[column].push(isNegative ? net.not(wire) : wire);
      if (isNegative) constant -= 1n << BigInt(column);
      rest += isNegative ? 1n : 0n;
    }
  }
  return addColumns(net, columns, net.constant(constant, width));
}

/** Adds columns of bits and one more word. A column is a chain of adders, so that few values are live at once. */
function addColumns(net: Builder, columns: Wire[][], last: Bus): Bus {
  return last.map((lastBit, column) => {
    const bits = columns[column].filter((bit) => bit !== ZERO);
    if (lastBit !== ZERO) bits.push(lastBit);
    let sum = bits.pop() ?? ZERO;
    while (bits.length > 0) {
      const cell = net.fullAdder(sum, bits.pop() ?? ZERO, bits.pop() ?? ZERO);
      columns[column + 1].push(cell.carry);
      sum = cell.sum;
    }
    return sum;
  });
}

/** A weighted sum that is known to stay within `bounds`. */
export function sumWord(net: Builder, terms: readonly Term[], constant: bigint, bounds: Bounds): Word {
  return { wires: sumTerms(net, terms, constant, widthOf(bounds)), bounds };
}

export function difference(net: Builder, x: Word, y: Word): Word {
  const bounds = { min: x.bounds.min - y.bounds.max, max: x.bounds.max - y.bounds.min };
  const width = widthOf(bounds);
  const inverted = bitsOf(y, width).map((wire) => net.not(wire));
  return { wires: rippleAdder(net, bitsOf(x, width), inverted, ONE).slice(0, width), bounds };
}

export function productTerms(net: Builder, x: Word, y: Word): Term[] {
  const others = termsOf(y);
  return termsOf(x).flatMap((one) =>
    others.map((other) => ({ wire: net.and(one.wire, other.wire), weight: one.weight * other.weight })),
  );
}

export function product(net: Builder, x: Word, y: Word): Word {
  return sumWord(net, productTerms(net, x, y), 0n, productBounds(x.bounds, y.bounds));
}

function negatedIf(net: Builder, condition: Wire, wires: Bus): Bus {
  const flipped = wires.map((wire) => net.xor(wire, condition));
  return rippleAdder(net, flipped, [], condition).slice(0, wires.length);
}

export function magnitude(net: Builder, word: Word): Bus {
  return negatedIf(net, signOf(word), bitsOf(word, bitLength(largestMagnitude(word.bounds))));
}

/** One step of a restoring division or root: takes `amount` from `rest` if it fits. */
function takeIfFits(net: Builder, rest: Bus, amount: Bus): { rest: Bus; fits: Wire } {
  const width = Math.max(rest.length, amount.length);
  const inverted = resize(amount, width).map((wire) => net.not(wire));
  const reduced = rippleAdder(net, resize(rest, width), inverted, ONE);
  return { rest: rest.map((wire, bit) => net.mux(reduced[width], reduced[bit], wire)), fits: reduced[width] };
}

/** Rounded toward zero, and of no meaning for a zero divisor. */
export function quotient(net: Builder, dividend: Word, divisor: Word, bounds: Bounds): Word {
  const amount = magnitude(net, divisor);
  const digits: Wire[] = [];
  let rest: Bus = [];
  for (const bit of magnitude(net, dividend).toReversed()) {
    const step = takeIfFits(net, [bit, ...rest], amount);
    rest = step.rest.slice(0, amount.length);
    digits.unshift(step.fits);
  }
  const isNegative = net.xor(signOf(dividend), signOf(divisor));
  return { wires: negatedIf(net, isNegative, resize(digits, widthOf(bounds))), bounds };
}

/** Rounded down, and of no meaning for a negative radicand. */
export function root(net: Builder, radicand: Word, bounds: Bounds): Word {
  const digits: Wire[] = [];
  const bits = bitsOf(radicand, 2 * widthOf(bounds));
  let rest: Bus = [];
  for (let low = bits.length - 2; low >= 0; low -= 2) {
    const step = takeIfFits(net, [bits[low], bits[low + 1], ...rest], [ONE, ZERO, ...digits]);
    digits.unshift(step.fits);
    rest = step.rest.slice(0, digits.length + 1);
  }
  return { wires: digits, bounds };
}
