// From the kernels' totals to the tally of a shard. assembly/sweeps/breakdowns.ts has the layout of their tables.
import { FLIP_BITS, MAGNITUDE_BYTES, Totals } from "#abi/core";
import type { Machine, Pointer } from "../../../runtime/machine.js";
import { range, sum } from "../../../support/arrays.js";
import { abs } from "../../../support/integers.js";
import { operandsOf } from "../../comparison/comparison.js";
import { MAX_LANE_BITS } from "../../programs/lanes.js";
import { needsSizes, type Tally } from "../../scoring/tally.js";
import { recordOf, type Moments, type WeightedBins, type WeightedTally } from "../../weighted/tally.js";
import type { Task } from "../plan.js";
import { inputAt, maskOf, repeatsOf, type Tile } from "../tile.js";

const MAGNITUDES = MAX_LANE_BITS + 1;
const COUNTER_DIGITS = 64;
const PATTERNS = 256;

export class TileTotals {
  readonly at: Pointer;
  readonly #machine: Machine;
  readonly #task: Task;
  readonly #tile: Tile;
  /** The record and its tables, as they are before any input is added. */
  readonly #start: Pointer;
  readonly #empty: Uint8Array;

  constructor(machine: Machine, task: Task, tile: Tile) {
    const { histogramBins, within, bitErrors } = task.needs;
    const flipBytes = task.isWeighted ? FLIP_BITS * PATTERNS : 16 * COUNTER_DIGITS;
    this.#start = machine.allocate(8 * histogramBins);
    this.at = machine.storeRecords(Totals, {
      bins: this.#start,
      within: machine.allocate(16 * (within.length + 1)),
      flips: machine.allocate(bitErrors ? flipBytes : 0),
      magnitudes: machine.allocate(MAGNITUDE_BYTES * MAGNITUDES),
    });
    this.#empty = machine.bytes(this.#start, this.at + Totals.bytes - this.#start).slice();
    this.#machine = machine;
    this.#task = task;
    this.#tile = tile;
  }

  clear(): void {
    this.#machine.bytes(this.#start, this.#empty.length).set(this.#empty);
  }

