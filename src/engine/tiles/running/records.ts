// The records from which the kernels learn what is asked of a tile. assembly/sweeps/tile.ts explains their fields.
import { EMPTY_SLICE, FIT_COUNT, FIT_REDUCE, FIT_SKIP, FIT_WRAP, Question, ROUGH_SLICE, SMOOTH_SLICE } from "#abi/core";
import { Tile as TileRecord } from "#abi/core";
import type { Machine, Pointer } from "../../../runtime/machine.js";
import { wordBounds } from "../../../support/integers.js";
import { weightsAlong } from "../chances.js";
import { exactLineOf, type ExactLine } from "../exact-line.js";
import type { TiledForm } from "../form.js";
import type { PlannedTile, Task } from "../plan.js";
import { inputAt, placesOf } from "../tile.js";
import { sliceWeightsOf, type SliceWeights } from "./slice-weights.js";
import { TileTotals } from "./totals.js";

const FIT_RULES = { skip: FIT_SKIP, wrap: FIT_WRAP, count: FIT_COUNT };
/** No exact result is this far from 0. */
const ANY_RESULT = 2 ** 50;

export class TileRecords {
  readonly at: Pointer;
  readonly line: ExactLine;
  readonly totals: TileTotals;
  readonly sliceWeights: SliceWeights;
  /** The bits of the operand that the columns count. */
  readonly isOfColumns: (bit: number) => boolean;
  readonly #task: Task;
  readonly #tile: PlannedTile;
  readonly #swept: number;

  constructor(machine: Machine, task: Task, tile: PlannedTile, sliceBits: number) {
    const { form, needs, isWeighted } = task;
    const places = placesOf(form.comparison);
    const swept = places[tile.columns[0]].operand;
    this.line = exactLineOf(form, tile);
    this.totals = new TileTotals(machine, task, tile);
    this.isOfColumns = (bit) => places[bit].operand === swept;
    this.#task = task;
    this.#tile = tile;
    this.#swept = swept;

    const chances = task.chances[tile.part];
    const table = weightsAlong(
      chances,
      form.comparison.operands,
      (operand) => operand === swept,
      tile.origin,
      tile.columns,
    );
    const weights = table?.some((weight) => weight !== 1) ? table : undefined;
    const [slices, length] = [2 ** (tile.columns.length - sliceBits), 2 ** sliceBits];
    this.sliceWeights = sliceWeightsOf(weights, slices, length, isWeighted && tile.cuts !== undefined);
    // The series for 1/size shares its variable with the polynomials only if the exact result is a straight line.
    const isCurved = isWeighted && form.reference !== undefined && (needs.relative || needs.magnitudes);
    const kinds = this.sliceWeights.kinds.map((kind) => (isCurved && kind === SMOOTH_SLICE ? ROUGH_SLICE : kind));

    kinds.fill(EMPTY_SLICE, 0, (tile.skipped ?? 0) / length);

    const rowCopies = tile.copies.filter((bit) => !this.isOfColumns(bit));
    this.at = machine.storeRecords(TileRecord, {
      question: storeQuestion(machine, task),
      totals: this.totals.at,
      baseFactor: this.line.factor,
      baseFirst: this.line.first,
      rowSteps: machine.store(Float64Array.from(tile.rows.flatMap(this.line.stepsOf))),
      rowCopies: 2 ** rowCopies.length,
      rowPeriod: rowCopies.length > 0 ? Math.abs(this.line.stepsOf(rowCopies[0])[0]) : 0,
      sliceKinds: machine.store(kinds),
      sliceWeights: machine.store(this.sliceWeights.totals),
      columnWeights: machine.store(weights ?? new Float64Array(length).fill(1)),
      isFull: !weights && !tile.skipped,
      weightStride: weights ? 8 * length : 0,
    });
  }

  /** The weights of a shard's rows, unless all are 1. */
  rowWeights(firstRow: number): Float64Array | undefined {
    const [{ form, chances: parts }, tile] = [this.#task, this.#tile];
    const chances = parts[tile.part];
    const [origin, bits] = [inputAt(tile, firstRow, 0), tile.rows.slice(0, tile.shardBits)];
    const weights = weightsAlong(chances, form.comparison.operands, (operand) => operand !== this.#swept, origin, bits);
    if (chances.share === 1) return weights;
    return weights?.map((weight) => weight * chances.share) ?? new Float64Array(2 ** bits.length).fill(chances.share);
  }
}

function storeQuestion(machine: Machine, { form, needs, isWeighted }: Task): Pointer {
  return machine.storeRecords(Question, {
    lowest: form.design.lowest,
    period: 2 ** form.design.bits,
    ...fitOf(form),
    ...needs.divisor,
    isWeighted,
    needsSquares: needs.squares,
    needsRelative: needs.relative,
    needsBitErrors: needs.bitErrors,
    needsMagnitudes: needs.magnitudes,
    halfBins: needs.histogramBins / 2,
    limits: machine.store(Float64Array.from(needs.within).sort()),
    limitCount: needs.within.length,
  });
}

function fitOf({ comparison, reference }: TiledForm): { leastFit: number; fitPeriod: number; fitRule: number } {
  const { overflow, referenceShift } = comparison;
  if (overflow) {
    const leastFit = Number(wordBounds(overflow.fits.width, overflow.fits.signed).min) * 2 ** referenceShift;
    return { leastFit, fitPeriod: 2 ** (overflow.fits.width + referenceShift), fitRule: FIT_RULES[overflow.rule] };
  }
  if (reference) return { leastFit: reference.lowest, fitPeriod: 2 ** reference.bits, fitRule: FIT_REDUCE };
  return { leastFit: -ANY_RESULT, fitPeriod: 2 * ANY_RESULT, fitRule: FIT_REDUCE };
}
