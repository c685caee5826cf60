// A tile whose column falls into groups of bits, such that no wire of the form depends on two groups. A row of 2^16
// errors is then the sums of two tables of 2^8 entries, or of four of 2^4, and the gates run only on those.
import { Split, Table, Totals } from "#abi/core";
import { zeros } from "../../blocks/bus.js";
import { Builder } from "../../circuit/builder.js";
import { Lanes } from "../programs/lanes.js";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { BLOCK_BITS, compile, Program } from "../programs/program.js";
import type { Needs, Tally } from "../scoring/tally.js";
import { sumTerms } from "../comparison/words.js";
import type { Cuts, Group } from "./cuts.js";
import { reciprocalsOf } from "./reciprocals.js";
import {
  firstMagnitude,
  lengthOf,
  lowestResult,
  placeForm,
  signOfProduct,
  type ProductForm,
  type Tile,
} from "./tile.js";
import { tallyOfTile } from "./totals.js";

/** For each x, a key; for each y, two keys to sort, two values to search and its prefix sums. */
const SCRATCH_BYTES = { high: 8, low: 16 + 16 + 112 };

export function sweepSplit(machine: Machine, form: ProductForm, tile: Tile, cuts: Cuts, needs: Needs): Tally {
  const [firstSize, columnBits] = [firstMagnitude(tile.columns), tile.columns.freeBits];
  const [highCount, lowCount] = [2 ** (columnBits - cuts.lowBits), 2 ** cuts.lowBits];
  const { weights, nearCount, series } = reciprocalsOf(firstSize, cuts);
  const groups = cuts.groups.map((group) => new GroupWords(machine, form, tile, group));
  const tables = machine.storeRecords(
    Table,
    ...cuts.groups.map(({ firstBit, bits }, index) => ({
      firstBit,
      bits,
      words: groups[index].at,
      weights: machine.store(weights[index]),
      entries: machine.allocate(8 * (2 ** bits + 1)),
    })),
  );
  const [coefficients, powers, reciprocals] = series.map((table) => machine.store(table));
  const scratchBytes = SCRATCH_BYTES.high * (highCount + 2) + SCRATCH_BYTES.low * (lowCount + 2);
  const split = machine.storeRecords(Split, {
    firstSize,
    firstFactor: firstMagnitude(tile.rows),
    lowest: lowestResult(form, tile),
    bits: form.bits,
    columnBits,
    isRelative: Number(needs.relative),
    firstTable: tables,
    endOfTables: tables + Table.bytes * groups.length,
    highCount,
    lowCount,
    nearCount,
    coefficients,
    powers,
    reciprocals,
    highs: machine.allocate(8 * highCount),
    lows: machine.allocate(8 * (lowCount + 1)),
    scratch: machine.allocate(scratchBytes),
  });

  const totals = machine.allocate(Totals.bytes);
  const rows = lengthOf(tile.rows);
  const step = Math.min(rows, ...groups.map(({ rowsPerBlock }) => rowsPerBlock));
  for (let row = 0; row < rows; row += step) {
    for (const group of groups) group.reach(row);
    machine.kernels.tallySplitRows(totals, split, row, row + step);
  }
  return tallyOfTile(machine, totals, form, tile);
}

/** The circuit's words where only one group of the column's bits is not 0. A block holds several rows. */
class GroupWords {
  readonly at: Pointer;
  readonly rowsPerBlock: number;
  readonly #kernels: Machine["kernels"];
  readonly #program: Program;
  readonly #lanes: Lanes;

  constructor(machine: Machine, form: ProductForm, tile: Tile, { firstBit, bits }: Group) {
    const net = new Builder();
    const column = [...zeros(firstBit), ...net.input(bits), ...zeros(tile.columns.freeBits - firstBit - bits)];
    const sign = signOfProduct(tile);
    const terms = placeForm(net, form, tile, net.input(tile.rows.freeBits), column).map((wire, index) => ({
      wire,
      weight: BigInt(sign * form.weights[index]),
    }));
    const word = sumTerms(net, terms, BigInt(sign * form.constant - lowestResult(form, tile)), form.bits);
    this.#kernels = machine.kernels;
    this.#program = new Program(machine, compile(net.netlist, word));
    this.#lanes = new Lanes(machine, this.#program, word);
    this.at = this.#lanes.at;
    this.rowsPerBlock = 2 ** (BLOCK_BITS - bits);
    machine.kernels.startCounting(this.#program.inputs, bits + tile.rows.freeBits, 0);
  }

  /** Brings a row's words into the lanes. Rows must be reached in order. */
  reach(row: number): void {
    if (row % this.rowsPerBlock !== 0) return;
    if (row > 0) this.#kernels.keepCounting(this.#program.inputs, row / this.rowsPerBlock);
    this.#program.run();
    this.#lanes.update();
  }
}
