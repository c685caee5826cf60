import { lookaheadAdder } from "../../blocks/adders.js";
import { invertIf } from "../../blocks/bitwise.js";
import { dadda } from "../../blocks/column-reductions.js";
import {
  cutRows,
  LEAST_MULTIPLICAND_BITS,
  orColumnsAt,
  shorten,
  shortening,
} from "../../blocks/distributed-arithmetic.js";
import { lowerOrWallace } from "../../blocks/lower-or-tree.js";
import { BitMatrix } from "../../blocks/matrix.js";
import { range } from "../../support/arrays.js";
import { define } from "../definition.js";
import { JIANG_FILTER, k, q, taps, wordWidth } from "./parameters.js";
import { adaptiveFilter, delayLine } from "./shape.js";

export const jiangFilter = define({
  id: "filter/jiang-da",
  title: "LMS adaptive filter in approximate distributed arithmetic",
  citation: JIANG_FILTER,
  fidelity: "close",
  note: "The paper's T0, T5, T7 and T9 are k = 0, 5, 7 and 9. Rows are cut at the result's last bit, and each product is compensated by 1.",
  parameters: { width: wordWidth(LEAST_MULTIPLICAND_BITS, 20), taps, q, k },
  build: ({ width, taps, q, k }) =>
    adaptiveFilter(width, (net, x, d) => {
      const shift = shortening(k);
      const samples = delayLine(net, x, taps).map((sample) => shorten(sample, k));
      const weights = range(taps).map(() => net.register(width));

      const rows = weights.map(({ value }, tap) =>
        cutRows(net, samples[tap], shorten(value, k), { places: width - 1 - 2 * shift, width }),
      );
      const trees = rows[0].flatMap((_, digit) => {
        const ofDigit = rows.map((ofTap) => ofTap[digit]);
        return BitMatrix.fromRows(net, ofDigit, width).reduce(lowerOrWallace(orColumnsAt(digit))).rows;
      });
      // With NOT d and one more 1, the trees' rows add up to y − d, whose complement is nearly the error.
      const excess = BitMatrix.fromRows(net, [...trees, invertIf(net, net.one, d)], width)
        .plus(taps + 1)
        .reduce(dadda)
        .add(lookaheadAdder);
      const complement = invertIf(net, net.one, excess);
      const step = shorten(complement.slice(q), 1);

      weights.forEach(({ value, load }, tap) => {
        const terms = cutRows(net, samples[tap], step, { places: width - 1 - shift, width });
        load(
          BitMatrix.fromRows(net, [value, ...terms], width)
            .plus(1)
            .reduce(dadda)
            .add(lookaheadAdder),
        );
      });
      return {
        y: lookaheadAdder(net, excess, d).slice(0, width),
        e: lookaheadAdder(net, complement, [], net.one).slice(0, width),
      };
    }),
});
