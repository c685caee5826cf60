import tensors from "#wasm/tensors";
import { kernelModule } from "../../runtime/wasm.js";
import { Machine } from "../../runtime/machine.js";
import { extent, fill, type Grid } from "../grid.js";
import type { Datapath } from "./datapath.js";

const RUN = 8192;
const MOST_TABLE_ENTRIES = 2 ** 23;

/** Every place where a window lies wholly on a grid. */
export class Windows {
  /** The result: a value for each place. */
  readonly out: Grid;
  /** Of each cell of the window in raster order, from its first. */
  readonly offsets: readonly number[];

  constructor(
    readonly grid: Grid,
    size: Pick<Grid, "width" | "height">,
  ) {
    const [width, height] = [grid.width - size.width + 1, grid.height - size.height + 1].map((side) =>
      Math.max(side, 0),
    );
    this.out = { width, height, values: new Float64Array(width * height) };
    this.offsets = Array.from(
      { length: size.width * size.height },
      (_, cell) => Math.floor(cell / size.width) * grid.width + (cell % size.width),
    );
  }

  /** Runs of places that fit the cache: where each window starts on the grid, and that part of the result. */
  *runs(): Generator<{ origins: Int32Array; out: Float64Array }> {
    const { width, values } = this.out;
    for (let start = 0; start < values.length; start += RUN) {
      const out = values.subarray(start, start + RUN);
      const origins = new Int32Array(out.length);
      for (let i = 0; i < out.length; i++)
        origins[i] = start + i + Math.floor((start + i) / width) * (this.grid.width - width);
      yield { origins, out };
    }
  }

  /** One cell of each window. */
  gather(out: Float64Array, origins: Int32Array, cell: number): Float64Array {
    const [offset, { values }] = [this.offsets[cell], this.grid];
    for (let i = 0; i < out.length; i++) out[i] = values[origins[i] + offset];
    return out;
  }
}

/**
 * The sum of products under `kernel`, which is not flipped, wherever it lies wholly on `grid`. Both hold integers.
 * The products are added in a chain, in raster order.
 */
export function convolve(grid: Grid, kernel: Grid, datapath: Datapath): Grid {
  const windows = new Windows(grid, kernel);
  const { offsets } = windows;
  const tables = tablesFor(windows, kernel, datapath);
  const sumByTable = tables && !datapath.add.isCircuit && datapath.kernels && tableKernel(windows, kernel, tables);
  const scratch = new Float64Array(RUN);

  const sumTermByTerm = (out: Float64Array, origins: Int32Array): void =>
    kernel.values.forEach((weight, cell) => {
      const terms = cell === 0 ? out : scratch.subarray(0, out.length);
      if (tables) lookUp(terms, tables.byWeight.get(weight)!, tables.indices.subarray(offsets[cell]), origins);
      else datapath.terms(terms, windows.gather(terms, origins, cell), weight);
      if (cell > 0) datapath.add.apply(out, out, terms);
    });

  for (const { origins, out } of windows.runs()) {
    const cells = offsets.length;
    datapath.use(
      out.length * cells,
      (index) => grid.values[origins[Math.floor(index / cells)] + offsets[index % cells]],
      (index) => kernel.values[index % cells],
    );
    (sumByTable || sumTermByTerm)(out, origins);
    if (datapath.productUnit > 1) for (let i = 0; i < out.length; i++) out[i] *= datapath.productUnit;
  }
  return windows.out;
}

/** For each weight, its terms with every value from the least on the grid up, and where each cell finds its own. */
interface Tables {
  readonly indices: Int32Array;
  readonly byWeight: ReadonlyMap<number, Float64Array>;
}

/** A kernel has few different weights, so tables pay even for a wide multiplier, unless the grid is small. */
function tablesFor({ grid, out, offsets }: Windows, kernel: Grid, datapath: Datapath): Tables | undefined {
  const { min, max } = extent(grid.values);
  const weights = [...new Set(kernel.values)];
  if (weights.length * (max - min + 1) > Math.min(MOST_TABLE_ENTRIES, out.values.length * offsets.length))
    return undefined;
  const levels = fill(max - min + 1, (index) => min + index);
  const entries = weights.map((weight) => {
    const table = new Float64Array(levels.length);
    datapath.terms(table, levels, weight);
    return [weight, table] as const;
  });
  const indices = new Int32Array(grid.values.length);
  for (let i = 0; i < indices.length; i++) indices[i] = grid.values[i] - min;
  return { indices, byWeight: new Map(entries) };
}

function lookUp(terms: Float64Array, table: Float64Array, indices: Int32Array, origins: Int32Array): void {
  for (let i = 0; i < terms.length; i++) terms[i] = table[indices[origins[i]]];
}

function tableKernel(
  { offsets }: Windows,
  kernel: Grid,
  { indices, byWeight }: Tables,
): (out: Float64Array, origins: Int32Array) => void {
  const machine = new Machine(kernelModule(tensors)!);
  const tables = new Map([...byWeight].map(([weight, table]) => [weight, machine.store(table)]));
  const taps = machine.store(
    Int32Array.from(offsets.flatMap((offset, cell) => [4 * offset, tables.get(kernel.values[cell])!])),
  );
  const [samples, starts, sums] = [machine.store(indices), machine.allocate(4 * RUN), machine.allocate(8 * RUN)];
  return (out, origins) => {
    machine.int32s(starts, RUN).set(origins);
    machine.kernels.convolveByTable(sums, samples, starts, out.length, taps, offsets.length);
    out.set(machine.float64s(sums, out.length));
  };
}
