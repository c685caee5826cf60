import { orWords } from "../../blocks/bitwise.js";
import { muxBus } from "../../blocks/bus.js";
import { carrySaveRows, cellRow, productRows } from "../../blocks/cell-rows.js";
import { halfAdder } from "../../blocks/cell.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { chunks, zip } from "../../support/arrays.js";
import { muxCompressor } from "../cell/ghabeli.js";
import { GHABELI_MAC } from "../citations.js";
import { define } from "../definition.js";
import { named } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { speculationPorts } from "../speculation-ports.js";
import { Accumulator, macWidth, readOut, readOutAdder, WRAPS } from "./accumulator.js";

/** Two ways to bring some rows down to the terms of one accumulator. */
interface Paths {
  readonly isSlow: Wire;
  readonly fast: readonly Bus[];
  readonly slow: readonly Bus[];
}

interface Type {
  /** The start of the spec of the same unit with one path. */
  readonly baseline: string;
  /** Rows in a block; by default, all. */
  readonly size?: number;
  /** The paths meet before the accumulator's adders, rather than after their own. */
  readonly sharesAdders?: boolean;
  /** `bits` are those of b that select the rows. */
  readonly paths: (net: Builder, rows: readonly Bus[], bits: Bus) => Paths;
}

const toTwoRows = (net: Builder, rows: readonly Bus[]): readonly Bus[] =>
  rows.length > 2 ? toTwoRows(net, carrySaveRows(net, rows)) : rows;

/** An OR adds rows of which at most one is selected. */
const oneSelected: Type["paths"] = (net, rows, [x, y, z = net.zero]) => ({
  isSlow: net.majority(x, y, z),
  fast: [orWords(net, rows)],
  slow: toTwoRows(net, rows),
});

const lowerHalf: Type["paths"] = (net, rows, bits) => ({
  isSlow: net.or(...bits.slice(bits.length / 2)),
  fast: toTwoRows(net, rows.slice(0, rows.length / 2)),
  slow: toTwoRows(net, rows),
});

const lowerPair: Type["paths"] = (net, rows, bits) => ({
  isSlow: net.or(bits[2], bits[3]),
  fast: cellRow(net, halfAdder, rows.slice(0, 2)),
  slow: cellRow(net, muxCompressor, rows),
});

const TYPES: Record<string, Type> = {
  "1a": { baseline: "mac/merged:stage=0,", size: 2, paths: oneSelected },
  "1b": { baseline: "mac/merged:stage=1,", size: 3, paths: oneSelected },
  "2a": { baseline: "mac/merged:", paths: lowerHalf },
  "2b": { baseline: "mac/merged:", paths: lowerHalf, sharesAdders: true },
  "3": { baseline: "mac/merged42:comp=exact,", size: 4, paths: lowerPair, sharesAdders: true },
};

function accumulateEither(net: Builder, { isSlow, fast, slow }: Paths, sharesAdders = false): readonly Bus[] {
  const accumulator = new Accumulator(net, slow);
  const choose = (ifSlow: readonly Bus[], ifFast: readonly Bus[]): Bus[] =>
    zip(ifSlow, ifFast).map((rows) => muxBus(net, isSlow, ...rows));
  accumulator.load(
    sharesAdders ? accumulator.plus(choose(slow, fast)) : choose(accumulator.plus(slow), accumulator.plus(fast)),
  );
  return accumulator.rows;
}

export const speculative = define({
  id: "mac/vls",
  title: "Variable-latency multiply-accumulate unit that skips rows of zeros (exact)",
  citation: GHABELI_MAC,
  fidelity: "reproduced",
  note: `Which rows form a block is a reading: in type 3 the upper two of four must be zero, and in type 1b the rows left over have one path. The speculated output is the fast paths' value of this cycle's product. ${WRAPS}`,
  parameters: {
    width: macWidth(4, 4),
    type: named(
      "fast when at most one row of each two (1a) or three (1b) is selected, when the upper half of b is 0 (2a, 2b), or the upper two bits of each four (3)",
      TYPES,
      "2b",
    ),
    adder: readOutAdder,
  },
  baseline: ({ width, type, adder }) => `${TYPES[type].baseline}width=${width},adder=${adder}`,
  build: ({ width, type: { size = width, paths, sharesAdders }, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const blocks = zip(chunks(productRows(net, a, b), size), chunks(b, size)).map(([rows, bits]) =>
        rows.length === size ? paths(net, rows, bits) : { isSlow: net.zero, fast: rows, slow: rows },
      );
      const registers = blocks.flatMap((block) => accumulateEither(net, block, sharesAdders));
      const fastRows = blocks.flatMap(({ fast }) => fast);
      return speculationPorts({
        result: readOut(net, registers, adder),
        speculated: readOut(net, fastRows, adder),
        slow: net.or(...blocks.map(({ isSlow }) => isSlow)),
        isProbe: true,
      });
    }),
});
