import { enableWord } from "../../blocks/bitwise.js";
import { antilogarithm, logarithm } from "../../blocks/leading-one.js";
import { define } from "../definition.js";
import { multiplier } from "../shapes.js";
import { MITCHELL } from "../citations.js";
import { widthFrom } from "./widths.js";
import { finalAdder } from "./tree-parameters.js";

export const mitchell = define({
  id: "mul/mitchell",
  title: "Mitchell's logarithmic multiplier",
  citation: MITCHELL,
  fidelity: "reconstruction",
  note: "Mitchell's rule at full precision, from priority encoders, barrel shifters and one adder. A zero operand gives 0.",
  parameters: { width: widthFrom(2), adder: finalAdder("rca") },
  build: ({ width, adder }) =>
    multiplier({ width }, (net, a, b) => {
      const fraction = width - 1;
      const log = adder(net, logarithm(net, a, fraction), logarithm(net, b, fraction));
      const product = antilogarithm(net, log, fraction, fraction + 2 * width).slice(fraction);
      return enableWord(net, net.and(net.or(...a), net.or(...b)), product);
    }),
});
