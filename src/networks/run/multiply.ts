// Runs a layer on a batch, in the kernels or in JavaScript. The multiplier gets the stored activation a and weight w, and
// the zero points are taken out exactly:  Σ (a − za)(w − zw)  =  Σ multiplier(a, w)  −  zw · Σ a  −  za · Σ (w − zw).
import { CHANNELS } from "#abi/tensors";
import {
  countActivations,
  productSums,
  sliceTable,
  type Geometry,
  type Products,
  type SlicedTable,
  type TensorMachine,
} from "../../engine/tensors/product-sums.js";
import { memoized } from "../../support/memo.js";
import type { Numbers } from "../onnx/graph.js";
import { walk } from "../plan/indices.js";
import type { Layer } from "../plan/layer.js";
import { LEAST, nearestCode, type Quantizer } from "../plan/values.js";
import { pad } from "../plan/padding.js";

/** A multiplier's products, at 256 · the weight's code + the activation's code. */
export type ProductTable = Int32Array;

export interface Batch {
  /** The codes of the layer's input, sample after sample. */
  readonly input: Uint8Array;
  readonly samples: number;
  /** For codes if the layer has a quantizer, and otherwise for floats. */
  readonly out: Numbers;
  readonly table: ProductTable;
  readonly countsOperands: boolean;
}

/** Fills `out`. With `countsOperands`, it gives how often each tap of each group met each code. */
export type LayerRunner = (batch: Batch) => Uint32Array | undefined;

/** The positions of all the samples of a batch, with the place of each one's first output. */
interface Spread extends Geometry {
  readonly places: Int32Array;
  readonly channelStride: number;
}

const slicesOf = memoized(sliceTable);

export function kernelRunner(
  layer: Layer,
  quantizer: Quantizer | undefined,
  emptyMachine: () => TensorMachine,
): LayerRunner {
  const { scales, biases } = scalingOf(layer, quantizer);
  const correction = weightZeroTerms(layer);
  const spreadFor = spreader(layer);
  return ({ input, samples, out, table, countsOperands }) => {
    const machine = emptyMachine();
    const spread = spreadFor(samples);
    const { places, channelStride } = spread;
    const { size, rowStarts, rowLength } = layer.padding;
    const [activations, from, starts] = [
      machine.allocate(samples * size),
      machine.store(input),
      machine.store(rowStarts),
    ];
    machine.bytes(activations, samples * size).fill(layer.activationZeroCode);
    machine.kernels.padRows(activations, from, samples, size, starts, rowStarts.length, rowLength);
    const [scalesAt, biasesAt, placesAt] = [scales, biases, places].map((words) => machine.store(words));
    const codes = machine.allocate(quantizer ? out.length : 0);

    const terms = [{ table: slicesOf(table), weights: layer.weights }, ...correction];
    for (const { sums, firstPosition, positions, firstChannel, channels } of productSums(
      machine,
      activations,
      spread,
      terms,
    )) {
      if (quantizer) {
        const [to, from] = [codes + firstChannel * channelStride, 8 * firstChannel];
        machine.kernels.requantize(
          to,
          placesAt + 4 * firstPosition,
          channelStride,
          sums,
          positions,
          channels,
          scalesAt + from,
          biasesAt + from,
          quantizer.zeroCode,
        );
        continue;
      }
      const block = machine.int32s(sums, CHANNELS * positions);
      for (let lane = 0, channel = firstChannel; lane < channels; lane++, channel++) {
        for (let position = 0; position < positions; position++)
          out[places[firstPosition + position] + channel * channelStride] =
            block[CHANNELS * position + lane] * scales[channel] + biases[channel];
      }
    }
    if (quantizer) out.set(machine.bytes(codes, out.length));
    return countsOperands ? countActivations(machine, activations, spread) : undefined;
  };
}

