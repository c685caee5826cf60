import { numberedPins } from "../../blocks/cell.js";
import { tableValues, type TruthTable } from "../../blocks/table-cell.js";
import { checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { tableBackend, type TableBackend, type TableScore } from "./backends.js";
import { exactRows, probabilitiesOf, rowChances, type PinProbabilities } from "./pins.js";

/** The options of `scoreTables`. */
export interface TableOptions {
  /** By default 1/4 for every pin, as for partial products. */
  readonly pins?: PinProbabilities;
  /** By default, the kernels where the runtime has them. */
  readonly backend?: TableBackend["name"];
}

/**
 * Scores candidate truth tables of one size against the count of ones on their pins x1, x2, …. No gates are built.
 *
 * @example
 * const [momeni, lin] = scoreTables(["1111 1223 1223 1333", "0112 1223 1223 2332"]);
 */
export function scoreTables(tables: readonly TruthTable[], options: TableOptions = {}): TableScore[] {
  checkOptionNames(options, ["pins", "backend"]);
  const backend = tableBackend(options.backend);
  if (!Array.isArray(tables)) throw new InexactError("option", "tables must be a list of truth tables");
  if (tables.length === 0) return [];

  const values = (tables as readonly TruthTable[]).map(tableValues);
  const rows = values[0].length;
  const odd = values.findIndex(({ length }) => length !== rows);
  if (odd >= 0)
    throw new InexactError(
      "option",
      `tables must be of one size: the first has ${rows} rows, and table ${odd} has ${values[odd].length}`,
    );
  const pins = numberedPins(Math.log2(rows));
  return backend.score(values, exactRows(pins.map(() => 1)), rowChances(probabilitiesOf(pins, options.pins)));
}
