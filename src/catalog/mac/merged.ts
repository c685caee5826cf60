import { orWords } from "../../blocks/bitwise.js";
import { carrySaveRows, cellRow, productRows, rowCounts } from "../../blocks/cell-rows.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus } from "../../circuit/netlist.js";
import { chunks, range } from "../../support/arrays.js";
import { haLee, muxCompressor } from "../cell/ghabeli.js";
import { GHABELI_MAC } from "../citations.js";
import { define } from "../definition.js";
import { choice, integer, named } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { accumulate, macWidth, readOut, readOutAdder, WRAPS } from "./accumulator.js";

const stagesOf = ({ width }: Readonly<Record<string, number>>): number => rowCounts(width).length - 1;

export const merged = define({
  id: "mac/merged",
  title: "Multiply-accumulate unit whose accumulators join the tree at any stage (exact)",
  citation: GHABELI_MAC,
  fidelity: "reproduced",
  note: `The last stage gives the conventional unit. ${WRAPS}`,
  parameters: {
    width: macWidth(2),
    stage: integer("carry-save stages before the accumulators", { min: 0, max: stagesOf, default: stagesOf }),
    merge: choice("rows for each accumulator", ["pair", "single"]),
    adder: readOutAdder,
  },
  build: ({ width, stage, merge, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const rows = range(stage).reduce((rest) => carrySaveRows(net, rest), productRows(net, a, b));
      const registers = chunks(rows, merge === "pair" ? 2 : 1).flatMap((terms) => accumulate(net, terms));
      return readOut(net, registers, adder);
    }),
});

type Compression = (net: Builder, groups: readonly Bus[][]) => Bus[];

const exactRows: Compression = (net, groups) => groups.flatMap((rows) => cellRow(net, muxCompressor, rows));

/** The flags of two groups share a row, so an error is lost where both have one in a column. */
const recoveredRows: Compression = (net, groups) => {
  const outputs = groups.map((rows) => cellRow(net, haLee(true), rows));
  const flags = outputs.map(([, , flag]) => flag);
  return [...outputs.flatMap((rows) => rows.slice(0, 2)), ...chunks(flags, 2).map((pair) => orWords(net, pair))];
};

export const merged42 = define({
  id: "mac/merged42",
  title: "Multiply-accumulate unit with one stage of 4:2 compressors",
  citation: GHABELI_MAC,
  fidelity: "reconstruction",
  note: `comp=exact is exact. For ha-lee the paper does not wire the recovery: here the flags of two groups are ORed into one more row. ${WRAPS}`,
  parameters: {
    width: macWidth(4, 4),
    comp: named("the compressor", { exact: exactRows, "ha-lee": recoveredRows }),
    adder: readOutAdder,
  },
  build: ({ width, comp, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const rows = comp(net, chunks(productRows(net, a, b), 4));
      const registers = chunks(rows, 2).flatMap((terms) => accumulate(net, terms));
      return readOut(net, registers, adder);
    }),
});
