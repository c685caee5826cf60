// Inputs that a sample would miss, but on which a circuit may go badly wrong. They have no weight in any mean.
import { Builder } from "../circuit/builder.js";
import type { Circuit } from "../circuit/circuit.js";
import { compact, type Wire } from "../circuit/netlist.js";
import { inputBits, operandsOf, type NetlistComparison } from "../engine/comparison/comparison.js";
import { buildMiter } from "../engine/comparison/miter.js";
import { canOccur, coversEveryInput, marginalBounds, type Distribution } from "../engine/inputs/distribution.js";
import { BLOCK_INPUTS } from "../engine/programs/program.js";
import { mutator } from "../engine/weighted/search.js";
import { range } from "../support/arrays.js";
import type { Random } from "../support/random.js";
import { bitAt, magnitudesOf, planesOn, toleranceFor, type Tolerance } from "./reference.js";

/** The number of the input that has these operands. */
export function inputNumber({ operands }: NetlistComparison, values: readonly bigint[]): bigint {
  return operands.reduceRight(
    (input, { width }, index) => (input << BigInt(width)) | BigInt.asUintN(width, values[index]),
    0n,
  );
}

/** A word that is mostly ones, or mostly zeros, or fair; at times it is short. */
function lopsided(width: number, random: Random): bigint {
  let word = random.bits(width);
  for (let thinning = random.below(4); thinning > 0; thinning--) word &= random.bits(width);
  if (random.below(4) === 0) word >>= BigInt(random.below(width));
  return BigInt.asUintN(width, random.below(3) > 0 ? ~word : word);
}

/** Operands with long runs, and pairs whose sum or product has one, which sends a carry a long way. */
export function cornerInputs(
  comparison: NetlistComparison,
  distribution: Distribution,
  count: number,
  random: Random,
): bigint[] {
  const { operands, design } = comparison;
  const draw = (): bigint[] => {
    const { marginals } = distribution.parts[random.below(distribution.parts.length)];
    const values = operands.map(({ width }) => lopsided(width, random));
    if (operands.length > 1 && random.below(2) === 0) {
      const { width } = operands[0];
      const round =
        BigInt(1 + random.below(16)) << BigInt(Math.max(0, width + operands[1].width - 4 - random.below(4)));
      values[1] =
        design.operation?.kind === "mul"
          ? round / (values[0] || 1n) + BigInt(random.below(3))
          : lopsided(width, random) ^ values[0];
    }
    return operandsOf(operands, inputNumber(comparison, values)).map((value, index) => {
      const { min, max } = marginalBounds(marginals[index], operands[index]);
      return value >= min && value <= max
        ? value
        : min + (BigInt.asUintN(operands[index].width, value) % (max - min + 1n));
    });
  };
  const rows = range(count).map(draw);
  return rows.filter((row) => canOccur(distribution, row)).map((row) => inputNumber(comparison, row));
}

/** Inputs in which one of `zeroOperands` is 0: all of them if a block holds them. */
export function zeroInputs(comparison: NetlistComparison, zeroOperands: readonly number[], random: Random): bigint[] {
  const { operands } = comparison;
  return zeroOperands.flatMap((zero) => {
    const otherBits = inputBits(comparison) - operands[zero].width;
    const others = operands.toSpliced(zero, 1).map(({ width }) => ({ width, signed: false }));
    const rows =
      2 ** otherBits <= BLOCK_INPUTS
        ? range(2 ** otherBits).map((number) => operandsOf(others, BigInt(number)))
        : range(BLOCK_INPUTS).map(() => others.map(({ width }) => lopsided(width, random)));
    return rows.map((row) => inputNumber(comparison, row.toSpliced(zero, 0, 0n)));
  });
}

export interface Hunt {
  readonly comparison: NetlistComparison;
  readonly distribution: Distribution;
  readonly tolerance: Tolerance;
}

/**
 * Climbs from each of many inputs toward the circuit's worst errors. The inputs that it ends on are those that the next
 * moves would push past the bound first. `isBreached` says that one is past it already.
 */
export function hunt(
  circuit: Circuit,
  { comparison, distribution, tolerance }: Hunt,
  starts: readonly bigint[],
  generations: number,
  random: Random,
): { inputs: bigint[]; isBreached: boolean } {
  const net = new Builder();
  const bits = inputBits(comparison);
  const { error, exact, counted } = buildMiter(net, { ...comparison, design: circuit }, net.input(bits));
  const { netlist, moved } = compact(net.netlist, [...error.wires, ...exact.wires, counted]);
  const strainsOf = (inputs: readonly bigint[]): number[] => {
    const planes = planesOn(netlist, bits, inputs);
    const planeOf = (wire: Wire): Int32Array => planes(moved[wire]);
    const [errors, sizes, isCounted] = [magnitudesOf(error, planeOf), magnitudesOf(exact, planeOf), planeOf(counted)];
    return inputs.map(
      (_, index) => (bitAt(isCounted, index) * errors[index]) / (toleranceFor(sizes[index], tolerance) + 0.5),
    );
  };

  const mutate = mutator(comparison, random);
  const isWhole = coversEveryInput(distribution);
  const inputs = [...starts];
  const strains = strainsOf(inputs);
  for (let generation = 0; generation < generations; generation++) {
    const trials = inputs.map(mutate);
    strainsOf(trials).forEach((strain, index) => {
      if (
        strain < strains[index] ||
        !(isWhole || canOccur(distribution, operandsOf(comparison.operands, trials[index])))
      )
        return;
      [inputs[index], strains[index]] = [trials[index], strain];
    });
  }
  const order = range(inputs.length).sort((x, y) => strains[y] - strains[x]);
  return { inputs: [...new Set(order.map((index) => inputs[index]))], isBreached: strains[order[0]] >= 1 };
}
