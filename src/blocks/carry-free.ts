import type { Builder } from "../circuit/builder.js";
import type { Bus } from "../circuit/netlist.js";
import { chunks, zip } from "../support/arrays.js";
import { bitSpans } from "./carries.js";

/** The carry-free adder of Liu, Han and Lombardi: a carry moves one place, and x + y = `sum` + `error`. */
export function carryFreeAdder(net: Builder, x: Bus, y: Bus): { sum: Bus; error: Bus } {
  const spans = bitSpans(net, x, y);
  const propagates = [...spans.map(({ propagate }) => propagate), net.zero];
  const carries = [net.zero, ...spans.map(({ generate }) => generate)];
  const pairs = zip(propagates, carries);
  return { sum: pairs.map((pair) => net.or(...pair)), error: pairs.map((pair) => net.and(...pair)) };
}

/** Carry-free adders on neighbours, level by level; an odd word passes through. `errors` has each level's words. */
export function carryFreeTree(net: Builder, words: readonly Bus[]): { sum: Bus; errors: Bus[][] } {
  if (words.length <= 1) return { sum: words[0] ?? [], errors: [] };
  const level = chunks(words, 2).map(([x, y = []]) => carryFreeAdder(net, x, y));
  const sums = level.map(({ sum }) => sum);
  const { sum, errors } = carryFreeTree(net, sums);
  return { sum, errors: [level.slice(0, words.length >> 1).map(({ error }) => error), ...errors] };
}
