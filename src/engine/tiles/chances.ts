// A distribution as the tiles take it: a table of weights for each operand that is not uniform.
import { chanceOfBits } from "../inputs/cubes.js";
import type { WordShape } from "../comparison/comparison.js";
import { operandsOf } from "../comparison/comparison.js";
import { supportSize, type Distribution, type Marginal } from "../inputs/distribution.js";
import { rampOf } from "./exact-line.js";

/** A table has an entry for each bit pattern of its operand. */
const MAX_TABLE_BITS = 20;

/** Independent operands. An input's weight is `share` times an entry of each table that there is. */
export interface Chances {
  readonly share: number;
  readonly tables: readonly (Float64Array | undefined)[];
}

export const EQUAL_CHANCES: Chances = { share: 1, tables: [] };

/** For each part of a distribution, or nothing if an operand is too wide. Unless `isWeighted`, all weights are 0 or 1. */
export function chancesOf({ operands, parts }: Distribution, isWeighted: boolean): Chances[] | undefined {
  const isUniform = (marginal: Marginal, operand: number): boolean =>
    "ones" in marginal
      ? marginal.ones.every((one) => one === 0.5)
      : marginal.spans.length === 1 &&
        supportSize({ operands, parts: [{ share: 1, marginals: [marginal] }] }) ===
          1n << BigInt(operands[operand].width);
  const isTooWide = (marginal: Marginal, operand: number): boolean =>
    operands[operand].width > MAX_TABLE_BITS && !isUniform(marginal, operand);
  if (parts.some(({ marginals }) => marginals.some(isTooWide))) return undefined;

  const known = new Map<Marginal, Float64Array>();
  return parts.map(({ share, marginals }) => {
    const tables = marginals.map((marginal, operand) => {
      if (isUniform(marginal, operand)) return undefined;
      if (!known.has(marginal)) known.set(marginal, tableOf(marginal, operands[operand], isWeighted));
      return known.get(marginal);
    });
    const uniformBits = operands.reduce((bits, { width }, operand) => bits + (tables[operand] ? 0 : width), 0);
    return { share: isWeighted ? share / 2 ** uniformBits : 1, tables };
  });
}

function tableOf(marginal: Marginal, { width }: WordShape, isWeighted: boolean): Float64Array {
  const table = new Float64Array(2 ** width);
  if ("ones" in marginal) {
    const lowBits = width >> 1;
    const lows = table
      .subarray(0, 2 ** lowBits)
      .map((_, low) => chanceOfBits(marginal.ones.slice(0, lowBits), BigInt(low)));
    for (let high = 0; high < table.length; high += lows.length) {
      const chance = chanceOfBits(marginal.ones, BigInt(high), lowBits);
      lows.forEach((low, index) => (table[high + index] = isWeighted ? chance * low : Math.sign(chance * low)));
    }
    return table;
  }
  for (const { min, max, share } of marginal.spans) {
    const [first, last] = [Number(min), Number(max)];
    const weight = isWeighted ? share / (last - first + 1) : 1;
    for (let value = first; value <= last; value++) table[value & (table.length - 1)] = weight;
  }
  return table;
}

/**
 * The product of the entries of some tables, for each input that `bits` count through from `origin`; or nothing if none
 * of `owners` has a table.
 */
export function weightsAlong(
  { tables }: Chances,
  operands: readonly WordShape[],
  owners: (operand: number) => boolean,
  origin: bigint,
  bits: readonly number[],
): Float64Array | undefined {
  const patterns = operandsOf(operands, origin).map((value, operand) =>
    Number(BigInt.asUintN(operands[operand].width, value)),
  );
  let weights: Float64Array | undefined;
  let firstBit = 0;
  operands.forEach(({ width }, operand) => {
    const [table, start] = [tables[operand], firstBit];
    firstBit += width;
    if (!table || !owners(operand)) return;
    const toggles = rampOf(bits.map((bit) => (bit >= start && bit < start + width ? 2 ** (bit - start) : 0)));
    const products = (weights ??= new Float64Array(toggles.length).fill(1));
    const pattern = patterns[operand];
    for (let index = 0; index < toggles.length; index++) products[index] *= table[pattern ^ toggles[index]];
  });
  return weights;
}
