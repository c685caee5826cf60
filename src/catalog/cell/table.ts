import { cellCircuit, type Cell } from "../../blocks/cell.js";
import { tableCell } from "../../blocks/table-cell.js";
import { InexactError } from "../../support/errors.js";
import { phrase } from "../../support/messages.js";
import { didYouMean } from "../../support/suggest.js";
import { define } from "../definition.js";
import type { Parameter } from "../parameters.js";
import { CellFile, isCellFile, treeCellOf } from "./cell-file.js";

const TABLE = "a truth table such as 0112_1223_1223_2333";

interface CellRules {
  /** Other names for some of the cells. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** The rule that a user's cell breaks, if any. */
  readonly brokenRule?: (cell: Cell) => string | undefined;
}

/** A cell by its name, or a user's own by its truth table or its file. */
export function cellOrTable<T = Cell>(
  about: string,
  cells: Readonly<Record<string, T>>,
  { aliases = {}, brokenRule }: CellRules = {},
): Parameter<T | Cell> {
  const names = Object.keys(cells);
  const range = names.length > 0 ? [...names, TABLE, "a file such as mine.v"].join(" | ") : TABLE;
  const known = new Map([...names.map((name) => [name, name] as const), ...Object.entries(aliases)]);
  return {
    about,
    takesCell: names.length > 0,
    range: () => range,
    values: () => names,
    fallback: () => names[0] ?? "0112_1223_1223_2333",
    parse(name, text) {
      const own = (make: () => Cell): Cell => {
        const cell = inSpec(name, make);
        const rule = brokenRule?.(cell);
        if (rule) throw new InexactError("spec", `${name} must be ${rule}; got ${text}`);
        return cell;
      };
      const bare = text.replace(/^cell\//, "");
      if (known.has(bare)) return cells[known.get(bare)!];
      // `designWith` puts the cell in its place before any generator sees it.
      if (names.length > 0 && isCellFile(text))
        return new CellFile(text, (circuit) => own(() => treeCellOf(circuit))) as T;
      if (names.length > 0 && !/^\d/.test(text))
        throw new InexactError("spec", `${name} must be ${range}; got "${text}"${didYouMean(bare, names)}`);
      return own(() => tableCell(text));
    },
  };
}

function inSpec(name: string, make: () => Cell): Cell {
  try {
    return make();
  } catch (error) {
    if (error instanceof InexactError)
      throw new InexactError("spec", phrase`${name}: ${error.wording.text}`, {
        cause: error,
        names: [name],
        advice: error.wording.advice,
      });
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
