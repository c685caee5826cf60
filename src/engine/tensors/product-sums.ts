// Convolutions and matrix products of bytes, whose products come from a table. assembly/tensors/products.ts says how.
import { CHANNELS, TRANSPOSED_BYTES, Windows, type Kernels } from "#abi/tensors";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { range } from "../../support/arrays.js";

export type TensorMachine = Machine<Kernels>;

/** Which activations each sum takes. At a position, tap t of group g reads origin + offset t + g · `groupStride`. */
export interface Geometry {
  readonly origins: Int32Array;
  readonly offsets: Int32Array;
  /** The output channels, of which each group has an equal share. */
  readonly channels: number;
  readonly groups: number;
  readonly groupStride: number;
}

/** A table of integers, at 256 · weight + activation, as the kernels take it: `least` + Σ digit i · 2^(16·i). */
export interface SlicedTable {
  readonly least: number;
  readonly digits: readonly Uint16Array[];
}

/** A table and the weights that are looked up in it, which have a row of taps for each channel. */
export interface Products {
  readonly table: SlicedTable;
  readonly weights: Uint8Array;
}

/** For each of some positions, `CHANNELS` 32-bit sums, of which the first `channels` count. */
export interface SumBlock {
  readonly sums: Pointer;
  readonly firstPosition: number;
  readonly positions: number;
  readonly firstChannel: number;
  readonly channels: number;
}

const DIGIT = 2 ** 16;
/** Enough to repay the transposing of the tables, and few enough for the sums to stay in the cache. */
const POSITIONS_AT_ONCE = 4096;
/** With fewer channels in a group, most of a vector would be wasted. */
const LEAST_SHARING = 4;

export function sliceTable(entries: Int32Array | Float64Array): SlicedTable {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < entries.length; at++) {
    least = Math.min(least, entries[at]);
    most = Math.max(most, entries[at]);
  }
  const digits: Uint16Array[] = [];
  for (let unit = 1; unit === 1 || unit <= most - least; unit *= DIGIT) {
    const digit = new Uint16Array(entries.length);
    for (let at = 0; at < entries.length; at++) digit[at] = (entries[at] - least) / unit;
    digits.push(digit);
  }
  return { least, digits };
}

/** The sums over all `terms`, modulo 2^32, a block at a time. A block holds until the next one is asked for. */
export function* productSums(
  machine: TensorMachine,
  activations: Pointer,
  geometry: Geometry,
  terms: readonly Products[],
): Generator<SumBlock> {
  const { kernels } = machine;
  const { channels: allChannels, groups, groupStride } = geometry;
  const [taps, perGroup] = [geometry.offsets.length, allChannels / groups];
  const passes = terms.flatMap(({ table, weights }) => {
    const stored = machine.store(weights);
    // The last block of channels may be short, and the kernel reads on.
    machine.allocate(CHANNELS * taps);
    return table.digits
      .slice(0, 2)
      .map((digit, at) => ({ weights: stored, table: machine.store(digit), shift: 16 * at }));
  });
  const start = terms.reduce((total, { table }) => total + Math.imul(table.least, taps), 0);
  const sums = machine.allocate(4 * CHANNELS * Math.min(POSITIONS_AT_ONCE, geometry.origins.length));
  const transposed = machine.allocate(TRANSPOSED_BYTES);
  const isShared = groups === 1 || perGroup >= LEAST_SHARING;
  const inputOf = (channel: number): Pointer => activations + Math.floor(channel / perGroup) * groupStride;

  for (const { windows, firstPosition, positions } of storeWindows(machine, geometry)) {
    for (let first = 0, channels; first < allChannels; first += channels) {
      channels = Math.min(CHANNELS, isShared ? perGroup - (first % perGroup) : allChannels - first);
      machine.int32s(sums, CHANNELS * positions).fill(start);
      for (const { weights, table, shift } of passes) {
        const rows = weights + first * taps;
        if (isShared) kernels.sumProducts(sums, windows, inputOf(first), rows, table, shift, transposed);
        else {
          for (let lane = 0; lane < channels; lane++)
            kernels.sumProductsSingly(
              sums + 4 * lane,
              windows,
              inputOf(first + lane),
              rows + lane * taps,
              table,
              shift,
            );
        }
      }
      yield { sums, firstPosition, positions, firstChannel: first, channels };
    }
  }
}

/** How often each tap of each group meets each of the 256 activations. */
export function countActivations(machine: TensorMachine, activations: Pointer, geometry: Geometry): Uint32Array {
  const perGroup = 256 * geometry.offsets.length;
  const counters = machine.allocate(4 * perGroup * geometry.groups);
  for (const { windows } of storeWindows(machine, geometry)) {
    for (const group of range(geometry.groups))
      machine.kernels.countActivations(
        counters + 4 * perGroup * group,
        windows,
        activations + group * geometry.groupStride,
      );
  }
  return machine.uint32s(counters, perGroup * geometry.groups).slice();
}

/** The positions, in pieces of about equal size. */
function storeWindows(
  machine: TensorMachine,
  { origins, offsets }: Geometry,
): { windows: Pointer; firstPosition: number; positions: number }[] {
  const [originsAt, offsetsAt] = [machine.store(origins), machine.store(offsets)];
  const size = Math.ceil(origins.length / Math.ceil(origins.length / POSITIONS_AT_ONCE));
  return range(Math.ceil(origins.length / size)).map((piece) => {
    const firstPosition = piece * size;
    const positions = Math.min(size, origins.length - firstPosition);
    const record = { origins: originsAt + 4 * firstPosition, positions, offsets: offsetsAt, taps: offsets.length };
    return { windows: machine.storeRecords(Windows, record), firstPosition, positions };
  });
}
