import type { LmsShape } from "../../catalog/filter/lms.js";
import { wrapped } from "../signal/signal.js";
import { shiftIn, type AdaptiveFilter } from "./adaptive-filter.js";

export type Multiply = (out: Float64Array, samples: Float64Array, factors: Float64Array | number) => void;

/** `filter/lms` and `filter/dlms` around any multiplier, with exact arithmetic on words for the rest. */
export class LmsFilter implements AdaptiveFilter {
  readonly weights: Float64Array;
  readonly #line: Float64Array;
  readonly #errors: Float64Array;
  readonly #products: Float64Array;
  #y = 0;

  constructor(
    readonly shape: LmsShape,
    readonly multiply: Multiply,
  ) {
    const { taps, delay = 0 } = shape;
    this.weights = new Float64Array(taps);
    this.#products = new Float64Array(taps);
    this.#line = new Float64Array(taps + delay);
    this.#errors = new Float64Array(1 + delay);
  }

  output(x: number): number {
    const [{ width }, products] = [this.shape, this.#products];
    shiftIn(this.#line, x);
    this.multiply(products, this.#line, this.weights);
    const unit = 1 / (1 << (width - 1));
    let sum = 0;
    for (let tap = 0; tap < products.length; tap++) sum += Math.floor(products[tap] * unit + 0.5);
    return (this.#y = wrapped(sum, width));
  }

  adapt(d: number): void {
    const [{ width, q, delay = 0 }, products] = [this.shape, this.#products];
    shiftIn(this.#errors, wrapped(d - this.#y, width));
    this.multiply(products, this.#line.subarray(delay), this.#errors[delay]);
    const unit = 2 ** (1 - width - q);
    for (let tap = 0; tap < products.length; tap++)
      this.weights[tap] = wrapped(this.weights[tap] + Math.floor(products[tap] * unit + 0.5), width);
  }
}