  /** Of the rows from `firstRow` to `lastRow`, and all their repeats. */
  tally(firstRow: number, lastRow: number): Tally {
    const totals = this.#machine.readRecord(Totals, this.at);
    const repeats = repeatsOf(this.#tile);
    const mirrors = this.#tile.isMirrored ? 2 : 1;
    const repeated = (count: number | bigint): bigint => BigInt(repeats) * BigInt(count);
    const { bitErrors, within, magnitudes, histogram } = this.#bins();
    const sizes = this.#tile.copies.length > 0 ? this.#sizesWithCopies(firstRow, lastRow) : totals;
    return {
      count: repeated(totals.count),
      invalid: 0n,
      overflows: repeated(totals.overflows),
      wrong: repeated(totals.wrong),
      absolute: repeated((totals.absoluteHigh << 64n) + totals.absolute),
      signed: repeated((totals.signedHigh << 64n) + totals.signed),
      squared: this.#task.needs.squares ? repeated((totals.squaredHigh << 64n) + totals.squared) : 0n,
      worstDistance: BigInt(totals.worstDistance),
      worstInput: inputAt(this.#tile, totals.worstRow, totals.worstColumn),
      largestExact: BigInt(sizes.largestExact),
      nonzero: needsSizes(this.#task.needs) ? BigInt(mirrors) * BigInt(sizes.nonzero) : 0n,
      relativeSum: mirrors * totals.relativeSum,
      worstRelative: totals.worstRelative,
      bitErrors: bitErrors.map(repeated),
      within: within.map(repeated),
      magnitudes: magnitudes.weight.map((count, bits) => ({
        count: repeated(count),
        wrong: repeated(magnitudes.wrong[bits]),
        relativeSum: repeats * magnitudes.relative[bits],
      })),
      histogram: { shift: histogram.shift, counts: histogram.weights.map(repeated) },
    };
  }

  /** It has the means alone, and nothing of what a sample's intervals need. */
  weightedTally(): WeightedTally {
    const totals = this.#machine.readRecord(Totals, this.at);
    const { weight, pivot, offset, spreadSquares, worstDistance } = totals;
    const { offset: added, floor } = this.#task.needs.divisor;
    const bins = this.#bins();
    const mean = pivot + offset;
    const moments = (total: number, largest = 0, over = weight): Moments => ({
      ...recordOf(["squaredWeight", "cross", "squares", "largestTerm"], () => 0),
      weight: over,
      sum: total,
      largest,
    });
    return {
      ...bins,
      count: totals.count,
      invalid: 0,
      overflows: totals.overflows,
      wrong: 0,
      moments: {
        wrong: moments(totals.wrong),
        distance: moments(totals.weightedAbsolute, worstDistance),
        error: moments(weight * mean),
        square: moments(spreadSquares + weight * mean ** 2),
        relative: moments(totals.relativeSum, totals.worstRelative, added + floor > 0 ? weight : totals.nonzero),
        flips: moments(sum(bins.bitErrors)),
        size: moments(0, totals.largestExact),
      },
      spread: { weight, pivot: BigInt(pivot), offset, squares: spreadSquares },
      worstDistance: BigInt(worstDistance),
      extremes: worstDistance > 0 ? { distance: inputAt(this.#tile, totals.worstRow, totals.worstColumn) } : {},
    };
  }

  #bins(): WeightedBins {
    const machine = this.#machine;
    const { needs, form } = this.#task;
    const { bins, binShift, within, flips, magnitudes } = machine.readRecord(Totals, this.at);
    const [limits, counts] = [
      Float64Array.from(needs.within).sort(),
      machine.float64s(within, 2 * needs.within.length),
    ];
    const weightWithin = (index: number): number =>
      counts[2 * index] + sum(range(index + 1).map((at) => counts[2 * at + 1]));
    const rows = machine.float64s(magnitudes, 3 * MAGNITUDES);
    const column = (field: number): number[] =>
      range(needs.magnitudes ? MAGNITUDES : 0).map((bits) => rows[3 * bits + field]);
    const { designShift, resultBits } = form.comparison;
    return {
      bitErrors: range(needs.bitErrors ? resultBits : 0).map((bit) => this.#flipsOf(flips, designShift + bit)),
      within: needs.within.map((limit) => weightWithin(limits.indexOf(limit))),
      magnitudes: { weight: column(0), wrong: column(1), relative: column(2) },
      histogram: { shift: binShift, weights: [...machine.float64s(bins, needs.histogramBins)] },
    };
  }

  #flipsOf(flips: Pointer, bit: number): number {
    if (this.#task.isWeighted) {
      const patterns = this.#machine.float64s(flips + 8 * PATTERNS * (bit >> 3), PATTERNS);
      return patterns.reduce((total, weight, pattern) => total + weight * ((pattern >> (bit & 7)) & 1), 0);
    }
    const bytes = this.#machine.bytes(flips, 16 * COUNTER_DIGITS);
    const digit = (lane: number): number => (bytes[8 * lane + (bit >> 3)] >> (bit & 7)) & 1;
    return sum(range(2 * COUNTER_DIGITS).map((lane) => digit(lane) * 2 ** (lane >> 1)));
  }

  /** The kernels see only the first copy. Each operand's magnitude grows along the rows, the columns and the copies. */
  #sizesWithCopies(firstRow: number, lastRow: number): { largestExact: bigint; nonzero: bigint } {
    const tile = this.#tile;
    const { operands, referenceShift } = this.#task.form.comparison;
    const first = inputAt(tile, firstRow, 0);
    const last = inputAt(tile, lastRow, 2 ** tile.columns.length - 1) ^ maskOf(tile.copies);
    const [leasts, mosts] = [first, last].map((input) => operandsOf(operands, input));
    const [a, b] = leasts.map((least, index) => {
      const freeBits = [...BigInt.asUintN(operands[index].width, least ^ mosts[index]).toString(2)].filter(
        (bit) => bit === "1",
      );
      return (1n << BigInt(freeBits.length)) - (least === 0n ? 1n : 0n);
    });
    return { largestExact: abs(mosts[0] * mosts[1]) << BigInt(referenceShift), nonzero: a * b };
  }
}
