// A tile in which no wire of the form depends on both the low and the high bits of the column. A row of 2^16 errors is
// then the sums of two tables of 2^8, and the gates run only on those.
import { zeros } from "../../blocks/bus.js";
import { Builder } from "../../circuit/builder.js";
import { range } from "../../support/arrays.js";
import { Lanes, type TransposeKernels } from "../lanes.js";
import type { Machine, Pointer } from "../machine.js";
import { BLOCK_BITS, Program, type GateKernels } from "../program.js";
import type { CountingKernels } from "../sweeps/plain.js";
import type { Needs, Tally } from "../tally.js";
import { sumTerms } from "../words.js";
import {
  firstMagnitude,
  lengthOf,
  lowestResult,
  placeForm,
  signOfProduct,
  type ProductForm,
  type Tile,
} from "./tile.js";
import { storeRecord, tallyOfTile, TOTALS_BYTES } from "./totals.js";

export interface SplitKernels extends GateKernels, TransposeKernels, CountingKernels {
  tallySplitRow(totals: Pointer, split: Pointer, row: number, factor: number, highs: Pointer, lows: Pointer): void;
}

/** A table fills two vectors at least, and one block at most. */
export const MIN_TABLE_BITS = 2;
export const MAX_TABLE_BITS = BLOCK_BITS;

/** From 8 blocks of columns out, six terms give 1/size to 17^−6, which is 4e-8. */
const SERIES_TERMS = 6;
const NEAR_BLOCKS = 8;
/** For each entry of the high table, a search; of the low table, its value, its prefix sums and two keys to sort. */
const SCRATCH_BYTES = { high: 16, low: 8 + 112 + 16 };

export function sweepSplit(
  machine: Machine<SplitKernels>,
  form: ProductForm,
  tile: Tile,
  lowBits: number,
  needs: Needs,
): Tally {
  const highBits = tile.columns.freeBits - lowBits;
  const [highCount, lowCount] = [2 ** highBits, 2 ** lowBits];
  const firstSize = firstMagnitude(tile.columns);
  const { nearCount, tables } = reciprocalsOf(firstSize, highCount, lowCount);
  const split = storeRecord(
    machine,
    [firstSize, lowestResult(form, tile)],
    [
      ...[form.bits, highCount, lowCount, Number(needs.relative), nearCount],
      ...tables.map((table) => machine.store(table)),
      ...[8 * highCount, 8 * lowCount, SCRATCH_BYTES.high * (highCount + 4) + SCRATCH_BYTES.low * (lowCount + 2)].map(
        (bytes) => machine.allocate(bytes),
      ),
    ],
  );
  const totals = machine.allocate(TOTALS_BYTES);
  const highs = new Tables(machine, form, tile, lowBits, highBits);
  const lows = new Tables(machine, form, tile, 0, lowBits);
  const firstFactor = firstMagnitude(tile.rows);
  for (let row = 0, rows = lengthOf(tile.rows); row < rows; row++)
    machine.kernels.tallySplitRow(totals, split, row, firstFactor + row, highs.of(row), lows.of(row));
  return tallyOfTile(machine, totals, form, tile);
}

/** The circuit's words where only `bits` bits of the column, from `firstBit` up, are not 0. A block holds several rows. */
class Tables {
  readonly #kernels: SplitKernels;
  readonly #program: Program;
  readonly #lanes: Lanes;
  readonly #bits: number;

  constructor(machine: Machine<SplitKernels>, form: ProductForm, tile: Tile, firstBit: number, bits: number) {
    const net = new Builder();
    const column = [...zeros(firstBit), ...net.input(bits), ...zeros(tile.columns.freeBits - firstBit - bits)];
    const sign = signOfProduct(tile);
    const terms = placeForm(net, form, tile, net.input(tile.rows.freeBits), column).map((wire, index) => ({
      wire,
      weight: BigInt(sign * form.weights[index]),
    }));
    const word = sumTerms(net, terms, BigInt(sign * form.constant - lowestResult(form, tile)), form.bits);
    this.#kernels = machine.kernels;
    this.#program = new Program(machine, net.netlist, word);
    this.#lanes = new Lanes(machine, this.#program, word);
    this.#bits = bits;
    machine.kernels.startCounting(this.#program.inputs, bits + tile.rows.freeBits, 0);
  }

  /** Rows must be asked for in order. */
  of(row: number): Pointer {
    const rowBits = BLOCK_BITS - this.#bits;
    const place = row & ((1 << rowBits) - 1);
    if (place === 0) {
      if (row > 0) this.#kernels.keepCounting(this.#program.inputs, row >> rowBits);
      this.#program.run();
      this.#lanes.update();
    }
    return this.#lanes.at + 4 * (place << this.#bits);
  }
}

interface Reciprocals {
  readonly nearCount: number;
  /** In the order of `Split` in assembly/split-row.ts, which says what they are. */
  readonly tables: readonly Float64Array[];
}

/** The shards of a tile come one after the other, and share these. */
let latest: { key: string; reciprocals: Reciprocals } | undefined;

function reciprocalsOf(firstSize: number, highCount: number, lowCount: number): Reciprocals {
  const key = [firstSize, highCount, lowCount].join();
  if (latest?.key !== key) latest = { key, reciprocals: computeReciprocals(firstSize, highCount, lowCount) };
  return latest.reciprocals;
}

function computeReciprocals(firstSize: number, highCount: number, lowCount: number): Reciprocals {
  const nearCount = Math.max(0, Math.min(highCount, Math.ceil(NEAR_BLOCKS - firstSize / lowCount)));
  const [highWeights, lowWeights] = [new Float64Array(highCount), new Float64Array(lowCount)];
  const near = new Float64Array(nearCount * lowCount);
  for (let column = firstSize === 0 ? 1 : 0; column < highCount * lowCount; column++) {
    const reciprocal = 1 / (firstSize + column);
    highWeights[Math.floor(column / lowCount)] += reciprocal;
    lowWeights[column % lowCount] += reciprocal;
    if (column < near.length) near[column] = reciprocal;
  }
  const middle = (lowCount - 1) / 2;
  const series = (count: number, term: (index: number, power: number) => number): Float64Array =>
    Float64Array.from(range(count * SERIES_TERMS), (at) => term(Math.floor(at / SERIES_TERMS), at % SERIES_TERMS));
  const coefficients = series(highCount, (x, k) =>
    x < nearCount ? 0 : (firstSize + x * lowCount + middle) ** (-1 - k),
  );
  const powers = series(lowCount, (y, k) => (middle - y) ** k);
  return { nearCount, tables: [highWeights, lowWeights, coefficients, powers, near] };
}
