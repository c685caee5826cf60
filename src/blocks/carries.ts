import type { Builder } from "../circuit/builder.js";
import type { Bus, Wire } from "../circuit/netlist.js";
import { chunks, range } from "../support/arrays.js";

/** What a run of bit positions does to a carry: makes one, or passes on the one that comes in. */
export interface Span {
  readonly generate: Wire;
  readonly propagate: Wire;
}

/** Given a span per position, the carry into each position and then the carry out of the last. */
export type CarryNetwork = (net: Builder, spans: readonly Span[], carryIn: Wire) => Bus;

/** The positions that one look-ahead unit covers. */
export const LOOKAHEAD_GROUP = 4;

/** The span of each bit position of a + b. */
export function bitSpans(net: Builder, a: Bus, b: Bus): Span[] {
  return range(Math.max(a.length, b.length)).map((bit) => {
    const { sum, carry } = net.halfAdder(a[bit] ?? net.zero, b[bit] ?? net.zero);
    return { generate: carry, propagate: sum };
  });
}

/** Neighbouring spans, lowest first, as one: a sum of products. */
function joinFlat(net: Builder, spans: readonly Span[]): Span {
  const propagates = spans.map(({ propagate }) => propagate);
  const terms = spans.map(({ generate }, index) => net.and(generate, ...propagates.slice(index + 1)));
  return { generate: net.or(...terms), propagate: net.and(...propagates) };
}

/** Neighbouring spans, lowest first, as one: a tree of look-ahead units. */
export function joinSpans(net: Builder, spans: readonly Span[]): Span {
  if (spans.length <= LOOKAHEAD_GROUP) return joinFlat(net, spans);
  const groups = chunks(spans, LOOKAHEAD_GROUP).map((group) => joinFlat(net, group));
  return joinSpans(net, groups);
}

/** The carry that leaves `spans`. */
export function carryOut(net: Builder, spans: readonly Span[], carryIn: Wire = net.zero): Wire {
  const { generate, propagate } = joinSpans(net, spans);
  return net.or(generate, net.and(propagate, carryIn));
}

/** Look-ahead units of four, under further units of four until one covers the word. */
export const lookaheadCarries: CarryNetwork = (net, spans, carryIn) => {
  if (spans.length <= LOOKAHEAD_GROUP)
    return range(spans.length + 1).map((end) => carryOut(net, spans.slice(0, end), carryIn));
  const groups = chunks(spans, LOOKAHEAD_GROUP);
  const groupSpans = groups.map((group) => joinSpans(net, group));
  const groupCarries = lookaheadCarries(net, groupSpans, carryIn);
  const inner = groups.flatMap((group, index) => lookaheadCarries(net, group, groupCarries[index]).slice(0, -1));
  return [...inner, groupCarries[groups.length]];
};

/** For each position, the span from position 0 up to it. */
type PrefixTree = (net: Builder, spans: readonly Span[]) => readonly Span[];

const brentKungTree: PrefixTree = (net, spans) => {
  if (spans.length <= 1) return spans;
  const pairs = range(spans.length >> 1).map((pair) => joinFlat(net, spans.slice(2 * pair, 2 * pair + 2)));
  const pairPrefixes = brentKungTree(net, pairs);
  return spans.map((span, bit) => {
    if (bit % 2 === 1) return pairPrefixes[bit >> 1];
    return bit === 0 ? span : joinFlat(net, [pairPrefixes[bit / 2 - 1], span]);
  });
};

const koggeStoneTree: PrefixTree = (net, spans) => {
  let level = spans;
  for (let reach = 1; reach < spans.length; reach *= 2)
    level = level.map((span, bit, below) => (bit < reach ? span : joinFlat(net, [below[bit - reach], span])));
  return level;
};

/** The carry-in is folded into position 0, so that each prefix's generate is a carry. */
function prefixCarries(tree: PrefixTree): CarryNetwork {
  return (net, spans, carryIn) => {
    const folded = spans.map((span, bit) => (bit === 0 ? { ...span, generate: carryOut(net, [span], carryIn) } : span));
    return [carryIn, ...tree(net, folded).map(({ generate }) => generate)];
  };
}

export const brentKungCarries: CarryNetwork = /* @__PURE__ */ prefixCarries(brentKungTree);
export const koggeStoneCarries: CarryNetwork = /* @__PURE__ */ prefixCarries(koggeStoneTree);

/** The sum bits that go with `carries`, and the last carry on top. */
export function sumBits(net: Builder, spans: readonly Span[], carries: Bus): Bus {
  return [...spans.map(({ propagate }, bit) => net.xor(propagate, carries[bit])), carries[spans.length]];
}
