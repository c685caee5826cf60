import { meanInterval, type Interval } from "../error/intervals.js";

/** The mean of some values that all weigh the same. */
export class Mean {
  #count = 0;
  #sum = 0;
  #squares = 0;
  /** The largest magnitude. */
  largest = 0;

  add(value: number): void {
    this.#count++;
    this.#sum += value;
    this.#squares += value * value;
    this.largest = Math.max(this.largest, Math.abs(value));
  }

  get value(): number {
    return this.#sum / (this.#count || 1);
  }

  /** The 95% interval, for independent samples that lie within `bounds`. It allows for no size beyond those seen. */
  interval(bounds: Interval): Interval {
    const [weight, sum, largest] = [this.#count, this.#sum, this.largest];
    const moments = {
      weight,
      squaredWeight: weight,
      sum,
      cross: sum,
      squares: this.#squares,
      largestTerm: largest,
      largest,
    };
    return meanInterval(moments, bounds, Math.max(largest, Number.isFinite(bounds[1]) ? bounds[1] : 0));
  }
}
