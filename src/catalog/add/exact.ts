import { chainedAdder, DATA_AWARE_BLOCK, dataAwareAdder, lookaheadAdder } from "../../blocks/adders.js";
import { LOOKAHEAD_GROUP } from "../../blocks/carries.js";
import { rippleAdder } from "../../blocks/ripple.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { unsignedAdder } from "../shapes.js";
import { JIANG, RAVI } from "../citations.js";
import { MAX_ADDER_WIDTH, width } from "./parameters.js";

export const rca = define({
  id: "add/rca",
  title: "Ripple-carry adder (exact)",
  citation: JIANG,
  fidelity: "reproduced",
  parameters: { width },
  build: ({ width }) => unsignedAdder(width, rippleAdder),
});

export const clac = define({
  id: "add/clac",
  title: "Chain of four-bit look-ahead adders (exact)",
  citation: JIANG,
  fidelity: "reproduced",
  parameters: { width },
  build: ({ width }) => unsignedAdder(width, chainedAdder(lookaheadAdder, LOOKAHEAD_GROUP)),
});

export const clag = define({
  id: "add/clag",
  title: "Four-bit look-ahead adders under look-ahead generators (exact)",
  citation: JIANG,
  fidelity: "reproduced",
  parameters: { width },
  build: ({ width }) => unsignedAdder(width, lookaheadAdder),
});

export const dabk = define({
  id: "add/dabk",
  title: "Data-aware Brent-Kung adder (exact)",
  citation: RAVI,
  fidelity: "reconstruction",
  note: "It meets both worked examples of the paper, which does not give the circuit that enables the blocks.",
  parameters: {
    width: integer(width.about, { min: DATA_AWARE_BLOCK, max: MAX_ADDER_WIDTH, step: DATA_AWARE_BLOCK, default: 16 }),
  },
  build: ({ width }) => unsignedAdder(width, dataAwareAdder),
});
