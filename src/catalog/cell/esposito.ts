import { cellCircuit, numberedPins, type Cell } from "../../blocks/cell.js";
import { MAX_TABLE_PINS } from "../../blocks/table-cell.js";
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import { chunks } from "../../support/arrays.js";
import { ESPOSITO } from "../citations.js";
import { define } from "../definition.js";
import { integer } from "../parameters.js";

function basicCompressor(net: Builder, pins: Bus): Bus {
  const [p0, p1, p2, p3, p4, p5] = pins;
  const bothOrAny = (x: Wire, y: Wire, ...others: Wire[]): Wire => net.or(net.and(x, y), ...others);
  switch (pins.length) {
    case 2:
      return [net.or(p0, p1)];
    case 3:
      return [net.or(p0, p1), bothOrAny(p0, p1, p2)];
    case 4:
      return [bothOrAny(p2, p3, p0, p1), bothOrAny(p0, p1, p2, p3)];
    case 5:
      return [bothOrAny(p0, p1, p2, p3), bothOrAny(p2, p3, p4), net.or(p0, p1)];
    default:
      return [bothOrAny(p0, p1, p2, p3), bothOrAny(p4, p5, p0, p1), bothOrAny(p2, p3, p4, p5)];
  }
}

/** Halves a column without a carry. Past six inputs it is a cell of three to six inputs, then cells of four. */
export function espositoCompressor(inputs: number): Cell {
  const outputs = numberedPins(Math.ceil(inputs / 2), "w");
  const first = inputs <= 6 ? inputs : [4, 5, 6, 3][inputs % 4];
  return {
    name: `esposito${inputs}`,
    pins: numberedPins(inputs, "p", 0),
    outputs: Object.fromEntries(outputs.map((output) => [output, 1])),
    equations(net, pins) {
      const groups = [pins.slice(0, first), ...chunks(pins.slice(first), 4)];
      const wires = groups.flatMap((group) => basicCompressor(net, group));
      return Object.fromEntries(outputs.map((output, index) => [output, wires[index]]));
    },
  };
}

export const espositoCell = define({
  id: "cell/esposito",
  title: "Esposito's compressor, whose outputs all have the inputs' weight",
  citation: ESPOSITO,
  fidelity: "reproduced",
  parameters: { inputs: integer("inputs; half as many outputs", { min: 2, max: MAX_TABLE_PINS, default: 4 }) },
  build: ({ inputs }) => cellCircuit(espositoCompressor(inputs)),
});
