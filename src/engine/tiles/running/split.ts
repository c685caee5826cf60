// A tile whose column falls into groups of bits, such that no term depends on two groups. A row of 2^16 errors is then
// the sums of two tables of 2^8 entries, or of four of 2^4, and the gates run only on those.
import { MOMENTS_BYTES, Run, SERIES_BYTES, SMALL_BINS, SortedHighs, Split, Table } from "#abi/core";
import { zeros } from "../../../blocks/bus.js";
import { Builder } from "../../../circuit/builder.js";
import type { Machine, Pointer } from "../../../runtime/machine.js";
import { sum } from "../../../support/arrays.js";
import { sumTerms } from "../../comparison/words.js";
import { Lanes } from "../../programs/lanes.js";
import { BLOCK_BITS, compile, Program } from "../../programs/program.js";
import { rampOf } from "../exact-line.js";
import { isProduct, wordsOf, type TiledForm } from "../form.js";
import type { Cuts } from "../planning/cuts.js";
import type { PlannedTile, Task } from "../plan.js";
import { placeForm, type Tile } from "../tile.js";
import type { LoadedTile } from "./loaded.js";
import { TileRecords } from "./records.js";

/** The kernels may read this many doubles past the end of a table. */
const ROOM = 2;

export function loadSplitTile(machine: Machine, task: Task, tile: PlannedTile, cuts: Cuts): LoadedTile {
  const { form } = task;
  const lowBits = sum(cuts.groups.slice(0, cuts.lowGroups));
  const [lowCount, highCount] = [2 ** lowBits, 2 ** (tile.columns.length - lowBits)];
  const records = new TileRecords(machine, task, tile, lowBits);
  const doubles = (count: number): number => machine.allocate(8 * (count + ROOM));
  const groups = cuts.groups.map(
    (bits, index) => new GroupWords(machine, form, tile, sum(cuts.groups.slice(0, index)), bits),
  );
  const tables = machine.storeRecords(
    Table,
    ...groups.map(({ firstBit, bits, lanes }) => {
      const steps = tile.columns.slice(firstBit, firstBit + bits).map((bit) => records.line.stepsOf(bit)[1]);
      return {
        firstBit,
        bits,
        words: lanes[0].at,
        exactWords: form.reference ? lanes[1].at : 0,
        entries: doubles(2 ** bits),
        ramp: machine.store(rampOf(steps, ROOM)),
        reciprocals: doubles(2 ** bits),
      };
    }),
  );
  const split = machine.storeRecords(Split, {
    tile: records.at,
    firstTable: tables,
    endOfTables: tables + Table.bytes * groups.length,
    lowCount,
    highCount,
    isWide: wordsOf(form).some(({ bits }) => bits > 32),
    isProduct: isProduct(form.comparison),
    lows: doubles(lowCount),
    highs: doubles(highCount),
    lowRamp: doubles(lowCount),
    highRamp: doubles(highCount),
    shape: machine.store(records.sliceWeights.shape),
    powers: machine.allocate(SERIES_BYTES * lowCount),
    fits: machine.store(records.sliceWeights.fits),
    keys: doubles(Math.max(2 * lowCount, highCount)),
    values: doubles(2 * lowCount),
    prefixes: machine.allocate(MOMENTS_BYTES * (lowCount + ROOM)),
    restValues: doubles(2 * lowCount),
    binCounts: machine.allocate(task.needs.histogramBins > 0 ? 2 * SMALL_BINS * (lowCount + 1) : 0),
    sortedHighs: cuts.sortsHighs ? storeSortedHighs(machine, highCount) : 0,
    runs: machine.allocate(Run.bytes * highCount),
  });

  const rows = 2 ** tile.shardBits;
  const step = Math.min(rows, ...groups.map(({ rowsPerBlock }) => rowsPerBlock));
  const weightsAt = doubles(step);
  return {
    records,
    sweep(firstRow, weights) {
      for (let row = 0; row < rows; row += step) {
        for (const group of groups) group.reach(firstRow + row);
        if (weights) machine.float64s(weightsAt, step).set(weights.subarray(row, row + step));
        machine.kernels.tallySplitRows(split, firstRow + row, firstRow + row + step, weights ? weightsAt : 0);
      }
    },
  };
}

function storeSortedHighs(machine: Machine, count: number): Pointer {
  const doubles = (length: number): Pointer => machine.allocate(8 * (length + ROOM));
  return machine.storeRecords(SortedHighs, {
    entries: doubles(count),
    highs: doubles(count),
    terms: machine.allocate(SERIES_BYTES * count),
    keys: doubles(2 * count),
    values: doubles(2 * count),
    prefixes: machine.allocate(MOMENTS_BYTES * (count + ROOM)),
  });
}

/** The results, less their lowest values, where only one group of the column's bits is not 0. A block holds several rows. */
class GroupWords {
  readonly lanes: readonly Lanes[];
  readonly rowsPerBlock: number;
  readonly #kernels: Machine["kernels"];
  readonly #program: Program;
  readonly #inputBits: number;
  #block = NaN;

  constructor(
    machine: Machine,
    form: TiledForm,
    tile: Tile,
    readonly firstBit: number,
    readonly bits: number,
  ) {
    const net = new Builder();
    const column = [...zeros(firstBit), ...net.input(bits), ...zeros(tile.columns.length - firstBit - bits)];
    const words = placeForm(net, form, tile, net.input(tile.rows.length), column).map((word) =>
      sumTerms(net, word.terms, word.constant - BigInt(word.lowest), word.bits),
    );
    this.#kernels = machine.kernels;
    this.#program = new Program(machine, compile(net.netlist, words.flat()));
    this.#inputBits = bits + tile.rows.length;
    this.lanes = words.map((word) => new Lanes(machine, this.#program, word));
    this.rowsPerBlock = 2 ** (BLOCK_BITS - bits);
  }

  /** Brings a row's words into the lanes. */
  reach(row: number): void {
    const block = Math.floor(row / this.rowsPerBlock);
    if (block === this.#block) return;
    if (block === this.#block + 1) this.#kernels.keepCounting(this.#program.inputs, block);
    else this.#kernels.startCounting(this.#program.inputs, this.#inputBits, block);
    this.#block = block;
    this.#program.run();
    for (const lanes of this.lanes) lanes.update();
  }
}
