import { orWords } from "../../blocks/bitwise.js";
import { clearLow, resize } from "../../blocks/bus.js";
import { sumWords } from "../../blocks/exact-sums.js";
import { carryFreeTree } from "../../blocks/carry-free.js";
import { andProducts } from "../../blocks/partial-products.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { define, type Definition } from "../definition.js";
import { integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { surveyed } from "../citations.js";
import { widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

/** Makes one word of a group of error words. */
type Merge = (net: Builder, errors: readonly Bus[]) => Bus;

const carryFreeMerge: Merge = (net, errors) => carryFreeTree(net, errors).sum;

const parameters = {
  width: widthFrom(2),
  k: integer("top result bits in which errors are recovered", {
    min: 0,
    max: ({ width }) => 2 * width,
    default: ({ width }) => width,
  }),
  adder: finalAdder("rca"),
};

type Variant = Pick<Definition, "id" | "title" | "fidelity" | "note"> & { merge: Merge; truncated: boolean };

const withErrorRecovery = ({ merge, truncated, ...about }: Variant): Definition =>
  define({
    ...about,
    citation: surveyed(
      'C. Liu, J. Han and F. Lombardi, "A Low-Power, High-Performance Approximate Multiplier with Configurable Partial Error Recovery", DATE 2014',
    ),
    parameters,
    build: ({ width, k, adder }) =>
      multiplier({ width }, (net, a, b) => {
        const products = andProducts(net, a, b).truncate(truncated ? width - 1 : 0);
        const rows = products.rows.map((row) => row.map((wire) => wire ?? net.zero));
        const { sum, errors } = carryFreeTree(net, rows);
        const groups = [errors[0], errors.slice(1).flat()];
        const recovered = groups.map((group) => clearLow(resize(merge(net, group), 2 * width), 2 * width - k));
        return clearLow(sumWords(net, [sum, ...recovered], 2 * width, adder), truncated ? width : 0);
      }),
  });

export const am1 = withErrorRecovery({
  id: "mul/am1",
  title: "Carry-free adder tree, errors recovered by OR gates",
  fidelity: "reproduced",
  note: "The errors of the first level are merged apart from the rest, as the figures at width 16 need.",
  merge: orWords,
  truncated: false,
});

export const am2 = withErrorRecovery({
  id: "mul/am2",
  title: "Carry-free adder tree, errors recovered by carry-free adders",
  fidelity: "close",
  note: "The errors are grouped as in mul/am1. Its NMED is 5% below the published one.",
  merge: carryFreeMerge,
  truncated: false,
});

export const tam1 = withErrorRecovery({
  id: "mul/tam1",
  title: "mul/am1 with its lower half truncated",
  fidelity: "reconstruction",
  note: "The top dropped column is kept for its carries. No reading fits both this and mul/tam2: its NMED is 22% low.",
  merge: orWords,
  truncated: true,
});

export const tam2 = withErrorRecovery({
  id: "mul/tam2",
  title: "mul/am2 with its lower half truncated",
  fidelity: "close",
  note: "The top dropped column is kept for its carries. Its NMED is 2% below the published one.",
  merge: carryFreeMerge,
  truncated: true,
});
