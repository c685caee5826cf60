// The error over the plane of the first two operands, in cells that their top bits select.
import type { NetlistComparison, WordShape } from "../comparison/comparison.js";
import type { InputBlock } from "../inputs/block.js";
import { CellSamples } from "../inputs/cell-samples.js";
import { supportBlocks, SupportInputs } from "../inputs/support.js";
import type { JobRunner } from "../../runtime/job.js";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { BLOCK_INPUTS, LANE_BYTES } from "../programs/program.js";
import { scriptMachine } from "../inputs/script-kernels.js";
import { Columns, kernelEvaluator, scalarEvaluator } from "../weighted/columns.js";
import { blocksOfShard, planBlocks, type BlockJob, type Scoring } from "../weighted/job.js";

/** The columns whose sums a cell holds. Its last number is the largest |error|. */
const SUMMED = ["weight", "relativeWeight", "wrong", "distance", "error", "relative"] as const;
const CELL_SIZE = SUMMED.length + 1;

export type CellSums = Readonly<Record<(typeof SUMMED)[number] | "worst", number>>;

export interface MapJob extends BlockJob {
  readonly kind: "map";
  /** How many top bits of the first operand, and of the second if there is one, select a cell. */
  readonly cellBits: readonly number[];
  /** Absent for a sweep of every input. */
  readonly sampling?: { readonly samples: number; readonly seed: number };
}

/** Each shard hands back a whole map, so it must be long enough to repay that. */
const BLOCKS_PER_SHARD = { kernels: 1024, fallback: 32 };

/** The distribution must be uniform. */
export function planMap(scoring: Scoring, cellBits: readonly number[], sampling?: MapJob["sampling"]): MapJob {
  const blocks = sampling ? Math.ceil(sampling.samples / BLOCK_INPUTS) : supportBlocks(scoring.distribution);
  const perShard = BLOCKS_PER_SHARD[scoring.usesKernels ? "kernels" : "fallback"];
  return { kind: "map", ...planBlocks(scoring, 0, blocks, perShard), cellBits, sampling };
}

/** A shard gives the sums of all cells. The first operand's bits are the low ones of a cell's number. */
export const runMap: JobRunner<MapJob, Float64Array> = (job, emptyMachine) => {
  const { comparison, needs, distribution, sampling } = job;
  const wasm = job.usesKernels ? emptyMachine() : undefined;
  const machine = wasm ?? scriptMachine();
  const evaluate = wasm
    ? kernelEvaluator(wasm, comparison as NetlistComparison, needs)
    : scalarEvaluator(comparison, needs);
  const columns = new Columns(machine);
  const length = CELL_SIZE * job.cellBits.reduce((cells, bits) => cells << bits, 1);
  const cells = machine.allocate(8 * length);
  const add = wasm ? kernelAdder(wasm, cells, columns) : scalarAdder(() => machine.float64s(cells, length), columns);
  const source = sampling
    ? new CellSamples(machine, comparison.operands, job.cellBits, sampling)
    : new SupportInputs(distribution);
  const weights = new Float64Array(BLOCK_INPUTS).fill(1);

  return (shard) => {
    machine.float64s(cells, length).fill(0);
    for (const block of blocksOfShard(job, shard, (index) => source.block(index))) {
      evaluate({ ...block, weights }, columns);
      add(cellPieces(block, comparison.operands, job.cellBits));
    }
    return machine.float64s(cells, length).slice();
  };
};

/** `count` bits of some lanes, from bit `low`. */
interface Piece {
  readonly lanes: Uint32Array;
  readonly low: number;
  readonly count: number;
}

/** The bits of a block that number its cells, the most significant first. An operand's may lie in two fields. */
function cellPieces({ fields }: InputBlock, operands: readonly WordShape[], cellBits: readonly number[]): Piece[] {
  const ascending = fields.toSorted((x, y) => x.offset - y.offset);
  let end = 0;
  const pieces = cellBits.flatMap((bits, operand) => {
    end += operands[operand].width;
    return ascending.map(({ offset, width, lanes }) => {
      const low = Math.max(end - bits - offset, 0);
      return { lanes, low, count: Math.min(end - offset, width) - low };
    });
  });
  return pieces.filter(({ count }) => count > 0).reverse();
}

function kernelAdder(machine: Machine, cells: Pointer, columns: Columns): (pieces: Piece[]) => void {
  const [cellOf, staged] = [machine.allocate(LANE_BYTES), machine.allocate(LANE_BYTES)];
  return (pieces) => {
    machine.uint32s(cellOf, BLOCK_INPUTS).fill(0);
    for (const { lanes, low, count } of pieces) {
      machine.uint32s(staged, BLOCK_INPUTS).set(lanes);
      machine.kernels.appendCellBits(cellOf, staged, low, count);
    }
    machine.kernels.addToCells(cells, cellOf, columns.at("weight"));
  };
}

function scalarAdder(view: () => Float64Array, columns: Columns): (pieces: Piece[]) => void {
  return (pieces) => {
    const [cells, column] = [view(), columns.views()];
    for (let lane = 0; lane < BLOCK_INPUTS; lane++) {
      const cell = pieces.reduce(
        (high, { lanes, low, count }) => (high << count) + ((lanes[lane] >>> low) % 2 ** count),
        0,
      );
      SUMMED.forEach((name, index) => (cells[CELL_SIZE * cell + index] += column[name][lane]));
      const worst = CELL_SIZE * cell + SUMMED.length;
      cells[worst] = Math.max(cells[worst], column.distance[lane]);
    }
  };
}

/** Adds a shard's cells to `total`. */
export function mergeCells(total: Float64Array, shard: Float64Array): Float64Array {
  for (let at = 0; at < total.length; at++)
    total[at] = at % CELL_SIZE < SUMMED.length ? total[at] + shard[at] : Math.max(total[at], shard[at]);
  return total;
}

export function cellSums(cells: Float64Array, cell: number): CellSums {
  const at = CELL_SIZE * cell;
  return {
    weight: cells[at],
    relativeWeight: cells[at + 1],
    wrong: cells[at + 2],
    distance: cells[at + 3],
    error: cells[at + 4],
    relative: cells[at + 5],
    worst: cells[at + 6],
  };
}
