import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";

/** The bits of each position, over words of any lengths. */
function positions(words: readonly Bus[]): Wire[][] {
  const width = Math.max(0, ...words.map(({ length }) => length));
  return range(width).map((bit) => words.filter(({ length }) => bit < length).map((word) => word[bit]));
}

/** Bit by bit, the OR of unsigned words. */
export function orWords(net: Builder, words: readonly Bus[]): Bus {
  return positions(words).map((bits) => net.or(...bits));
}

/** Bit by bit, the parity of unsigned words. */
export function xorWords(net: Builder, words: readonly Bus[]): Bus {
  return positions(words).map((bits) => net.xor(...bits));
}

/** The word if `enable`, else zero. */
export function enableWord(net: Builder, enable: Wire, word: Bus): Bus {
  return word.map((wire) => net.and(enable, wire));
}

/** The one's complement of the word if `invert`, else the word. */
export function invertIf(net: Builder, invert: Wire, word: Bus): Bus {
  return word.map((wire) => net.xor(invert, wire));
}

/** The word whose select is 1, or zero if none is. At most one select may be 1. */
export function selectWord(net: Builder, selects: Bus, words: readonly Bus[]): Bus {
  const enabled = words.map((word, index) => enableWord(net, selects[index], word));
  return orWords(net, enabled);
}
