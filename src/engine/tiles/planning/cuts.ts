// Where the bits of a column can be cut apart, so that no term of the form depends on both sides of a cut.
import { range } from "../../../support/arrays.js";
import { BLOCK_BITS } from "../../programs/program.js";
import type { Extent } from "../folded.js";

/** The bits of each group, from the lowest. The first `lowGroups` make up a slice, and the others number the slices. */
export interface Cuts {
  readonly groups: readonly number[];
  readonly lowGroups: number;
  /** Many rows on end have the same highs, so those are sorted in place of the lows. */
  readonly sortsHighs?: boolean;
}

/** The cuts that open up once the bits from `from` to before `to` have left the column, to count rows instead. */
export interface Window extends Cuts {
  readonly from: number;
  readonly to: number;
}

/** A table fills two vectors at least, and one block at most. */
export const MIN_GROUP_BITS = 2;
const MAX_SIDE_BITS = BLOCK_BITS;
/** A shorter side has too few entries to gain from a second table. */
const DIVISIBLE_BITS = 6;

/** For each length of the low side, the narrowest window above it that no term reaches across. */
export function windowsOf(extents: readonly Extent[], columnBits: number): Window[] {
  // The first place that no term which starts below `place` reaches.
  const clearFrom = range(columnBits + 1);
  for (const [first, last] of extents) clearFrom[first + 1] = Math.max(clearFrom[first + 1], last + 1);
  for (const place of range(columnBits)) clearFrom[place + 1] = Math.max(clearFrom[place + 1], clearFrom[place]);

  const groupsOf = (start: number, end: number): number[] => {
    const isOpen = (place: number): boolean => clearFrom[place] === place;
    const longer = (place: number): number => Math.max(place - start, end - place);
    const places = end - start < DIVISIBLE_BITS ? [] : range(start + MIN_GROUP_BITS, end - MIN_GROUP_BITS + 1);
    const place = places.sort((x, y) => longer(x) - longer(y)).find(isOpen);
    return place === undefined ? [end - start] : [place - start, end - place];
  };
  return range(MIN_GROUP_BITS, Math.min(columnBits, MAX_SIDE_BITS) + 1).flatMap((from) => {
    const to = Math.max(clearFrom[from], columnBits - MAX_SIDE_BITS);
    if (from < columnBits && columnBits - to < MIN_GROUP_BITS) return [];
    const low = groupsOf(0, from);
    return [
      { from, to, groups: from < columnBits ? [...low, ...groupsOf(to, columnBits)] : low, lowGroups: low.length },
    ];
  });
}
