import { cellCircuit, numberedPins, SUM_CARRY_AND_COUT, type Cell } from "../../blocks/cell.js";
import { sortBits } from "../../blocks/sorting.js";
import { buildCircuit } from "../../circuit/circuit.js";
import { chunks } from "../../support/arrays.js";
import { GUO } from "../citations.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";
import { bitPorts } from "./bit-ports.js";

/** An exact counter of three products and a lag. The carry of the first two is the next column's lag. */
export const laggedCounter: Cell = {
  name: "guo-lagged",
  pins: [...numberedPins(3), "cin"],
  outputs: SUM_CARRY_AND_COUT,
  equations(net, [x1, x2, x3, lag]) {
    const pair = net.halfAdder(x1, x2);
    return { ...net.fullAdder(pair.sum, x3, lag), cout: pair.carry };
  },
};

/** Both outputs keep the column's weight, so the value is the count, but at most 2. */
export const atMostTwo = (inputs: number): Cell => ({
  name: `guo-m2-${inputs}`,
  pins: numberedPins(inputs),
  outputs: { y1: 1, y2: 1 },
  equations: (net, pins) => ({ y1: net.or(...pins), y2: sortBits(net, pins)[1] }),
});

export const guoCells = [
  define({
    id: "cell/guo-lagged",
    title: "Guo's counter of three products, which rebuilds the carry from the column below",
    citation: GUO,
    fidelity: "reproduced",
    note: "Its pins are six operand bits, as in the look-up table. Only a chain of these is a sum, so one alone has no error to analyse.",
    parameters: {},
    build: () =>
      buildCircuit({ inputs: numberedPins(6, "i", 0).map((name) => ({ name, width: 1 })) }, (net, ...operands) => {
        const pins = operands.flat();
        const [other, ...pair] = chunks(pins, 2).map((factors) => net.and(...factors));
        const { sum, carry } = laggedCounter.equations(net, [...pair, other, net.and(...pins.slice(1, 5))]);
        return bitPorts({ sum, carry });
      }),
  }),
  define({
    id: "cell/guo-m2",
    title: "Guo's m:2 compressor, with both outputs in its own column",
    citation: GUO,
    fidelity: "reproduced",
    parameters: { m: integer("inputs", { min: 3, max: 6, default: 4 }) },
    build: ({ m }) => cellCircuit(atMostTwo(m)),
  }),
];
