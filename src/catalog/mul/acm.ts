import { exactCompressor } from "../../blocks/cell.js";
import { compressorTree } from "../../blocks/column-reductions.js";
import { andProducts } from "../../blocks/partial-products.js";
import { MOMENI, momeni1, momeni2 } from "../cell/momeni.js";
import { define } from "../definition.js";
import { choice } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder, order } from "./tree-parameters.js";

export const acm = define({
  id: "mul/acm",
  title: "Multiplier with Momeni's approximate 4:2 compressors",
  citation: MOMENI,
  fidelity: "close",
  note: "The order of the compressors' inputs is a reading. A zero operand gives a product that is not zero.",
  parameters: {
    width: choice("bits of each operand", [4, 8, 16, 32, 64], 16),
    scheme: choice("1, 2: momeni1, momeni2 in all columns; 3, 4: in the width − 1 low columns", [1, 2, 3, 4], 4),
    order,
    adder: finalAdder("rca"),
  },
  build({ width, scheme, order, adder }) {
    const cell = scheme % 2 === 1 ? momeni1 : momeni2;
    const columns = scheme <= 2 ? 2 * width : width - 1;
    const tree = compressorTree(({ column }) => (column < columns ? cell : exactCompressor), { first: order });
    return multiplier({ width }, (net, a, b) => andProducts(net, a, b).reduce(tree).add(adder));
  },
});
