import { fullAdder, type Cell } from "../../blocks/cell.js";
import { dadda as daddaTree, reducedWallace } from "../../blocks/column-reductions.js";
import type { Reduction } from "../../blocks/matrix.js";
import { partialProducts } from "../../blocks/partial-products.js";
import type { Adder } from "../../blocks/ripple.js";
import { unsettledWallace, wallace as wallaceTree } from "../../blocks/row-reductions.js";
import type { Circuit } from "../../circuit/circuit.js";
import { xnorMuxAdder } from "../cell/exact.js";
import { asDescribedIn, DADDA, KRISHNA, WALLACE, WATERS } from "../citations.js";
import { define } from "../definition.js";
import { flag, named } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { finalAdder, signed } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

const parameters = {
  width: widthFrom(1),
  signed,
  adder: finalAdder("cla"),
  fa: named("the full adder of the reduction", { std: fullAdder, "xnor-mux": xnorMuxAdder }),
};

const exactTree = (tree: Reduction, values: { width: number; signed: boolean; adder: Adder; fa: Cell }): Circuit =>
  multiplier(values, (net, a, b) =>
    partialProducts(net, a, b, values.signed).reduce(tree, values.fa).add(values.adder),
  );

export const wallace = define({
  id: "mul/wallace",
  title: "Wallace multiplier (exact)",
  citation: asDescribedIn(WATERS, WALLACE),
  fidelity: "reproduced",
  note: "The published counts need settle=1, a rule that the text does not state.",
  parameters: { ...parameters, settle: flag("after each stage, slide the upper half's bits to the last rows", true) },
  build: (values) => exactTree(values.settle ? wallaceTree : unsettledWallace, values),
});

export const rcw = define({
  id: "mul/rcw",
  title: "Reduced-complexity Wallace multiplier (exact)",
  citation: WATERS,
  fidelity: "reproduced",
  parameters,
  build: (values) => exactTree(reducedWallace, values),
});

export const dadda = define({
  id: "mul/dadda",
  title: "Dadda multiplier (exact)",
  citation: asDescribedIn(WATERS, DADDA),
  fidelity: "reproduced",
  parameters,
  build: (values) => exactTree(daddaTree, values),
});

export const baughWooley = define({
  id: "mul/baugh-wooley",
  title: "Baugh-Wooley multiplier (exact, signed)",
  citation: KRISHNA,
  fidelity: "reconstruction",
  note: "The paper leaves the reduction open; this is a Dadda tree.",
  parameters: { width: widthFrom(1, 1, 8), adder: finalAdder("rca") },
  build: (values) => exactTree(daddaTree, { ...values, signed: true, fa: fullAdder }),
});
