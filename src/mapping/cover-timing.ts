import type { Literal } from "../logic/gate-graph.js";
import type { Change, Cover } from "./cover.js";
import type { CellLibrary } from "./libraries/library.js";
import type { Match } from "./matching.js";

/**
 * A quick timing of a cover by its literals, with straight lines for the cells' delays. It says what a trial change
 * does to the cover's lateness: the sum, over the literals that it touches, of how long after their time they settle.
 */
export class CoverTiming {
  /** When the last output settles. */
  delay = 0;
  readonly #cover: Cover<Match>;
  readonly #library: CellLibrary;
  readonly #outputs: readonly Literal[];
  readonly #loads: Float64Array;
  /** NaN for a literal that is not in use. */
  readonly #arrivals: Float64Array;
  readonly #required: Float64Array;
  /** The loads that the trial adds, and the literals that it touches. */
  readonly #added: Float64Array;
  readonly #touched: Literal[] = [];
  #changes: readonly Change<Match>[] = [];
  /** The literals in use, each after the inputs of its cell. */
  #order: Literal[] = [];

  constructor(cover: Cover<Match>, library: CellLibrary, outputs: readonly Literal[]) {
    [this.#cover, this.#library, this.#outputs] = [cover, library, outputs];
    [this.#loads, this.#arrivals, this.#required, this.#added] = [0, 0, 0, 0].map(
      () => new Float64Array(cover.choices.length),
    );
  }

  /** Times the cover afresh. */
  analyze(): void {
    const { choices, readers } = this.#cover;
    const loads = this.#loads.fill(0);
    this.#arrivals.fill(NaN);
    this.#order = [];
    for (let node = 0; 2 * node < choices.length; node++) {
      for (const literal of this.#phasesOf(node)) {
        const choice = choices[literal];
        if (!choice) this.#arrivals[literal] = 0;
        if (!choice || readers[literal] === 0) continue;
        this.#order.push(literal);
        choice.inputs.forEach((input, pin) => (loads[input] += this.#pinLoad(choice, pin) / choice.uses));
      }
    }
    for (const output of this.#outputs) loads[output] += this.#library.outputLoad;
    for (const literal of this.#order) this.#refresh(literal);
    this.delay = this.#outputs.reduce((latest, output) => Math.max(latest, this.#arrivals[output]), 0);
  }

  /** Works out by when each literal must settle. */
  require(deadline: number): void {
    const required = this.#required.fill(Infinity);
    for (const output of this.#outputs) required[output] = deadline;
    for (const literal of this.#order.toReversed()) {
      const start = required[literal] - this.#delayOf(literal, this.#loads[literal]);
      for (const input of this.#cover.choices[literal]!.inputs) required[input] = Math.min(required[input], start);
    }
  }

  /** Brings a node's arrivals up to date with those before it, and says whether it is late. */
  visit(node: number): boolean {
    let isLate = false;
    for (const literal of this.#phasesOf(node)) {
      if (this.#cover.readers[literal] === 0 || !this.#cover.choices[literal]) continue;
      this.#refresh(literal);
      isLate ||= this.#arrivals[literal] > this.#required[literal];
    }
    return isLate;
  }

  /** The lateness that some changes add, which the cover has just made on trial. `settle` must follow. */
  latenessOf(changes: readonly Change<Match>[]): number {
    const { toggled, readers, choices } = this.#cover;
    const touch = (literal: Literal): void => {
      if (!this.#touched.includes(literal)) this.#touched.push(literal);
    };
    this.#changes = changes;
    for (const [literal] of changes) touch(literal);
    for (const [match, step] of toggled) {
      match.outputs.forEach(touch);
      match.inputs.forEach((input, pin) => {
        this.#added[input] += step * this.#pinLoad(match, pin);
        touch(input);
      });
    }
    let lateness = 0;
    for (const literal of this.#touched) {
      const [before, required] = [this.#arrivals[literal], this.#required[literal]];
      if (readers[literal] === 0 || !choices[literal] || Number.isNaN(before)) continue;
      lateness += Math.max(0, this.#trialArrival(literal) - required) - Math.max(0, before - required);
    }
    return lateness;
  }

  /** Takes the trial over, or forgets it. */
  settle(isKept: boolean): void {
    const { readers, choices } = this.#cover;
    const arrivals = isKept
      ? this.#touched.map((one) => (readers[one] > 0 || !choices[one] ? this.#trialArrival(one) : NaN))
      : [];
    arrivals.forEach((arrival, at) => {
      const literal = this.#touched[at];
      // A literal that has just come into use is taken to have no time to spare.
      if (Number.isNaN(this.#arrivals[literal]) && readers[literal] > 0) this.#required[literal] = arrival;
      this.#arrivals[literal] = arrival;
      this.#loads[literal] += this.#added[literal];
    });
    while (this.#touched.length > 0) this.#added[this.#touched.pop()!] = 0;
  }

  #trialArrival(literal: Literal): number {
    const choice = this.#cover.choices[literal];
    if (!choice) return 0;
    const delay = this.#delayOf(literal, this.#loads[literal] + this.#added[literal]);
    const isAsBefore =
      !Number.isNaN(this.#arrivals[literal]) && !this.#changes.some(([one]) => one >> 1 === literal >> 1);
    if (isAsBefore) return this.#arrivals[literal] + delay - this.#delayOf(literal, this.#loads[literal]);
    return delay + choice.inputs.reduce((start, input) => Math.max(start, this.#trialArrival(input)), 0);
  }

  #refresh(literal: Literal): void {
    let start = 0;
    for (const input of this.#cover.choices[literal]!.inputs) start = Math.max(start, this.#arrivals[input]);
    this.#arrivals[literal] = start + this.#delayOf(literal, this.#loads[literal]);
  }

  /** The literal that an inverter makes comes second. */
  #phasesOf(node: number): Literal[] {
    const first = 2 * node + Number(this.#cover.choices[2 * node]?.inputs[0] === 2 * node + 1);
    return [first, first ^ 1];
  }

  #pinLoad({ cell }: Match, pin: number): number {
    return cell.pins[pin].load + this.#library.wireLoad;
  }

  #delayOf(literal: Literal, load: number): number {
    const { cell, outputs } = this.#cover.choices[literal]!;
    const { intrinsic, slope, maxLoad } = cell.outputs[outputs[0] === literal ? 0 : 1];
    // Past its greatest load a cell gets buffers, which take about as long.
    return intrinsic + slope * (this.#library.buffer ? Math.min(load, maxLoad) : load);
  }
}
