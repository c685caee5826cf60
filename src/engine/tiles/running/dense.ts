// A tile whose every input must be visited. Only the wires that depend on both ends of the column are computed for each
// block; assembly/sweeps/dense/dense.ts shows the layout that lets all others be computed once for each row.
import { Dense, DenseWord, EMPTY_SLICE, SLICE, SLICE_BITS, SliceReciprocals, SLICES_IN_BLOCK } from "#abi/core";
import { Gate, ONE, type Bus, type Wire } from "../../../circuit/netlist.js";
import type { Machine, Pointer } from "../../../runtime/machine.js";
import { range } from "../../../support/arrays.js";
import { abs } from "../../../support/integers.js";
import { sumTerms, type Term } from "../../comparison/words.js";
import { GeneratedProgram, type Source } from "../../programs/generated.js";
import { Lanes } from "../../programs/lanes.js";
import { BLOCK_BITS, LANE_BYTES, PLANE_BYTES } from "../../programs/program.js";
import { rampOf } from "../exact-line.js";
import { FoldedForm, type Reach } from "../folded.js";
import type { WordForm } from "../form.js";
import { mixedWordOf, type MixedWord } from "../mixed-word.js";
import { suitsLanes } from "../planning/costs.js";
import type { PlannedTile, Task } from "../plan.js";
import type { LoadedTile } from "./loaded.js";
import { TileRecords } from "./records.js";

/** For each bit of a column, the bit of a lane's number that it is. The bits above a block count a plane's bytes. */
const BYTE_BITS = [0, 1, 2, 3, 7, 8, 9, 10];
const LANE_BIT_OF = [...BYTE_BITS, 4, 5, 6, ...BYTE_BITS];

export function loadDenseTile(machine: Machine, task: Task, tile: PlannedTile): LoadedTile {
  const { kernels } = machine;
  const folded = new FoldedForm(task.form, tile);
  const layouts = folded.words.map((word) => mixedWordOf(folded, word, tile.errors.bits));
  const words = folded.words.map((word, index) => partsOf(folded, word, layouts[index]));
  const mixed = words.flatMap((word) => word.mixed);
  const edge = edgeOf(folded, mixed);

  // The row's number is counted where the bits above a block would be.
  const counter = machine.allocate((BLOCK_BITS + tile.rows.length) * PLANE_BYTES);
  const planeAt = (bit: number): { plane: Pointer } => ({ plane: counter + bit * PLANE_BYTES });
  const { netlist } = folded.net;
  const counted = new Map([
    ...folded.rowWires.map((wire, place) => [wire, planeAt(BLOCK_BITS + place)] as const),
    ...folded.columnWires.map((wire, place) => [wire, planeAt(LANE_BIT_OF[place])] as const),
  ]);
  const blockCount = 2 ** (tile.columns.length - BLOCK_BITS);
  const programOf = (reach: Reach, bytes: number): GeneratedProgram => {
    const roots = [...edge.filter((wire) => folded.reachOf(wire) === reach), ...words.flatMap((word) => word[reach])];
    return new GeneratedProgram(machine, netlist, counted, roots, bytes);
  };
  const [inner, outer] = [programOf("inner", PLANE_BYTES), programOf("outer", blockCount)];
  const sourceOf = (wire: Wire): Source =>
    folded.reachOf(wire) === "inner" ? { plane: inner.planeOf(wire) } : { plane: outer.planeOf(wire), isByte: true };
  const perBlock = new GeneratedProgram(machine, netlist, new Map(edge.map((wire) => [wire, sourceOf(wire)])), mixed);

  const lanes = words.map((word) => [new Lanes(machine, inner, word.inner), new Lanes(machine, outer, word.outer)]);
  const [design, reference = 0] = folded.words.map(({ lowest, bits }, index) =>
    machine.storeRecords(DenseWord, {
      lowest,
      bits,
      inner: lanes[index][0].at,
      outer: lanes[index][1].at,
      mixedShift: layouts[index].shift,
      mixedBytes: Math.ceil(layouts[index].bits / 8),
      planeLists: perBlock.planeList(words[index].mixed),
      // The kernels read whole lanes of it, however few bytes it has.
      mixed: machine.allocate(Math.ceil(bits / 32) * LANE_BYTES),
    }),
  );
  const records = new TileRecords(machine, task, tile, SLICE_BITS);
  const dense = storeDense(machine, task, tile, records, { design, reference, ...layouts[0] });
  const isEmpty = (block: number): boolean =>
    range(SLICES_IN_BLOCK).every((x) => records.sliceWeights.kinds[SLICES_IN_BLOCK * block + x] === EMPTY_SLICE);
  const blocks = range(blockCount).filter((block) => !isEmpty(block));
  const allLanes = lanes.flat();

  return {
    records,
    sweep(firstRow, weights) {
      kernels.startCounting(counter, BLOCK_BITS + tile.rows.length, firstRow);
      for (let row = 0; row < 2 ** tile.shardBits; row++) {
        if (row > 0) kernels.keepCounting(counter, firstRow + row);
        if (weights?.[row] === 0) continue;
        inner.run();
        outer.run();
        for (const some of allLanes) some.update();
        kernels.startDenseRow(dense, firstRow + row, weights ? weights[row] : 1);
        for (const block of blocks) {
          perBlock.run(block);
          kernels.tallyDenseBlock(dense, block);
        }
      }
    },
  };
}