export function scriptRunner(layer: Layer, quantizer: Quantizer | undefined): LayerRunner {
  const { offsets, weights, channels, groups, groupStride } = layer;
  const { scales, biases } = scalingOf(layer, quantizer);
  const [taps, perGroup, leastActivation] = [offsets.length, channels / groups, LEAST[layer.activationType]];
  const spreadFor = spreader(layer);
  return ({ input, samples, out, table, countsOperands }) => {
    const { origins, places, channelStride } = spreadFor(samples);
    const padded = new Uint8Array(samples * layer.padding.size).fill(layer.activationZeroCode);
    pad(padded, input, layer.padding);
    const counts = countsOperands ? new Uint32Array(256 * taps * groups) : undefined;
    const window = new Uint8Array(taps);
    for (let position = 0; position < origins.length; position++) {
      for (let group = 0; group < groups; group++) {
        let activations = 0;
        for (let tap = 0; tap < taps; tap++) {
          window[tap] = padded[origins[position] + group * groupStride + offsets[tap]];
          activations += window[tap] + leastActivation;
          if (counts) counts[256 * (group * taps + tap) + window[tap]]++;
        }
        for (let channel = group * perGroup; channel < (group + 1) * perGroup; channel++) {
          let sum = -(layer.weightZeroCodes[channel] + LEAST[layer.weightType]) * activations;
          for (let tap = 0; tap < taps; tap++) sum += table[256 * weights[channel * taps + tap] + window[tap]];
          const real = sum * scales[channel] + biases[channel];
          out[places[position] + channel * channelStride] = quantizer ? nearestCode(real, quantizer.zeroCode) : real;
        }
      }
    }
    return counts;
  };
}

/** What turns a sum into an output, in steps of its quantizer. The biases take in the term of the activations' zero point. */
function scalingOf(layer: Layer, quantizer: Quantizer | undefined): { scales: Float64Array; biases: Float64Array } {
  const { weights, channels } = layer;
  const [taps, unit] = [layer.offsets.length, quantizer?.scale ?? 1];
  const activationZero = layer.activationZeroCode + LEAST[layer.activationType];
  const [scales, biases] = [new Float64Array(channels + CHANNELS), new Float64Array(channels + CHANNELS)];
  for (let channel = 0; channel < channels; channel++) {
    let total = -taps * layer.weightZeroCodes[channel];
    for (let tap = 0; tap < taps; tap++) total += weights[channel * taps + tap];
    scales[channel] = layer.scales[channel] / unit;
    biases[channel] = layer.biases[channel] / unit - activationZero * total * scales[channel];
  }
  return { scales, biases };
}

/** The term −zw · Σ a, as one more sum of products in which every weight is its zero point. Most layers need none. */
function weightZeroTerms({ weights, weightZeroCodes, weightType, activationType, offsets }: Layer): Products[] {
  if (weightZeroCodes.every((code) => code + LEAST[weightType] === 0)) return [];
  const entries = new Int32Array(256 * 256).map(
    (_, at) => -((at >> 8) + LEAST[weightType]) * ((at & 255) + LEAST[activationType]),
  );
  const table: SlicedTable = sliceTable(entries);
  return [{ table, weights: weights.map((_, at) => weightZeroCodes[Math.floor(at / offsets.length)]) }];
}

/** All batches but the last have the same size, so the latest answer is kept. */
function spreader(layer: Layer): (samples: number) => Spread {
  const { origins: within, channels, isChannelsLast, padding } = layer;
  const positions = within.length;
  let latest: Spread | undefined;
  return (samples) => {
    if (latest?.origins.length === samples * positions) return latest;
    const origins = new Int32Array(samples * positions);
    for (let at = 0; at < origins.length; at++)
      origins[at] = Math.floor(at / positions) * padding.size + within[at % positions];
    const places = walk([samples, positions], [channels * positions, isChannelsLast ? channels : 1]);
    return (latest = { ...layer, origins, places, channelStride: isChannelsLast ? 1 : positions });
  };
}
