// The first cut of a sweep's inputs: by the signs of the operands, and down to where a distribution has any weight.
import { range } from "../../../support/arrays.js";
import { extentOf, type NetlistComparison, type Part } from "../../comparison/comparison.js";
import type { Chances } from "../chances.js";
import { addendWeights } from "../form.js";
import type { Task } from "../plan.js";
import { maskOf } from "../tile.js";

/** The inputs that differ from `origin` only in `bits`, which has a list for each operand. */
export interface Region {
  readonly origin: bigint;
  readonly bits: readonly (readonly number[])[];
  /** The part of the distribution that weighs them, and the share of them that it can give. */
  readonly part: number;
  readonly density: number;
}

/** Some values of one operand: those that differ from `pattern` only in the low `freeBits`. */
interface Cube {
  readonly pattern: number;
  readonly freeBits: number;
}

/** In each region, counting up from the origin makes a sum larger, or the magnitude of each operand of anything else. */
export function regionsOf({ form, chances }: Task, within: Part): Region[] {
  return chances.flatMap((some, part) => regionsUnder(form.comparison, some, part, within));
}

function regionsUnder(comparison: NetlistComparison, { tables }: Chances, part: number, within: Part): Region[] {
  const { first, freeBits } = extentOf(comparison, within);
  const weights = addendWeights(comparison);
  let regions: Region[] = [{ origin: 0n, bits: [], part, density: 1 }];
  let firstBit = 0;
  comparison.operands.forEach(({ width, signed }, operand) => {
    const start = firstBit;
    firstBit += width;
    const whole = {
      pattern: Number(BigInt.asUintN(width, first >> BigInt(start))),
      freeBits: Math.max(0, Math.min(width, freeBits - start)),
    };
    const table = tables[operand];
    const isCutBySign = signed && whole.freeBits === width && (!weights || table !== undefined);
    const halves = isCutBySign ? [0, 2 ** (width - 1)].map((pattern) => ({ pattern, freeBits: width - 1 })) : [whole];
    const cubes = halves.flatMap((cube) => (table ? narrowed(cube, table) : [{ ...cube, density: 1 }]));

    regions = regions.flatMap((region) =>
      cubes.map(({ pattern, freeBits, density }) => {
        const bits = range(start, start + freeBits);
        const countsDown = weights ? weights[operand] < 0 : signed && pattern >= 2 ** (width - 1);
        const signBit = signed && freeBits === width ? maskOf(bits.slice(-1)) : 0n;
        const origin = (BigInt(pattern) << BigInt(start)) ^ signBit ^ (countsDown ? maskOf(bits) : 0n);
        return {
          origin: region.origin | origin,
          bits: [...region.bits, bits],
          part,
          density: region.density * density,
        };
      }),
    );
  });
  return regions;
}

/** The smallest cube within one that holds all its values with a weight, if it has any. */
function narrowed({ pattern, freeBits }: Cube, table: Float64Array): (Cube & { density: number })[] {
  let [first, last, count] = [-1, -1, 0];
  for (let value = pattern, end = pattern + 2 ** freeBits; value < end; value++) {
    if (table[value] === 0) continue;
    if (count++ === 0) first = value;
    last = value;
  }
  const bits = 32 - Math.clz32(first ^ last);
  return count === 0 ? [] : [{ pattern: (first >> bits) << bits, freeBits: bits, density: count / 2 ** bits }];
}
