import { invertIf, selectWord } from "../../blocks/bitwise.js";
import { resize, shiftUp } from "../../blocks/bus.js";
import { sumWords } from "../../blocks/exact-sums.js";
import { encodeOneHot, leadingOne } from "../../blocks/leading-one.js";
import { shiftRight } from "../../blocks/shifters.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { surveyed } from "../citations.js";
import { define } from "../definition.js";
import { choice } from "../parameters.js";
import { divider } from "../shapes.js";
import { out, width } from "./parameters.js";

/** For each group of divisors, its reciprocal in units of 2^−`scale`, as a sum of signed powers of two. */
// prettier-ignore
const LEVELS = {
  1: { scale: 3, reciprocals: [[4, 1]] },
  2: { scale: 4, reciprocals: [[8, 4], [8, 1]] },
  3: { scale: 5, reciprocals: [[32, -4], [16, 8], [16, 4], [16, 1]] },
  4: {
    scale: 7,
    reciprocals: [[128, -8], [128, -16, -4], [64, 32, 1], [64, 16, 8], [64, 16, 2], [64, 8, 4], [64, 4, 2], [64, 2]],
  },
};

/** A wire for each value of the `count` bits under the leading one. A divisor too short for them is in group 0. */
function divisorGroups(net: Builder, b: Bus, lead: Bus, count: number): Bus {
  const fields = range(count, b.length).map((top) => b.slice(top - count, top));
  const index = resize(selectWord(net, lead.slice(count), fields), count);
  return range(2 ** count).map((group) =>
    net.and(...index.map((wire, bit) => ((group >> bit) & 1 ? wire : net.not(wire)))),
  );
}

/** The word times its group's constant: each term is one selected shift, inverted and incremented if negative. */
function timesConstant(net: Builder, word: Bus, groups: Bus, constants: readonly number[][], size: number): Bus {
  const rows = range(Math.max(...constants.map(({ length }) => length))).flatMap((place) => {
    const terms = constants.map((powers) => powers[place] ?? 0);
    const where = (holds: (term: number) => boolean): Wire =>
      terms.every(holds) ? net.one : net.or(...groups.filter((_, group) => holds(terms[group])));
    const powers = [...new Set(terms.map(Math.abs))].filter((power) => power > 0);
    const selects = powers.map((power) => where((term) => Math.abs(term) === power));
    const shifted = powers.map((power) => shiftUp(word, Math.log2(power)));
    const negative = where((term) => term < 0);
    return [invertIf(net, negative, resize(selectWord(net, selects, shifted), size)), [negative]];
  });
  return sumWords(net, rows, size);
}

export const seerad = define({
  id: "div/seerad",
  title: "Rounding-based divider from shifts and additions",
  citation: surveyed(
    'R. Zendegani, M. Kamal, A. Fayyazi, A. Afzali-Kusha, S. Safari and M. Pedram, "SEERAD: A High Speed yet Energy-Efficient Rounding-Based Approximate Divider", DATE 2016',
  ),
  fidelity: "reproduced",
  note: "The survey's figures are for out=fixed. Nothing saturates, so the result has as many integer bits as the dividend.",
  parameters: { width, level: choice("the accuracy level: divisors fall in 1, 2, 4 or 8 groups", [1, 2, 3, 4]), out },
  build({ width, level, out }) {
    const { scale, reciprocals } = LEVELS[level];
    const allFraction = scale + width / 2 - 1;
    const fraction = out === "fixed" ? allFraction : 0;
    return divider(
      width,
      (net, a, b) => {
        const lead = leadingOne(net, b);
        const product = timesConstant(net, a, divisorGroups(net, b, lead, level - 1), reciprocals, width + scale);
        return shiftRight(net, shiftUp(product, b.length - 1), encodeOneHot(net, lead)).slice(allFraction - fraction);
      },
      fraction,
    );
  },
});
