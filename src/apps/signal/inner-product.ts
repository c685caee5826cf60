import { JIANG_FILTER } from "../../catalog/filter/parameters.js";
import { BLOCK_INPUTS } from "../../engine/programs/program.js";
import { InexactError } from "../../support/errors.js";
import { formatInteger } from "../../support/format.js";
import { Random } from "../../support/random.js";
import { application, type Quality } from "../application.js";
import { bothSides, computeWith } from "../arithmetic/unit.js";
import type { Workbench } from "../arithmetic/workbench.js";
import { fill } from "../grid.js";
import { mean, meanSquare } from "../quality.js";
import { normal } from "../random.js";
import { integer, number, seed } from "../settings.js";
import { saturate } from "./signal.js";

export const innerProduct = application({
  name: "inner-product",
  title: "The error of an inner product of normal vectors",
  citation: JIANG_FILTER,
  roles: ["mac"],
  data: [],
  outputs: [],
  measures: ["deviation", "bias", "within"],
  settings: {
    vectors: integer("pairs of vectors to draw (default: 50,000)", 2, 1e7),
    sigma: number("their standard deviation, as a share of full scale (default: 0.18)", 0, 1),
    tolerance: number("the error, in units of the result's last bit, that counts as small (default: 400)", 0, 2 ** 32),
    seed,
  },
  run(bench, _, { vectors = 50_000, sigma = 0.18, tolerance = 400, seed = 1 }) {
    const { mac } = bench.circuits;
    const { taps, width } = shapeOf(bench);
    const [one, random, compute] = [2 ** (width - 1), new Random(seed), mac && computeWith(mac, bench.kernels)];
    const errors = bothSides((): number[] => []);
    for (let start = 0; start < vectors; start += BLOCK_INPUTS) {
      const count = Math.min(BLOCK_INPUTS, vectors - start);
      const words = Array.from({ length: 2 * taps }, () =>
        fill(count, () => saturate(sigma * one * normal(random), one)),
      );
      const ideal = new Float64Array(count);
      for (let tap = 0; tap < taps; tap++)
        for (let i = 0; i < count; i++) ideal[i] += (words[tap][i] * words[taps + tap][i]) / one;
      const actual = ideal.map(Math.round);
      if (compute) {
        bench.whole("mac").use(count, (operand, index) => words[operand][index]);
        compute(actual, words);
      }
      ideal.forEach((value, i) => {
        if (value < -one || value >= one) return;
        errors.approximate.push(actual[i] - value);
        errors.exact.push(Math.round(value) - value);
      });
    }
    if (errors.exact.length === 0)
      throw new InexactError("option", `with sigma ${sigma}, every inner product is out of range`);
    const score = (values: number[]): Quality => ({
      deviation: Math.sqrt(Math.max(0, meanSquare(values) - mean(values) ** 2)),
      bias: mean(values),
      within: mean(values.map((error) => Number(Math.abs(error) < tolerance))),
    });
    return {
      input: `${formatInteger(errors.exact.length)} pairs of normal vectors whose product lies within ±1`,
      settings: { width, taps, vectors, sigma, tolerance, seed },
      quality: score(errors.approximate),
      exact: score(errors.exact),
    };
  },
});

function shapeOf({ application, circuits: { mac } }: Workbench): { taps: number; width: number } {
  if (!mac) return { taps: 64, width: 16 };
  const [taps, width] = [mac.inputs.length / 2, mac.inputs[0].wires.length];
  const hasWords =
    mac.inputs.every(({ wires, signed }) => signed && wires.length === width) && width >= 4 && width <= 24;
  if (Number.isInteger(taps) && hasWords && !mac.operation && !mac.hardware?.hasMemory) return { taps, width };
  throw new InexactError(
    "option",
    `${application} needs an inner product, with signed weights and then as many samples, all of one width from 4 to 24 bits, such as mac/jiang-da:k=5; ${mac.name} is not one`,
  );
}
