import { expect } from "vitest";
import { requestOf } from "../../src/analysis/error/request.ts";
import { buildCircuit } from "../../src/circuit/circuit.ts";
import { bitsOf, portWord, product, sumTerms } from "../../src/engine/comparison/words.ts";
import { hasEqualWeights } from "../../src/engine/inputs/distribution.ts";
import { planSupportSweep } from "../../src/engine/inputs/equal-weights.ts";
import { runShards } from "../../src/engine/jobs.ts";
import { outcomesOf } from "../../src/engine/scoring/scalar-scorer.ts";
import { needsSizes } from "../../src/engine/scoring/tally.ts";
import { planPlainSweep } from "../../src/engine/sweeps/plain.ts";
import { planTiledSweep, planWeightedTiledSweep } from "../../src/engine/sweeps/tiled.ts";
import { planWeightedSweep } from "../../src/engine/weighted/job.ts";
import { varianceOf } from "../../src/engine/weighted/spread.ts";
import { mergeWeighted } from "../../src/engine/weighted/tally.ts";
import { recoverAdders } from "../../src/logic/recover-adders.ts";
import { chunks } from "../../src/support/arrays.ts";
import { Random } from "../../src/support/random.ts";
import { total } from "./sweeps.js";

export const wayOf = ({ cuts }) => (cuts ? "split" : "dense");

/** The bound that docs/architecture.md states for MRED. */
const RELATIVE = 7.2e-7;
const WEIGHTED = 1e-9;

function expectClose(name, actual, expected, tolerance, scale = Math.abs(expected)) {
  expect(Math.abs(actual - expected), `${name}: ${actual} for ${expected}`).toBeLessThanOrEqual(tolerance * scale);
}

function expectWorst(comparison, input, distance) {
  if (distance === 0n) return;
  const [{ actual, exact }] = outcomesOf(comparison, [input]);
  expect(actual > exact ? actual - exact : exact - actual).toBe(distance);
}

function expectSameTally({ comparison, needs }, tiled, plain) {
  const integers = ["count", "overflows", "wrong", "absolute", "signed", "worstDistance", "largestExact"];
  if (needs.squares) integers.push("squared");
  if (needsSizes(needs)) integers.push("nonzero");
  for (const field of [...integers, "bitErrors", "within", "histogram"])
    expect(tiled[field], field).toEqual(plain[field]);
  expectWorst(comparison, tiled.worstInput, plain.worstDistance);
  if (needs.relative) {
    expectClose("Σ relative", tiled.relativeSum, plain.relativeSum, RELATIVE);
    expectClose("worst relative", tiled.worstRelative, plain.worstRelative, 1e-15);
  }
  plain.magnitudes.forEach(({ relativeSum, ...counts }, bits) => {
    expect(tiled.magnitudes[bits], `magnitude ${bits}`).toMatchObject(counts);
    expectClose(`magnitude ${bits}`, tiled.magnitudes[bits].relativeSum, relativeSum, RELATIVE);
  });
}

function expectSameWeighted({ comparison, needs }, tiled, listed) {
  for (const field of ["count", "overflows", "worstDistance"]) expect(tiled[field], field).toBe(listed[field]);
  expectWorst(comparison, tiled.extremes.distance, listed.worstDistance);
  const [ours, theirs] = [tiled.moments, listed.moments];
  for (const name of [
    "wrong",
    "distance",
    ...(needs.squares ? ["square"] : []),
    ...(needs.bitErrors ? ["flips"] : []),
  ]) {
    expectClose(name, ours[name].sum, theirs[name].sum, WEIGHTED);
    expectClose(`weight of ${name}`, ours[name].weight, theirs[name].weight, WEIGHTED);
  }
  expectClose("error", ours.error.sum, theirs.error.sum, WEIGHTED, theirs.distance.sum);
  expect(ours.size.largest).toBe(theirs.size.largest);
  if (needs.squares) expectClose("variance", varianceOf(tiled.spread), varianceOf(listed.spread), WEIGHTED);
  if (needs.relative) {
    expectClose("relative", ours.relative.sum, theirs.relative.sum, RELATIVE);
    expectClose("weight of relative", ours.relative.weight, theirs.relative.weight, WEIGHTED);
    expectClose("worst relative", ours.relative.largest, theirs.relative.largest, 1e-15);
  }
  expect(tiled.histogram.shift).toBe(listed.histogram.shift);
  const listsOf = ({ bitErrors, within, histogram, magnitudes }) => ({
    bitErrors,
    within,
    bins: histogram.weights,
    ...magnitudes,
  });
  for (const [name, list] of Object.entries(listsOf(listed))) {
    const tolerance = name === "relative" ? RELATIVE : WEIGHTED;
    list.forEach((value, index) => expectClose(`${name} ${index}`, listsOf(tiled)[name][index], value, tolerance));
  }
}

async function weightedTotal(job) {
  let sum;
  for await (const tally of runShards(job, { threads: 1 })) sum = mergeWeighted(sum, tally);
  return sum;
}

/**
 * Forces the tiled sweep, and holds it to one that runs all gates of the circuit as given on each input. Returns its
 * tiles, which are none if the forced way does not suit the circuit.
 */
export async function expectSameAsPlain(circuit, options = {}, { part, forced } = {}) {
  const request = requestOf(circuit, options);
  const { comparison, needs, inputs } = request;
  const recovered = { ...comparison, design: recoverAdders(circuit) };
  const distribution = inputs.isUniform ? undefined : inputs.distribution;
  const isWeighted = !hasEqualWeights(inputs.distribution);
  const job = (isWeighted ? planWeightedTiledSweep : planTiledSweep)(recovered, needs, { part, forced, distribution });
  if (!job) return [];

  const scoring = { comparison, needs, distribution, usesKernels: true };
  if (isWeighted)
    expectSameWeighted(request, await weightedTotal(job), await weightedTotal(planWeightedSweep(scoring)));
  else {
    const plain = distribution ? planSupportSweep(scoring) : planPlainSweep(comparison, needs, part);
    expectSameTally(request, await total(job), await total(plain));
  }
  return job.tiles;
}

/** The exact product plus random terms of the given reach into the second operand, modulo the result's width. */
export function perturbedProduct({ seed, widths, signs, spareBits, weightBits, terms, isSplit, usedBits = Infinity }) {
  const random = new Random(seed);
  const inputs = widths.map((width, index) => ({ name: "ab"[index], width, signed: signs[index] }));
  const bits = widths[0] + widths[1] + spareBits;
  return buildCircuit({ inputs, operation: { kind: "mul" } }, (net, a, b) => {
    const [x, y] = [a, b].map((wires, index) => portWord({ wires, signed: signs[index] }));
    const exact = bitsOf(product(net, x, y), bits);
    const pick = (wires) => wires[random.below(Math.min(wires.length, usedBits))];
    const extra = Array.from({ length: terms }, () => {
      const half = b.length >> 1;
      const groups = chunks(random.below(2) ? b.slice(0, half) : b.slice(half), seed % 2 ? half + 1 : 3);
      const part = isSplit ? groups[random.below(groups.length)] : b;
      const wire = net.mux(pick(a), net.and(pick(part), pick(part)), net.nor(pick(a), pick(part)));
      return { wire, weight: BigInt.asIntN(weightBits, random.bits(weightBits)) };
    });
    const word = exact.map((wire, bit) => ({ wire, weight: 1n << BigInt(bit) }));
    return sumTerms(net, [...word, ...extra], 0n, bits);
  });
}
