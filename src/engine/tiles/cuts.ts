import { range } from "../../support/arrays.js";
import { BLOCK_BITS } from "../programs/program.js";

/** Neighbouring bits of a column. */
export interface Group {
  readonly firstBit: number;
  readonly bits: number;
}

/** Groups that no wire reaches across, from the lowest. They make up a low side of `lowBits` bits, and the rest. */
export interface Cuts {
  readonly groups: readonly Group[];
  readonly lowBits: number;
}

/** A table fills two vectors at least, and one block at most. */
export const MIN_GROUP_BITS = 2;
export const MAX_SIDE_BITS = BLOCK_BITS;
/** A shorter side has too few entries to gain from a second table. */
const DIVISIBLE_BITS = 6;

/** `supports` has, for each wire, a mask of the column's bits that it depends on. */
export function cutsBetween(supports: readonly number[], columnBits: number): Cuts | undefined {
  const isOpen = (place: number): boolean => supports.every((mask) => mask % 2 ** place === 0 || mask >> place === 0);
  const open = range(columnBits).filter(isOpen);
  // Of two equally even cuts the lower is taken, since only the low side is ever sorted.
  const halve = ({ firstBit, bits }: Group): Group[] | undefined => {
    const longer = (place: number): number => Math.max(place - firstBit, firstBit + bits - place);
    const [place] = open
      .filter((place) => longer(place) <= Math.min(bits - MIN_GROUP_BITS, MAX_SIDE_BITS))
      .sort((x, y) => longer(x) - longer(y));
    if (place === undefined) return undefined;
    return [
      { firstBit, bits: place - firstBit },
      { firstBit: place, bits: firstBit + bits - place },
    ];
  };
  // A column too short for a dense block can always be one table.
  const whole = { firstBit: 0, bits: columnBits };
  const sides = halve(whole) ?? (columnBits >= MIN_GROUP_BITS && columnBits < BLOCK_BITS ? [whole] : undefined);
  const groups = sides?.flatMap((side) => (side.bits >= DIVISIBLE_BITS && halve(side)) || [side]);
  return sides && groups && { groups, lowBits: sides[0].bits };
}
