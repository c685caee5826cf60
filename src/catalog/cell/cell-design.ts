import { cellCircuit, numberedPins, SUM_AND_CARRY, type Cell } from "../../blocks/cell.js";
import { define, type Definition } from "../definition.js";

/** The catalogue's entry for a cell without parameters. */
export const cellDesign = (cell: Cell, entry: Omit<Definition, "id" | "parameters" | "build">): Definition =>
  define({ id: `cell/${cell.name}`, ...entry, parameters: {}, build: () => cellCircuit(cell) });

/** A 4:2 compressor without cin and cout: pins x1 to x4, a sum and a carry. */
export const fourToTwo = (name: string, equations: Cell["equations"]): Cell => ({
  name,
  pins: numberedPins(4),
  outputs: SUM_AND_CARRY,
  equations,
});
