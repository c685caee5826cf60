import { cellCircuit, type Cell } from "../../blocks/cell.js";
import { tableCell } from "../../blocks/table-cell.js";
import { InexactError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { define } from "../definition.js";
import type { Parameter } from "../parameters.js";

const TABLE = "a truth table such as 0112_1223_1223_2333";

/** A cell by its name, or a user's own by its truth table. `brokenRule` gives the rule that a table breaks, if any. */
export function cellOrTable<T = Cell>(
  about: string,
  cells: Readonly<Record<string, T>>,
  brokenRule: (cell: Cell) => string | undefined = () => undefined,
): Parameter<T | Cell> {
  const names = Object.keys(cells);
  const range = [...names, TABLE].join(" | ");
  return {
    about,
    range: () => range,
    values: () => names,
    fallback: () => names[0] ?? "0112_1223_1223_2333",
    parse(name, text) {
      if (names.includes(text)) return cells[text];
      if (names.length > 0 && !/^\d/.test(text))
        throw new InexactError("spec", `${name} must be ${range}; got "${text}"${didYouMean(text, names)}`);
      const cell = parseTable(name, text);
      const rule = brokenRule(cell);
      if (rule) throw new InexactError("spec", `${name} must be ${rule}; got ${text}`);
      return cell;
    },
  };
}

function parseTable(name: string, text: string): Cell {
  try {
    return tableCell(text);
  } catch (error) {
    if (error instanceof InexactError) throw new InexactError("spec", `${name}: ${error.message}`, { cause: error });
    throw error;
  }
}

export const userCell = define({
  id: "cell/table",
  title: "Your own counter or compressor, from its truth table",
  citation: "No paper: the table is the user's",
  fidelity: "reconstruction",
  note: "The gates are a decision tree over the table, so their cost is an upper bound.",
  parameters: {
    values: cellOrTable("a hexadecimal digit for each input 0, 1, 2, …, whose lowest bit is the first pin", {}),
  },
  build: ({ values }) => cellCircuit(values),
});
