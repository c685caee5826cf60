import { range, sum } from "../../support/arrays.js";

/** One thing that can be picked: how often, and the weight that the pick then carries. */
export interface Choice {
  readonly share: number;
  readonly weight: number;
}

/** Tables for Walker's alias method, laid out for the kernel `pickEntries`. Entries are numbered through all tables. */
export function aliasTables(tables: readonly (readonly Choice[])[]): { spans: Uint32Array; entries: Uint32Array } {
  const spans = new Uint32Array(2 * tables.length);
  const entries = new Uint32Array(4 * sum(tables.map((choices) => choices.length)));
  const weights = new Float64Array(entries.buffer);
  let first = 0;
  tables.forEach((choices, table) => {
    spans.set([first, choices.length], 2 * table);
    const { thresholds, aliases } = pairUp(choices.map(({ share }) => share));
    choices.forEach(({ weight }, slot) => {
      entries[4 * (first + slot)] = Math.min(Math.round(thresholds[slot] * 2 ** 32), 2 ** 32 - 1);
      entries[4 * (first + slot) + 1] = first + aliases[slot];
      weights[2 * (first + slot) + 1] = weight;
    });
    first += choices.length;
  });
  return { spans, entries };
}

/** Tops up each slot that is under the mean from one that is over it. */
function pairUp(shares: readonly number[]): { thresholds: number[]; aliases: number[] } {
  const mean = sum(shares) / shares.length;
  const thresholds = shares.map((share) => share / mean);
  const aliases = range(shares.length);
  const under = aliases.filter((slot) => thresholds[slot] < 1);
  const over = aliases.filter((slot) => thresholds[slot] >= 1);
  while (under.length > 0 && over.length > 0) {
    const [taker, giver] = [under.pop()!, over.pop()!];
    aliases[taker] = giver;
    thresholds[giver] -= 1 - thresholds[taker];
    (thresholds[giver] < 1 ? under : over).push(giver);
  }
  return { thresholds, aliases };
}
