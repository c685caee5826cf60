import { CHANNELS } from "#abi/tensors";
import tensors from "#wasm/tensors";
import { productSums, sliceTable } from "../../engine/tensors/product-sums.js";
import { Machine } from "../../runtime/machine.js";
import { kernelModule } from "../../runtime/wasm.js";
import { transpose, type Grid } from "../grid.js";
import type { Datapath } from "./datapath.js";

const BYTE = 256;
const RUN = 8192;
/** The 16-bit digits of this many products fit in a 32-bit sum. */
const TAPS_AT_ONCE = 2 ** 15;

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
  const { length } = weights.values;
  const rows = data.length / weights.width;
  datapath.use(
    rows * length,
    (index) => levels[data[Math.floor(index / length) * weights.width + (index % weights.width)]],
    (index) => weightOf(weights.values[index % length]),
  );
  const { kernels, add, productUnit } = datapath;
  const sums =
    kernels && !add.isCircuit
      ? sumInKernels(data, weights, table)
      : sumTermByTerm(
          datapath,
          data,
          transpose(weights),
          transpose({ width: BYTE, height: BYTE, values: table }).values,
        );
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

/** The kernels sum in 32 bits, and a wide multiplier's sums have more. So each 16 bits of the products are summed apart. */
function sumInKernels(
  data: Uint8Array,
  { width: inner, height: channels, values }: Grid,
  table: Float64Array,
): Float64Array {
  const machine = Machine.borrow(kernelModule(tensors)!);
  const { least, digits } = sliceTable(table);
  const origins = new Int32Array(data.length / inner).map((_, row) => row * inner);
  const totals = new Float64Array(origins.length * channels).fill(least * inner);
  for (let first = 0; first < inner; first += TAPS_AT_ONCE) {
    const offsets = new Int32Array(Math.min(TAPS_AT_ONCE, inner - first)).map((_, tap) => first + tap);
    const weights = new Uint8Array(channels * offsets.length).map(
      (_, at) => values[Math.floor(at / offsets.length) * inner + offsets[at % offsets.length]],
    );
    const geometry = { origins, offsets, channels, groups: 1, groupStride: 0 };
    digits.forEach((digit, place) => {
      const terms = [{ table: { least: 0, digits: [digit] }, weights }];
      for (const block of productSums(machine.reset(), machine.store(data), geometry, terms)) {
        const sums = machine.int32s(block.sums, CHANNELS * block.positions);
        for (let row = 0; row < block.positions; row++) {
          const at = (block.firstPosition + row) * channels + block.firstChannel;
          for (let lane = 0; lane < block.channels; lane++)
            totals[at + lane] += sums[CHANNELS * row + lane] * 2 ** (16 * place);
        }
      }
    });
  }
  machine.giveBack();
  return totals;
}
