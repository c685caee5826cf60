import { excessOneAdder } from "../../blocks/hybrid-adders.js";
import { protect } from "../../blocks/protection.js";
import { SAMREEN } from "../citations.js";
import { define } from "../definition.js";
import { integer, named } from "../parameters.js";
import { ramkumar } from "./ramkumar.js";

export const iolb = define({
  id: "mul/iolb",
  title: "Dadda multiplier with input-output logic based checkers (exact)",
  citation: SAMREEN,
  fidelity: "reconstruction",
  note: "The paper does not say which gates are checked. This is mul/ramkumar in two-input gates; xor-not checks the kinds that the paper describes. One upset in a checker lasts until reset.",
  parameters: {
    width: integer("bits of each operand", { min: 2, max: 32, default: 8 }),
    protect: named("the gates that get a checker", { "xor-not": "iolb-xor-not", all: "iolb", none: "none" } as const),
  },
  build: (values) => protect(ramkumar.build({ width: values.width, final: excessOneAdder }), values.protect),
});
