import { cellCircuit, numberedPins, orCell, SUM_AND_CARRY, type Cell } from "../../blocks/cell.js";
import { MAX_TABLE_PINS } from "../../blocks/table-cell.js";
import { VENKATACHALAM } from "../citations.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";

const cell = (inputs: number, equations: Cell["equations"]): Cell => ({
  name: `venkatachalam${inputs}`,
  pins: numberedPins(inputs),
  outputs: SUM_AND_CARRY,
  equations,
});

export const venkatachalam2 = cell(2, (net, [x1, x2]) => ({ sum: net.or(x1, x2), carry: net.and(x1, x2) }));

export const venkatachalam3 = cell(3, (net, [x1, x2, x3]) => net.halfAdder(net.or(x1, x2), x3));

export const venkatachalam4 = cell(4, (net, [x1, x2, x3, x4]) => ({
  sum: net.or(net.xor(x1, x2), net.xor(x3, x4), net.and(x1, x2, x3, x4)),
  carry: net.or(net.and(x1, x2), net.and(x3, x4)),
}));

export const venkatachalamCells = [
  define({
    id: "cell/venkatachalam",
    title: "Venkatachalam's half adder, full adder and 4:2 compressor",
    citation: VENKATACHALAM,
    fidelity: "reproduced",
    parameters: { inputs: integer("inputs", { min: 2, max: 4, default: 4 }) },
    build: ({ inputs }) => cellCircuit([venkatachalam2, venkatachalam3, venkatachalam4][inputs - 2]),
  }),
  define({
    id: "cell/or",
    title: "An OR gate in place of a count",
    citation: VENKATACHALAM,
    fidelity: "reproduced",
    note: "The paper feeds it generate signals, which are 1 with probability 1/16.",
    parameters: { inputs: integer("inputs", { min: 2, max: MAX_TABLE_PINS, default: 4 }) },
    build: ({ inputs }) => cellCircuit(orCell(inputs)),
  }),
];
