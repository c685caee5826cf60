import type { Geometry } from "../../engine/tensors/product-sums.js";
import type { ByteType } from "../onnx/graph.js";
import type { Padding } from "./padding.js";

/**
 * A convolution or a matrix product: a node whose products go through a multiplier. Its geometry is that of one sample.
 * An output is scale · Σ (activation − its zero)(weight − its zero) + bias.
 */
export interface Layer extends Geometry {
  readonly name: string;
  readonly operator: string;
  readonly activationType: ByteType;
  readonly activationZeroCode: number;
  readonly padding: Padding;
  readonly weightType: ByteType;
  /** Codes, with a row of taps for each channel. */
  readonly weights: Uint8Array;
  /** These three are by channel. */
  readonly weightZeroCodes: readonly number[];
  readonly scales: readonly number[];
  readonly biases: readonly number[];
  /** Whether the output runs through the channels at each position, or through the positions of each channel. */
  readonly isChannelsLast: boolean;
}

/** For one sample. */
export const multiplicationsOf = ({ origins, weights }: Layer): number => origins.length * weights.length;
