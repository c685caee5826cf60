// A user's compressor, which a spec names by its file: `mul/compressor:cell=mine.v`.
import { cellOf, type Cell } from "../../blocks/cell.js";
import type { Circuit } from "../../circuit/circuit.js";
import { isClocked } from "../../circuit/hardware.js";
import { InexactError } from "../../support/errors.js";

/** Stands for the cell until `designWith` is given the file's circuit. */
export class CellFile {
  constructor(
    readonly path: string,
    readonly cellFrom: (circuit: Circuit) => Cell,
  ) {}
}

/** No cell's name and no table has an extension. `cells.v#mine` names one module of a file. */
export const isCellFile = (text: string): boolean => /\.[a-z]\w*(#.+)?$/i.test(text);

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

/** A circuit as a cell, with the names `cin` and `cout` for just those ports that a tree is to chain. */
export function treeCellOf(circuit: Circuit): Cell {
  if (isClocked(circuit)) throw new InexactError("circuit", `${circuit.name} has registers, and a cell has none`);
  const cell = cellOf(circuit);
  const carries = Object.keys(cell.outputs).filter((output) => cell.outputs[output] === 2);
  const cout =
    carries.length === 2 ? (carries.find((name) => /cout|carryout|^co$/.test(plain(name))) ?? carries[1]) : "";
  // A full adder's third pin is often called cin too, but takes a bit of its own column.
  const cin = cout || cell.pins.length > 4 ? cell.pins.find((name) => /(cin|carryin)i?$|^ci$/.test(plain(name))) : "";
  const renamed = (name: string, chained: string | undefined, role: string): string =>
    name === chained ? role : name === role ? `${name}_` : name;
  const outputs = <T>(values: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [renamed(name, cout, "cout"), value]));
  return {
    ...cell,
    pins: cell.pins.map((name) => renamed(name, cin, "cin")),
    outputs: outputs(cell.outputs),
    equations: (net, pins) => outputs(cell.equations(net, pins)),
  };
}
