// The hand model of J. Ma's MSc dissertation on approximate multipliers (University of Bristol, 2010). It rests on the
// gate lists and layouts of that work's cells, so it prices only those cells and the trees that are made of them.
import type { Circuit } from "../../circuit/circuit.js";
import type { PlacedCell, Tree } from "../../circuit/structure.js";
import { sum } from "../../support/arrays.js";
import { checkCircuit } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";

const PICOSECONDS_PER_TAU = 10;
const SQUARE_MICRONS_PER_GRID = 0.42 * 2.8;

/** Inverters, gates of two inputs, and gates of four. */
const GATE_GRIDS = [2, 3, 5];
const GATE_TRANSISTORS = [2, 4, 8];

/** The load on each gate of a path, wires included, and the sum of the gates' parasitic delays. */
type Path = readonly [loads: readonly number[], parasitic: number];

interface Layout {
  readonly gates: readonly [inverters: number, ofTwo: number, ofFour: number];
  /** Absent where the dissertation does not print the loads. */
  readonly paths?: { readonly sum: Path; readonly carry: Path };
  /** Where its table of cells contradicts the gate list. */
  readonly tabulatedTransistors?: number;
}

const TWO_OR_MORE: Path = [[1.53, 8.15], 6];
const NAND_SUM: Layout = { gates: [4, 2, 4], paths: { sum: [[2.3, 1.53, 8.7], 7], carry: TWO_OR_MORE } };
const NOR_SUM: Layout = {
  gates: [4, 2, 4],
  paths: { sum: [[2.3, 1.87, 8.7], 8], carry: TWO_OR_MORE },
  tabulatedTransistors: 56,
};
const ADDER: Layout = {
  gates: [5, 0, 3],
  paths: { sum: [[2.1, 4, 2, 5.4], 10], carry: [[1, 5.8], 5] },
  tabulatedTransistors: 42,
};

const LAYOUTS = new Map<string, Layout>([
  ["ma-h1", { gates: [7, 1, 5], paths: { sum: [[2.3, 3.95, 2.1, 1, 8], 11], carry: [[1.53, 8.5], 6] } }],
  ["ma-h2", { gates: [7, 4, 5], paths: { sum: [[2.3, 4.25, 2.1, 1, 10], 11], carry: [[2.98, 10.5], 41 / 3] } }],
  ["ma-m1", NAND_SUM],
  ["ma-m2", { gates: [4, 4, 2], paths: { sum: [[2.3, 1.53, 7.88], 7], carry: [[1.82, 7.43], 6] } }],
  ["ma-l1", NOR_SUM],
  ["ma-l2", NOR_SUM],
  ["ma-l3", NAND_SUM],
  ["ma-exact53", { gates: [12, 0, 7] }],
  ["ma-fa", ADDER],
  ["full-adder", ADDER],
  ["half-adder", ADDER],
]);

/** What `logicalEffort` estimates. */
export interface LogicalEffortReport {
  readonly circuit: string;
  readonly method: "estimate";
  readonly area: number;
  /** Absent for the 5:3 compressor, whose loads are not known. */
  readonly delay?: number;
  /** For a cell: the delay of each output. */
  readonly outputDelays?: Readonly<Record<"sum" | "carry", number>>;
  /** From the gate lists. */
  readonly transistors: number;
  /** With the counts in the dissertation's table, three of which its own gate lists contradict. */
  readonly tabulatedTransistors: number;
  readonly units: Readonly<Record<"area" | "delay", string>>;
  readonly model: Readonly<Record<"area" | "delay", string>>;
}

/**
 * Ma's logical-effort delay and grid area, for one of the cells `cell/ma-*` or a reduction tree of those and of adders.
 * Partial products and the final adder are left out, and a half adder is priced as a full one.
 */
export function logicalEffort(circuit: Circuit): LogicalEffortReport {
  checkCircuit(circuit);
  const { name, structure } = circuit;
  const cell = /^cell\/([\w-]+)/.exec(name)?.[1];
  const trees = cell === undefined ? structure?.trees : [];
  if (!trees) throw unpriced(`${name} is not a cell or a reduction tree of the catalogue`);
  const layouts = cell
    ? [layoutOf(cell)]
    : trees.flatMap(({ steps }) => steps.flatMap(({ cells }) => layoutsOf(cells)));
  if (trees.length > 1) throw unpriced(`${name} is made of several trees`);
  const paths = cell ? layouts[0].paths : undefined;
  return {
    circuit: name,
    method: "estimate",
    area: sum(layouts.map((layout) => total(layout, GATE_GRIDS))) * SQUARE_MICRONS_PER_GRID,
    ...(trees.length > 0 && { delay: treeDelay(trees[0]) }),
    ...(paths && {
      delay: cellDelay(layouts[0]),
      outputDelays: { sum: pathDelay(paths.sum), carry: pathDelay(paths.carry) },
    }),
    transistors: sum(layouts.map((layout) => total(layout, GATE_TRANSISTORS))),
    tabulatedTransistors: sum(layouts.map((layout) => layout.tabulatedTransistors ?? total(layout, GATE_TRANSISTORS))),
    units: { area: "µm²", delay: "ps" },
    model: {
      area: "widths of the cells' gates on Ma's grid",
      delay: cell ? "logical effort, with τ = 10 ps" : "the sum of each stage's slowest cell, by logical effort",
    },
  };
}

function layoutOf(cell: string): Layout {
  const layout = LAYOUTS.get(cell);
  if (!layout) throw unpriced(`there is no layout of the cell ${cell}`);
  return layout;
}

const layoutsOf = (cells: readonly PlacedCell[]): Layout[] => cells.map(({ name }) => layoutOf(name));

const unpriced = (reason: string): InexactError =>
  new InexactError("circuit", `the logical-effort model is for Ma's cells and trees of them: ${reason}`);

const total = ({ gates }: Layout, perGate: readonly number[]): number =>
  sum(gates.map((count, kind) => count * perGate[kind]));

/** N·(Π loads)^(1/N) + Σ parasitics, as if the gates were sized to share the effort evenly. */
function pathDelay([loads, parasitic]: Path): number {
  const effort = loads.reduce((product, load) => product * load) ** (1 / loads.length);
  return (loads.length * effort + parasitic) * PICOSECONDS_PER_TAU;
}

/** The exact 5:3 cells sit in the short columns at a tree's ends, which the model takes to be off the critical path. */
const cellDelay = ({ paths }: Layout): number => (paths ? Math.max(pathDelay(paths.sum), pathDelay(paths.carry)) : 0);

/** Where a stage has compressors, the model times those alone, although a stray adder may be slower. */
function treeDelay({ steps }: Tree): number {
  const stageDelays = steps.map(({ cells }) => {
    const layouts = [...new Set(layoutsOf(cells))];
    const compressors = layouts.filter((layout) => layout !== ADDER && layout.paths);
    return Math.max(0, ...(compressors.length > 0 ? compressors : layouts).map(cellDelay));
  });
  return sum(stageDelays);
}
