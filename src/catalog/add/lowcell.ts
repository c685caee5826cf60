import { lowerCellAdder } from "../../blocks/lower-part.js";
import { FULL_ADDERS, GUPTA } from "../cell/full-adders.js";
import { define } from "../definition.js";
import { named } from "../parameters.js";
import { unsignedAdder } from "../shapes.js";
import { adder, lowBits, width } from "./parameters.js";

export const lowcell = define({
  id: "add/lowcell",
  title: "Adder with approximate full adders in its lower part",
  citation: GUPTA,
  fidelity: "reconstruction",
  note: "The cells ripple from a carry of 0 into the exact adder. The survey gives no figures to check it against.",
  parameters: { width, k: lowBits("low bits that use the cell"), cell: named("the full adder", FULL_ADDERS), adder },
  build: ({ width, k, cell, adder }) => unsignedAdder(width, (net, a, b) => lowerCellAdder(net, a, b, k, cell, adder)),
});
