// The parts of Jiang's distributed-arithmetic inner product. Words are in two's complement.
import type { Builder } from "../circuit/builder.js";
import { ONE, type Bus } from "../circuit/netlist.js";
import { boothRows } from "./booth.js";
import { resize, shiftUp } from "./bus.js";
import { approximateTriple } from "./triplers.js";

/** The recoding adder is the same at every width. It needs this many bits. */
export const LEAST_MULTIPLICAND_BITS = 10;

export const recodedTriple = (net: Builder, x: Bus): Bus => approximateTriple(net, x, 8, "recover");

/** The places by which `shorten` moves a word down. */
export const shortening = (k: number): number => Math.max(k - 1, 0);

/** A word whose `k` low bits have given way to their mean: a single 1. */
export const shorten = (word: Bus, k: number): Bus => (k === 0 ? word : [ONE, ...word.slice(k)]);

/** A word over 2^`places`, rounded down, in `width` bits. Negative places scale it up. */
export function scaleDown(word: Bus, places: number, width: number): Bus {
  return resize(shiftUp(word, Math.max(-places, 0)), width + Math.max(places, 0), true).slice(-width);
}

/**
 * The radix-8 rows of x · w over 2^`places`, each rounded down to a word of `width` bits. A negative row is a one's
 * complement, and the 1 that would complete it is left out.
 */
export function cutRows(
  net: Builder,
  x: Bus,
  w: Bus,
  { places, width, negativeZero = false }: { places: number; width: number; negativeZero?: boolean },
): Bus[] {
  const rows = boothRows(net, x, w, { radix: 8, tripled: recodedTriple(net, x), negativeZero });
  return rows.map(({ bits, column }) => scaleDown(bits, places - column, width));
}

/** The columns that are ORed in the tree that adds the rows of one digit position. */
export const orColumnsAt = (digit: number): number => (digit < 4 ? 4 : digit < 6 ? 2 : 0);
