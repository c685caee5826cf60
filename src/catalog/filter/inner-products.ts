import { lookaheadAdder } from "../../blocks/adders.js";
import { resize, shiftUp } from "../../blocks/bus.js";
import { dadda } from "../../blocks/column-reductions.js";
import { cutRows, LEAST_MULTIPLICAND_BITS, shorten, shortening } from "../../blocks/distributed-arithmetic.js";
import { BitMatrix } from "../../blocks/matrix.js";
import type { Builder } from "../../circuit/builder.js";
import { buildCircuit, instantiate, type Circuit } from "../../circuit/circuit.js";
import type { Bus } from "../../circuit/netlist.js";
import { range, zip } from "../../support/arrays.js";
import { bitLength } from "../../support/integers.js";
import { define } from "../definition.js";
import { tapMultiplier } from "./lms.js";
import { JIANG_FILTER, k, taps, wordWidth } from "./parameters.js";

/** Σ w·x over 2^(width − 1), from the operands w0, w1, … and then x0, x1, …. The generator is told the result's width. */
function innerProduct(
  width: number,
  taps: number,
  generate: (net: Builder, pairs: [w: Bus, x: Bus][], size: number) => Bus,
): Circuit {
  const inputs = ["w", "x"].flatMap((vector) =>
    range(taps).map((tap) => ({ name: `${vector}${tap}`, width, signed: true })),
  );
  return buildCircuit({ inputs }, (net, ...words) =>
    generate(net, zip(words, words.slice(taps)), width + bitLength(BigInt(taps))),
  );
}

const sumOf = (net: Builder, rows: readonly Bus[], size: number, constant: number): Bus =>
  BitMatrix.fromRows(net, rows, size).plus(constant).reduce(dadda).add(lookaheadAdder);

export const exactMac = define({
  id: "mac/booth8",
  title: "Inner product of radix-8 Booth multipliers, rounded once (exact)",
  citation: JIANG_FILTER,
  fidelity: "reconstruction",
  note: "The paper gives no circuit for its exact inner product. This one adds whole products in a Dadda tree.",
  parameters: { width: wordWidth(4, 16), taps },
  build({ width, taps }) {
    const product = tapMultiplier(width);
    return innerProduct(width, taps, (net, pairs, size) => {
      const whole = size + width - 1;
      const rows = pairs.map(([w, x]) => resize(instantiate(net, product, [x, w])[0].wires, whole, true));
      return sumOf(net, rows, whole, 2 ** (width - 2)).slice(-size);
    });
  },
});

export const jiangMac = define({
  id: "mac/jiang-da",
  title: "Inner product in approximate distributed arithmetic",
  citation: JIANG_FILTER,
  fidelity: "close",
  note: "A Booth window of all ones gives a row of −1, and each product is compensated by 2.",
  parameters: { width: wordWidth(LEAST_MULTIPLICAND_BITS, 16), taps, k },
  build: ({ width, taps, k }) =>
    innerProduct(width, taps, (net, pairs, size) => {
      const shift = shortening(k);
      const cut = { places: width - shift - 1, width: size - shift, negativeZero: true };
      const rows = pairs.flatMap(([w, x]) => cutRows(net, shorten(x, k), shorten(w, k), cut));
      return shiftUp(sumOf(net, rows, cut.width, 2 * taps), shift);
    }),
});
