import { cellCircuit, fullAdder } from "../../blocks/cell.js";
import { protect } from "../../blocks/protection.js";
import { buildCircuit, type Circuit } from "../../circuit/circuit.js";
import { SAMREEN } from "../citations.js";
import { define } from "../definition.js";
import { named } from "../parameters.js";

const bits = (...names: string[]): { name: string; width: number }[] => names.map((name) => ({ name, width: 1 }));

const inverter = (): Circuit =>
  buildCircuit({ inputs: bits("x"), operation: { kind: "weighted", weights: [-1], constant: 1 } }, (net, [x]) => [
    net.not(x),
  ]);

const gate = (kind: "xor" | "and" | "or") => (): Circuit =>
  buildCircuit({ inputs: bits("x", "y") }, (net, [x], [y]) => [net[kind](x, y)]);

export const iolbCell = define({
  id: "cell/iolb",
  title: "A gate in an input-output logic based checker",
  citation: SAMREEN,
  fidelity: "reproduced",
  note: "The paper describes not and xor; and, or and fa are extensions. Its delay element is taken to be one register.",
  parameters: {
    gate: named("what is checked", {
      not: inverter,
      xor: gate("xor"),
      and: gate("and"),
      or: gate("or"),
      fa: () => cellCircuit(fullAdder),
    }),
  },
  build: ({ gate }) => protect(gate(), "iolb"),
});
