import { Machine } from "../../runtime/machine.js";
import { fill, transpose, type Grid } from "../grid.js";
import type { Datapath } from "./datapath.js";

const BYTE = 256;
const RUN = 8192;

/** How bytes become operands: the value of each data byte, and of a weight from −128 to 127. */
export interface Operands {
  readonly levels: Float64Array;
  readonly weightOf: (weight: number) => number;
}

/**
 * For each row of bytes in `data`, its sum of products with each row of `weights`. There are only 256 × 256 different
 * products, whatever the multiplier's width, so they come from a table.
 */
export function multiplyMatrices(
  data: Uint8Array,
  weights: Grid,
  { levels, weightOf }: Operands,
  datapath: Datapath,
): Grid {
  const table = new Float64Array(BYTE * BYTE);
  for (const weight of new Set(weights.values)) {
    const byte = weight & 0xff;
    datapath.terms(table.subarray(BYTE * byte, BYTE * (byte + 1)), levels, weightOf(weight));
  }
  const byData = transpose({ width: BYTE, height: BYTE, values: table }).values;
  const { length } = weights.values;
  const rows = data.length / weights.width;
  datapath.use(
    rows * length,
    (index) => levels[data[Math.floor(index / length) * weights.width + (index % weights.width)]],
    (index) => weightOf(weights.values[index % length]),
  );
  const { kernels, add, productUnit } = datapath;
  const right = transpose(weights);
  const sums =
    kernels && !add.isCircuit
      ? sumInKernel(kernels, data, right, byData)
      : sumTermByTerm(datapath, data, right, byData);
  return { width: weights.height, height: rows, values: sums.map((sum) => sum * productUnit) };
}

function sumTermByTerm(
  { add }: Datapath,
  data: Uint8Array,
  { width: columns, height: inner, values }: Grid,
  table: Float64Array,
): Float64Array {
  const right = Uint8Array.from(values);
  const sums = new Float64Array((data.length / inner) * columns);
  const step = columns * Math.ceil(RUN / columns);
  for (let start = 0; start < sums.length; start += step) {
    const out = sums.subarray(start, start + step);
    const scratch = new Float64Array(out.length);
    for (let k = 0; k < inner; k++) {
      const terms = k === 0 ? out : scratch;
      for (let at = 0, from = (start / columns) * inner + k; at < out.length; from += inner) {
        const entries = BYTE * data[from];
        for (let column = 0; column < columns; column++) terms[at++] = table[entries + right[k * columns + column]];
      }
      if (k > 0) add.apply(out, out, terms);
    }
  }
  return sums;
}

/** The kernel skips zeros, which are most of a digit. An approximate 0 · w need not be 0, so those terms are the start. */
function sumInKernel(
  kernels: WebAssembly.Module,
  data: Uint8Array,
  { width: columns, height: inner, values }: Grid,
  table: Float64Array,
): Float64Array {
  const machine = new Machine(kernels);
  const [rows, even] = [data.length / inner, columns + (columns % 2)];
  const right = new Uint8Array(inner * even);
  const ofZeros = new Float64Array(columns);
  values.forEach((weight, at) => {
    right[Math.floor(at / columns) * even + (at % columns)] = weight;
    ofZeros[at % columns] += table[weight & 0xff];
  });
  const stored = [data, right, table.map((term, at) => term - table[at % BYTE])].map((words) => machine.store(words));
  const out = machine.allocate(8 * rows * even);
  machine.kernels.multiplyByTable(out, stored[0], stored[1], stored[2], rows, inner, even);
  const sums = machine.float64s(out, rows * even);
  return fill(rows * columns, (at) => ofZeros[at % columns] + sums[Math.floor(at / columns) * even + (at % columns)]);
}
