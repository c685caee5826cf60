// A tile whose every input must be visited. Only the wires that depend on both ends of the column are computed for each
// block; assembly/sweeps/dense.ts shows the layout that lets all others be computed once for each row.
import { Blocks, Totals } from "#abi/core";
import { Builder } from "../../circuit/builder.js";
import { faninsOf, Gate, ONE, ZERO, type Bus, type Netlist, type Wire } from "../../circuit/netlist.js";
import { chunks, range } from "../../support/arrays.js";
import { abs, bitLength, sumOf } from "../../support/integers.js";
import { Lanes } from "../programs/lanes.js";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { BLOCK_BITS, BLOCK_INPUTS, LANE_BYTES, PLANE_BYTES, compile, Program } from "../programs/program.js";
import type { Needs, Tally } from "../scoring/tally.js";
import { sumTerms, type Term } from "../comparison/words.js";
import { isWide, narrowRowTally, shiftOf, wideRowTally } from "./dense-kernels.js";
import { SLICE_BITS, type FoldedForm, type Reach } from "./folded.js";
import { lengthOf, signOfProduct, type ProductForm, type Tile } from "./tile.js";
import { tallyOfTile } from "./totals.js";

/** A column has a whole block at least, and at most one block for each byte of a plane. */
export const DENSE_COLUMN_BITS = { least: BLOCK_BITS, most: BLOCK_BITS + SLICE_BITS } as const;

/** For each bit of a column, the bit of a lane's number that it is. The bits above a block count a plane's bytes. */
const BYTE_BITS = [0, 1, 2, 3, 7, 8, 9, 10];
const LANE_BIT_OF = [...BYTE_BITS, 4, 5, 6, ...BYTE_BITS];

export function sweepDense(machine: Machine, form: ProductForm, tile: Tile, folded: FoldedForm, needs: Needs): Tally {
  const { kernels } = machine;
  const shift = shiftOf(form);
  const [inner, outer, mixed] = wordsOf(form, tile, folded, shift);
  const cut = cutOff(folded, mixed);

  const perRow = new Program(machine, compile(folded.net.netlist, [...inner, ...outer, ...cut.inner, ...cut.outer]));
  const spread = machine.allocate(cut.outer.length * PLANE_BYTES);
  const spreadFrom = perRow.planeList(cut.outer);
  const cutPlanes = [
    ...cut.inner.map((wire) => perRow.planeOf(wire)),
    ...cut.outer.map((_, at) => spread + at * PLANE_BYTES),
  ];
  const perBlock = new Program(machine, compile(cut.netlist, cut.word), cutPlanes);
  const mixedBytes = machine.allocate(2 * LANE_BYTES);
  const byteRows = chunks(cut.word, 8).flatMap((wires, row) =>
    wires.every((wire) => wire === ZERO) ? [] : [mixedBytes + row * BLOCK_INPUTS, perBlock.planeList(wires)],
  );
  const [innerLanes, outerLanes] = [inner, outer].map((word) => new Lanes(machine, perRow, word));
  layOutColumns(machine, perRow.inputs + tile.rows.freeBits * PLANE_BYTES, tile.columns.freeBits);

  const words = { mixed: mixedBytes, inner: innerLanes.at, outer: outerLanes.at };
  const tally = (isWide(form) ? wideRowTally : narrowRowTally)(machine, form, tile, words, needs);
  const totals = machine.allocate(Totals.bytes);

  const blocks = machine.storeRecords(Blocks, {
    count: lengthOf(tile.columns) >> BLOCK_BITS,
    isWide: Number(isWide(form)),
    spread,
    spreadFrom,
    spreadCount: cut.outer.length,
    program: perBlock.code,
    instructions: perBlock.length,
    byteRows: machine.store(Int32Array.from(byteRows)),
    byteRowCount: byteRows.length / 2,
  });

  repeat(lengthOf(tile.rows), (row) => {
    // The row's bits are the program's first inputs, and stand where the bits above a block would.
    if (row > 0) kernels.keepCounting(perRow.inputs - BLOCK_BITS * PLANE_BYTES, row);
    perRow.run();
    innerLanes.update();
    outerLanes.update();
    tally.start(row);
    kernels.tallyDenseRow(totals, tally.record, blocks);
  });
  return tallyOfTile(machine, totals, form, tile, shift);
}

/** A hot loop within `sweepDense` would have V8 compile all of that function, time and again in every worker. */
function repeat(count: number, step: (index: number) => void): void {
  for (let index = 0; index < count; index++) step(index);
}

/** The sums of the inner, the outer and the mixed terms. The last has no constant, and so as few planes as can be. */
function wordsOf(form: ProductForm, tile: Tile, folded: FoldedForm, shift: number): Bus[] {
  const { net } = folded;
  const scaled = (weight: number): bigint => BigInt(signOfProduct(tile) * weight) << BigInt(shift);
  const terms: Record<Reach, Term[]> = { inner: [], outer: [], mixed: [] };
  let constant = scaled(form.constant);
  folded.wires.forEach((wire, index) => {
    const weight = scaled(form.weights[index]);
    terms[folded.reachOf(wire)].push({ wire: weight < 0n ? net.not(wire) : wire, weight: abs(weight) });
    if (weight < 0n) constant += weight;
  });
  const bits = form.bits + shift;
  const mixedBits = Math.min(bitLength(sumOf(terms.mixed.map(({ weight }) => weight))), bits);
  return [
    sumTerms(net, terms.inner, constant, bits),
    sumTerms(net, terms.outer, 0n, bits),
    sumTerms(net, terms.mixed, 0n, mixedBits),
  ];
}

/** The mixed gates of a word as a netlist of their own, whose inputs are the `inner` and then the `outer` wires. */
function cutOff(folded: FoldedForm, word: Bus): { netlist: Netlist; word: Bus; inner: Wire[]; outer: Wire[] } {
  const source = folded.net.netlist;
  const isKept = (node: Wire): boolean => source.gates[node] === Gate.Not || folded.reachOf(node) === "mixed";
  const read = new Set(word);
  const gates: Wire[] = [];
  for (let node = source.gates.length - 1; node > ONE; node--) {
    if (!read.has(node) || !isKept(node)) continue;
    gates.push(node);
    for (const fanin of faninsOf(source, node)) read.add(fanin);
  }
  const edge = [...read].filter((node) => node > ONE && !isKept(node));
  const [inner, outer] = ["inner", "outer"].map((reach) => edge.filter((node) => folded.reachOf(node) === reach));

  const net = new Builder();
  const wires = new Int32Array(source.gates.length);
  wires[ONE] = ONE;
  for (const node of [...inner, ...outer]) [wires[node]] = net.input(1);
  for (const node of gates.reverse()) {
    const pin = (index: number): Wire => wires[source.fanins[3 * node + index]];
    wires[node] = net.gate(source.gates[node], pin(0), pin(1), pin(2));
  }
  return { netlist: net.netlist, word: word.map((wire) => wires[wire]), inner, outer };
}

function layOutColumns(machine: Machine, planes: Pointer, bits: number): void {
  const counting = machine.allocate(BLOCK_BITS * PLANE_BYTES);
  machine.kernels.startCounting(counting, BLOCK_BITS, 0);
  for (const bit of range(bits)) {
    const plane = machine.bytes(counting + LANE_BIT_OF[bit] * PLANE_BYTES, PLANE_BYTES);
    machine.bytes(planes + bit * PLANE_BYTES, PLANE_BYTES).set(plane);
  }
}
