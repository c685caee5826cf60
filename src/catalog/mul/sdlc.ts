import { orCell } from "../../blocks/cell.js";
import { bitsIn } from "../../blocks/column.js";
import type { BitMatrix } from "../../blocks/matrix.js";
import { partialProducts } from "../../blocks/partial-products.js";
import { wallace } from "../../blocks/row-reductions.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { chunks } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { QIQIEH } from "../citations.js";
import { define } from "../definition.js";
import { flag, integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder, signed } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

/** The first and the last column that the paper compensates, by depth. */
const COMPENSATED_COLUMNS: Record<number, readonly [number, number]> = { 2: [5, 10], 3: [4, 11], 4: [4, 12] };

/** Whether an OR of these bits is likely to have lost a one. */
function lossFlag(net: Builder, bits: Bus): Wire {
  const [u0, u1, u2, u3] = bits;
  if (bits.length < 2) return net.zero;
  if (bits.length === 2) return net.and(u0, u1);
  return bits.length === 3 ? net.and(u1, net.or(u0, u2)) : net.or(net.and(u0, u1), net.and(u2, u3));
}

function compress(products: BitMatrix, depth: number, compensate: boolean): BitMatrix {
  const { net } = products;
  const width = products.width / 2;
  return products.alter((column) => {
    const flags: Wire[] = [];
    const clusters = chunks(column.rows, depth).map((rows, cluster): Bus => {
      const bits = bitsIn(rows);
      const lastCompressed = width - 3 + rows.length + cluster * (depth - 1);
      if (bits.length < 2 || column.index > lastCompressed) return bits;
      flags[cluster] = compensate ? lossFlag(net, bits) : net.zero;
      return [column.place(orCell(bits.length), bits).sum];
    });
    const [first, last] = compensate ? COMPENSATED_COLUMNS[depth] : [0, -1];
    if (column.index < first || column.index > last) return clusters.flat();
    if (depth > 2) return [...clusters.flat(), net.or(...bitsIn(flags))];

    // At depth 2 the flags ride in the last cluster's row, where that cluster's own would change nothing.
    const top = clusters.length - 1;
    return [...clusters.slice(0, top).flat(), net.or(...clusters[top], ...bitsIn(flags.slice(0, top)))];
  });
}

export const sdlc = define({
  id: "mul/sdlc",
  title: "Significance-driven logic compression",
  citation: QIQIEH,
  fidelity: "reproduced",
  note: "The signed form is that of Esposito et al. The design is not commutative.",
  parameters: {
    width: widthFrom(2, 1, 8),
    depth: integer("rows in a cluster", { min: 2, max: ({ width }) => width, default: 2 }),
    ecm: flag("error compensation; only unsigned, at width 8 and depth 2 to 4"),
    signed,
    adder: finalAdder("rca"),
  },
  build({ width, depth, ecm, signed, adder }) {
    if (ecm && (width !== 8 || depth > 4 || signed)) {
      const given = `width=${width}, depth=${depth}, signed=${Number(signed)}`;
      throw new InexactError("spec", `mul/sdlc: ecm=1 needs width=8, a depth of 2 to 4 and signed=0; got ${given}`);
    }
    return multiplier({ width, signed }, (net, a, b) =>
      compress(partialProducts(net, a, b, signed), depth, ecm)
        .reduce(wallace)
        .add(adder),
    );
  },
});
