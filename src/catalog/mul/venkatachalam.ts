import { orCell, type Cell } from "../../blocks/cell.js";
import { dadda, daddaTargets, placeAdders, stageTargets } from "../../blocks/column-reductions.js";
import type { Column, Slots } from "../../blocks/column.js";
import { andProducts } from "../../blocks/partial-products.js";
import { chunks, range } from "../../support/arrays.js";
import { venkatachalam2, venkatachalam3, venkatachalam4 } from "../cell/venkatachalam.js";
import { VENKATACHALAM } from "../citations.js";
import { define } from "../definition.js";
import { choice } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

/** x + y = (x OR y) + (x AND y), of which the second is rarely 1. */
const propagateGenerate: Cell = {
  name: "propagate-generate",
  pins: ["x", "y"],
  outputs: { propagate: 1, generate: 1 },
  equations: (net, [x, y]) => ({ propagate: net.or(x, y), generate: net.and(x, y) }),
};

/** Pairs a_i·b_j with a_j·b_i, outermost first. A tall column has its pairs altered and their generates ORed in fours. */
function alterProducts(column: Column): Slots {
  const { bits } = column;
  const pairs = range(bits.length >> 1).map((pair) => [bits[pair], bits[bits.length - 1 - pair]]);
  const diagonal = bits.slice(pairs.length, bits.length - pairs.length);
  if (bits.length <= 3) return [...pairs.flat(), ...diagonal];

  const altered = pairs.map((pair) => column.place(propagateGenerate, pair));
  const generates = altered.map(({ generate }) => generate);
  const merged = chunks(generates, 4).map((group) =>
    group.length > 1 ? column.place(orCell(group.length), group).sum : group[0],
  );
  return [...altered.map(({ propagate }) => propagate), ...diagonal, ...merged];
}

function placeApproximateCells(column: Column, target: number): Slots {
  const excess = Math.max(0, column.height - target);
  if (excess % 3 > 0) column.place(excess % 3 === 1 ? venkatachalam2 : venkatachalam3);
  column.placeMany(Math.floor(excess / 3), venkatachalam4);
  return [...column.sums, ...column.bits, ...column.carries];
}

export const venkatachalam = define({
  id: "mul/venkatachalam",
  title: "Multiplier on altered partial products",
  citation: VENKATACHALAM,
  fidelity: "close",
  note: "The paper shows only the 8-bit tree. Other widths extend its rule; at 16 bits the figures are within 11%.",
  parameters: {
    width: widthFrom(4),
    variant: choice("1: all columns are approximate; 2: the width − 1 low ones", [1, 2]),
    adder: finalAdder("rca"),
  },
  build: ({ width, variant, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const isApproximate = ({ index }: Column): boolean => variant === 1 || index < width - 1;
      let matrix = andProducts(net, a, b).alter((column) =>
        isApproximate(column) ? alterProducts(column) : column.bits,
      );
      const firstTarget = Math.ceil((3 * width) / 8);
      for (const target of [firstTarget, ...stageTargets(firstTarget, (height) => 2 * height)]) {
        const [exactTarget = 2] = daddaTargets(matrix.height);
        matrix = matrix.stage((column) =>
          isApproximate(column) ? placeApproximateCells(column, target) : placeAdders(column, exactTarget),
        );
      }
      return matrix.reduce(dadda).add(adder);
    }),
});
