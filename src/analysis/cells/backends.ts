// The two loops over truth tables, on the kernels and in JavaScript.
import { simulate, type Netlist, type Wire } from "../../circuit/netlist.js";
import { Machine, type Pointer } from "../../runtime/machine.js";
import { BLOCK_INPUTS, compile, Program } from "../../engine/programs/program.js";
import { chooseBackend } from "../../runtime/wasm.js";
import { chunks } from "../../support/arrays.js";
import { BACKENDS } from "../error/request.js";

/** How wrong a truth table is, with each row weighted by its probability. Error = actual − exact. */
export interface TableScore {
  readonly er: number;
  readonly med: number;
  readonly bias: number;
  readonly mse: number;
  /** Over the rows that can occur. */
  readonly wce: number;
  /** A plain count, whatever the probabilities. */
  readonly wrongRows: number;
}

/** A netlist with one-bit operands, and the weighted wires whose sum is its value. */
export interface WeightedWires {
  readonly netlist: Netlist;
  readonly pins: readonly Wire[];
  readonly terms: readonly (readonly [wire: Wire, weight: number])[];
}

export interface TableBackend {
  readonly name: (typeof BACKENDS)[number];
  /** The value on every row. */
  tabulate(cell: WeightedWires): Int16Array;
  score(tables: readonly ArrayLike<number>[], exact: Int16Array, chances: Float64Array): TableScore[];
}

const ROWS_PER_VECTOR = 8;
const ROWS_PER_CALL = 2 ** 20;
const SCORE_FIELDS = 6;

function simdBackend(module: WebAssembly.Module): TableBackend {
  const machine = new Machine(module);
  const { kernels } = machine;
  const int16s = (at: Pointer, count: number): Int16Array => new Int16Array(kernels.memory.buffer, at, count);
  return {
    name: "simd",
    tabulate({ netlist, pins, terms }) {
      const blocks = Math.ceil(2 ** pins.length / BLOCK_INPUTS);
      const program = new Program(
        machine,
        compile(
          netlist,
          terms.map(([wire]) => wire),
        ),
      );
      const table = machine.allocate(2 * blocks * BLOCK_INPUTS);
      for (let block = 0; block < blocks; block++) {
        kernels.startCounting(program.inputs, pins.length, block);
        program.run();
        for (const [wire, weight] of terms)
          kernels.addWeightedPlane(table + 2 * block * BLOCK_INPUTS, program.planeOf(wire), weight);
      }
      return int16s(table, 2 ** pins.length).slice();
    },
    score(tables, exact, chances) {
      // A short table is padded with rows that are right and never occur.
      const rows = Math.max(exact.length, ROWS_PER_VECTOR);
      const batchSize = Math.min(tables.length, ROWS_PER_CALL / rows);
      const sizes = [2 * rows, 8 * rows, 2 * rows * batchSize, 8 * SCORE_FIELDS * batchSize];
      const [exactAt, chancesAt, tablesAt, scoresAt] = sizes.map((bytes) => machine.allocate(bytes));
      int16s(exactAt, rows).set(exact);
      machine.float64s(chancesAt, rows).set(chances);
      const [values, fields] = [
        int16s(tablesAt, rows * batchSize),
        machine.float64s(scoresAt, SCORE_FIELDS * batchSize),
      ];
      const scores: TableScore[] = [];
      for (const batch of chunks(tables, batchSize)) {
        batch.forEach((table, index) => values.set(table, index * rows));
        kernels.scoreTables(scoresAt, tablesAt, exactAt, chancesAt, rows, batch.length);
        for (let index = 0; index < batch.length; index++) scores.push(scoreAt(fields, SCORE_FIELDS * index));
      }
      return scores;
    },
  };
}

function scoreAt(fields: Float64Array, at: number): TableScore {
  return {
    er: fields[at],
    med: fields[at + 1],
    bias: fields[at + 2],
    mse: fields[at + 3],
    wce: fields[at + 4],
    wrongRows: fields[at + 5],
  };
}

/** The five low bits of the row numbers 0 to 31. */
const LOW_PINS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

const jsBackend: TableBackend = {
  name: "js",
  tabulate({ netlist, pins, terms }) {
    const table = new Int16Array(2 ** pins.length);
    const values = new Int32Array(netlist.gates.length);
    const lanes = Math.min(32, table.length);
    for (let first = 0; first < table.length; first += 32) {
      pins.forEach((wire, pin) => (values[wire] = LOW_PINS[pin] ?? -((first >> pin) & 1)));
      simulate(netlist, values);
      for (const [wire, weight] of terms)
        for (let lane = 0; lane < lanes; lane++) table[first + lane] += weight * ((values[wire] >> lane) & 1);
    }
    return table;
  },
  score: (tables, exact, chances) =>
    tables.map((table) => {
      const score = { er: 0, med: 0, bias: 0, mse: 0, wce: 0, wrongRows: 0 };
      for (let row = 0; row < exact.length; row++) {
        const [error, chance] = [table[row] - exact[row], chances[row]];
        if (error === 0) continue;
        score.er += chance;
        score.med += chance * Math.abs(error);
        score.bias += chance * error;
        score.mse += chance * error * error;
        if (chance > 0) score.wce = Math.max(score.wce, Math.abs(error));
        score.wrongRows++;
      }
      return score;
    }),
};

/** By default, the kernels where the runtime has them. */
export function tableBackend(name?: TableBackend["name"]): TableBackend {
  const { kernels } = chooseBackend(name);
  return kernels ? simdBackend(kernels) : jsBackend;
}
