import { cellCircuit, type Cell } from "../../blocks/cell.js";
import { define, type Definition } from "../definition.js";

/** The catalogue's entry for a cell without parameters. */
export const cellDesign = (cell: Cell, entry: Omit<Definition, "id" | "parameters" | "build">): Definition =>
  define({ id: `cell/${cell.name}`, ...entry, parameters: {}, build: () => cellCircuit(cell) });
