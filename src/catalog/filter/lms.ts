import { lookaheadAdder } from "../../blocks/adders.js";
import { boothMatrix, boothRows } from "../../blocks/booth.js";
import { dadda } from "../../blocks/column-reductions.js";
import { scaleDown } from "../../blocks/distributed-arithmetic.js";
import { BitMatrix } from "../../blocks/matrix.js";
import { subtractWords } from "../../blocks/ripple.js";
import { wallace } from "../../blocks/row-reductions.js";
import { instantiate, type Circuit } from "../../circuit/circuit.js";
import type { Bus } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { surveyed } from "../citations.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { JIANG_FILTER, q, taps, wordWidth } from "./parameters.js";
import { adaptiveFilter, delayLine } from "./shape.js";

export interface LmsShape {
  readonly width: number;
  readonly taps: number;
  readonly q: number;
  /** The cycles by which the update lags. */
  readonly delay?: number;
  readonly prune?: number;
}

/** A radix-8 Booth multiplier without its `prune` low columns. */
export const tapMultiplier = (width: number, prune = 0): Circuit =>
  multiplier({ width, signed: true }, (net, a, b) =>
    boothMatrix(net, boothRows(net, a, b, { radix: 8 }), 2 * width, prune)
      .reduce(wallace)
      .add(lookaheadAdder),
  );

function lmsFilter({ width, taps, q, delay = 0, prune }: LmsShape): Circuit {
  const product = tapMultiplier(width, prune);
  return adaptiveFilter(width, (net, x, d) => {
    /** a · b over 2^`places`, below which lies the bit that rounds it. That bit joins the next sum as a carry. */
    const scaled = (a: Bus, b: Bus, places: number): Bus =>
      scaleDown(instantiate(net, product, [a, b])[0].wires, places - 1, width + 1);
    // One of the delays pipelines the update, and the others follow the error.
    const errorDelay = delay > 1 ? delay - 1 : delay;
    const samples = delayLine(net, x, taps + errorDelay);
    const weights = range(taps).map(() => net.register(width));

    const terms = weights.map(({ value }, tap) => scaled(samples[tap], value, width - 1));
    const rows = terms.flatMap(([half, ...word]) => [word, [half]]);
    const y = BitMatrix.fromRows(net, rows, width).reduce(dadda).add(lookaheadAdder);
    const e = subtractWords(net, d, y, width, lookaheadAdder);
    const error = delayLine(net, e, errorDelay + 1)[errorDelay];
    weights.forEach(({ value, load }, tap) => {
      const step = scaled(samples[tap + errorDelay], error, width - 1 + q);
      const [half, ...word] = delay > 1 ? net.delay(step) : step;
      load(lookaheadAdder(net, value, word, half).slice(0, width));
    });
    return { y, e };
  });
}

const width = wordWidth(4, 20);

export const lms = define({
  id: "filter/lms",
  title: "LMS adaptive filter of radix-8 Booth multipliers (exact)",
  citation: JIANG_FILTER,
  fidelity: "close",
  note: "Products are rounded half up and sums wrap, which the paper leaves open.",
  parameters: { width, taps, q },
  build: (shape) => lmsFilter(shape),
});

export const dlms = define({
  id: "filter/dlms",
  title: "Delayed LMS adaptive filter",
  citation: surveyed("P. K. Meher and S. Y. Park, 2014"),
  fidelity: "reconstruction",
  note: "Neither the delay nor the pattern of pruning is given. This is filter/lms with registers after the error and after the update's products.",
  parameters: {
    width,
    taps,
    q,
    delay: integer("cycles by which the update lags", { min: 1, max: 8, default: 2 }),
    prune: integer("low columns left out of each product", { min: 0, max: ({ width }) => width - 1, default: 0 }),
  },
  build: (shape) => lmsFilter(shape),
});
