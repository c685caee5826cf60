import { MAX_TABLE_PINS } from "../../blocks/table-cell.js";
import type { Circuit } from "../../circuit/circuit.js";
import { evaluateOutputs } from "../../circuit/evaluate.js";
import { range, sum, zip } from "../../support/arrays.js";
import { checkCircuit, checkInteger, checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { tableBackend, type TableBackend, type TableScore } from "./backends.js";
import { exactRows, probabilitiesOf, rowChances } from "./pins.js";
import type { TableOptions } from "./score-tables.js";

const DEFAULT_ROWS = 64;
const MAX_ROWS = 2 ** 16;
/** Every value and every error then fits the kernels' 16-bit lanes. */
const MAX_TOTAL_WEIGHT = 2 ** 15 - 1;

/** The options of `analyzeCell`. */
export interface CellOptions extends TableOptions {
  /** The most rows to list, 64 by default. Of a longer table, the likeliest wrong rows are listed. */
  readonly rows?: number;
}

/** A cell's truth table, and its error when each pin is 1 with its own probability. It is exact, and plain data. */
export interface CellReport extends TableScore {
  readonly circuit: string;
  readonly backend: TableBackend["name"];
  readonly pins: readonly { readonly name: string; readonly probability: number }[];
  readonly outputs: readonly { readonly name: string; readonly weight: number }[];
  readonly totalRows: number;
  /** All rows in order, with the first pin as the lowest bit; or, if there are too many, the likeliest wrong ones. */
  readonly rows: readonly {
    readonly pins: readonly number[];
    readonly outputs: readonly number[];
    readonly actual: number;
    readonly exact: number;
    readonly probability: number;
  }[];
}

interface Weights {
  readonly weights: readonly number[];
  readonly outputWeights: readonly number[];
  readonly constant: number;
}

/** The weights of a cell's pins and outputs; nothing for a circuit that is no cell, or too large for a table. */
export function cellWeights({ operation, inputs, outputs }: Circuit): Weights | undefined {
  if (operation?.kind !== "weighted" || !operation.outputWeights || inputs.length > MAX_TABLE_PINS) return undefined;
  const { weights, outputWeights, constant = 0 } = operation;
  const hasOnlyBits = [...inputs, ...outputs].every(({ wires, signed }) => wires.length === 1 && !signed);
  const fitsLanes = sum([...weights, ...outputWeights, constant].map(Math.abs)) <= MAX_TOTAL_WEIGHT;
  return hasOnlyBits && fitsLanes ? { weights, outputWeights, constant } : undefined;
}

/**
 * The truth table and the error of a cell of up to 20 pins: a `cell/` design, or your own through `cellCircuit`.
 *
 * @example
 * const { er, bias } = analyzeCell(design("cell/sf3"), { pins: { a: 3 / 4 } });
 */
export function analyzeCell(circuit: Circuit, options: CellOptions = {}): CellReport {
  checkOptionNames(options, ["pins", "backend", "rows"]);
  checkCircuit(circuit, "the cell");
  const { name, netlist, inputs, outputs } = circuit;
  const cell = cellWeights(circuit);
  if (!cell) {
    const rule = `a weighted sum of up to ${MAX_TABLE_PINS} one-bit pins, whose weights total at most ${MAX_TOTAL_WEIGHT}`;
    throw new InexactError("circuit", `${name} is not a cell: pin probabilities and truth tables are for ${rule}`);
  }
  const limit = checkInteger("rows", options.rows ?? DEFAULT_ROWS, 0, MAX_ROWS);
  const probabilities = probabilitiesOf(
    inputs.map((pin) => pin.name),
    options.pins,
  );

  const backend = tableBackend(options.backend);
  const [pins, outputWires] = [inputs, outputs].map((ports) => ports.map(({ wires }) => wires[0]));
  const table = backend.tabulate({ netlist, pins, terms: zip(outputWires, cell.outputWeights) });
  const [exact, chances] = [exactRows(cell.weights, cell.constant), rowChances(probabilities)];
  const listed = table.length <= limit ? range(table.length) : likeliestWrong(table, exact, chances, limit);
  return {
    circuit: name,
    backend: backend.name,
    pins: inputs.map((pin, index) => ({ name: pin.name, probability: probabilities[index] })),
    outputs: outputs.map((output, index) => ({ name: output.name, weight: cell.outputWeights[index] })),
    ...backend.score([table], exact, chances)[0],
    totalRows: table.length,
    rows: listed.map((row) => {
      const bits = inputs.map((_, pin) => (row >> pin) & 1);
      const results = evaluateOutputs(circuit, bits).map(Number);
      return { pins: bits, outputs: results, actual: table[row], exact: exact[row], probability: chances[row] };
    }),
  };
}

function likeliestWrong(table: Int16Array, exact: Int16Array, chances: Float64Array, limit: number): number[] {
  if (limit === 0) return [];
  let kept: number[] = [];
  let toBeat = -1;
  const best = (): number[] => kept.sort((x, y) => chances[y] - chances[x] || x - y).slice(0, limit);
  for (let row = 0; row < table.length; row++) {
    if (table[row] === exact[row] || chances[row] <= toBeat) continue;
    if (kept.push(row) < 2 * limit) continue;
    kept = best();
    toBeat = chances[kept[limit - 1]];
  }
  return best();
}