function storeDense(
  machine: Machine,
  task: Task,
  tile: PlannedTile,
  { at, line, isOfColumns }: TileRecords,
  { design, reference, suitsShorts, most }: MixedWord & { design: Pointer; reference: Pointer },
): Pointer {
  const [columns, step] = [2 ** tile.columns.length, line.stepsOf(tile.columns[0])[1]];
  const copies = tile.copies.filter(isOfColumns);
  const hasLanes = suitsLanes(task);
  const hasReciprocals = hasLanes && (task.needs.relative || task.needs.magnitudes);
  const dense = machine.storeRecords(Dense, {
    tile: at,
    design,
    reference,
    step,
    ramp: machine.store(rampOf(range(SLICE_BITS).map((place) => step * 2 ** place))),
    suitsLanes: hasLanes,
    suitsShorts,
    mostMixed: suitsShorts ? most : 0,
    leansNegative: tile.errors.negative > tile.errors.positive,
    neverWraps: tile.copies.length > 0,
    columnCopies: 2 ** copies.length,
    columnPeriod: copies.length > 0 ? line.stepsOf(copies[0])[1] : 0,
    reciprocals: hasReciprocals ? machine.allocate(4 * columns) : 0,
    ripples: machine.allocate(2 * columns),
    sliceReciprocals: machine.allocate((SliceReciprocals.bytes * columns) / SLICE),
  });
  if (hasReciprocals) machine.kernels.fillDenseReciprocals(dense, columns / SLICE);
  return dense;
}

/** The sums of the inner, the outer and the mixed terms. Only the first has a constant, so the last is narrow. */
function partsOf(folded: FoldedForm, word: WordForm, layout: MixedWord): Record<Reach, Bus> {
  const { net } = folded;
  const terms: Record<Reach, Term[]> = { inner: [], outer: [], mixed: [] };
  let { constant } = word;
  for (const { wire, weight } of word.terms) {
    terms[folded.reachOf(wire)].push({ wire: weight < 0n ? net.not(wire) : wire, weight: abs(weight) });
    if (weight < 0n) constant += weight;
  }
  const mixed = terms.mixed.map(({ wire, weight }) => ({ wire, weight: weight >> BigInt(layout.shift) }));
  return {
    inner: sumTerms(net, terms.inner, constant, word.bits),
    outer: sumTerms(net, terms.outer, 0n, word.bits),
    mixed: sumTerms(net, mixed, 0n, layout.bits),
  };
}

/** The inner and outer wires that the mixed gates of a word read. */
function edgeOf(folded: FoldedForm, word: Bus): Wire[] {
  const { gates, fanins } = folded.net.netlist;
  const isMixed = (node: Wire): boolean => gates[node] === Gate.Not || folded.reachOf(node) === "mixed";
  const isRead = new Uint8Array(gates.length);
  for (const wire of word) isRead[wire] = 1;
  for (let node = gates.length - 1; node > ONE; node--) {
    if (isRead[node] && isMixed(node)) for (const pin of [0, 1, 2]) isRead[fanins[3 * node + pin]] = 1;
  }
  return range(2, gates.length).filter((node) => isRead[node] && !isMixed(node));
}
