/** A cell that a cover may use. Signals are numbers: literals for standard cells, and nodes for look-up tables. */
export interface Candidate {
  /** Its area, in any unit. */
  readonly size: number;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** How many of its outputs the cover takes from it. */
  uses: number;
  /** The last pricing that counted it. */
  priced: number;
}

/** A signal, and the cell that is to make it. */
export type Change<Choice> = readonly [number, Choice];

/** A choice of cell for every signal. It counts readers, so it knows exactly what a change does to the area in use. */
export class Cover<Choice extends Candidate> {
  /** Absent for the constants and the inputs. */
  readonly choices: (Choice | undefined)[];
  readonly readers: Int32Array;
  /** While it `traces`: the cells that the last changes brought into use (1) or out of it (−1). */
  toggled: [Choice, 1 | -1][] = [];
  traces = false;
  readonly #pending: Choice[] = [];
  readonly #replaced: Choice[] = [];
  #pricings = 0;

  constructor(choices: (Choice | undefined)[], outputs: readonly number[]) {
    this.choices = choices;
    this.readers = new Int32Array(choices.length);
    for (const output of outputs) {
      const choice = choices[output];
      if (this.readers[output]++ === 0 && choice) this.#count(choice, 1);
    }
  }

  /** The area that a cell would add, with all that it needs and that is not there yet. Counting stops at `limit`. */
  price(candidate: Choice, limit = Infinity): number {
    const { readers, choices } = this;
    const pricing = ++this.#pricings;
    let area = 0;
    for (let next: Choice | undefined = candidate; next; next = this.#pending.pop()) {
      if (next.uses > 0 || next.priced === pricing || area >= limit) continue;
      next.priced = pricing;
      area += next.size;
      for (const input of next.inputs) if (readers[input] === 0 && choices[input]) this.#pending.push(choices[input]);
    }
    return area;
  }

  /** Makes the changes in order, and keeps them if `accepts` the area that they add. By default they must save some. */
  improve(changes: readonly Change<Choice>[], accepts = (added: number): boolean => added < 0): boolean {
    if (this.toggled.length > 0) this.toggled = [];
    const before = this.#replaced;
    let added = 0;
    for (let at = 0; at < changes.length; at++) {
      before[at] = this.choices[changes[at][0]]!;
      added += this.#choose(changes[at][0], changes[at][1]);
    }
    if (accepts(added)) return true;
    for (let at = changes.length - 1; at >= 0; at--) this.#choose(changes[at][0], before[at]);
    return false;
  }

  /** The new cell comes before the old one goes, so that the counting stops at the logic that they share. */
  #choose(signal: number, candidate: Choice): number {
    const old = this.choices[signal]!;
    this.choices[signal] = candidate;
    return this.readers[signal] === 0 || candidate === old ? 0 : this.#count(candidate, 1) - this.#count(old, -1);
  }

  /** Adds or removes one use of a cell, and returns the area that comes or goes with it. */
  #count(root: Choice, step: 1 | -1): number {
    const { readers, choices } = this;
    const turningPoint = step > 0 ? 1 : 0;
    let area = 0;
    for (let next: Choice | undefined = root; next; next = this.#pending.pop()) {
      if ((next.uses += step) !== turningPoint) continue;
      if (this.traces) this.toggled.push([next, step]);
      area += next.size;
      for (const input of next.inputs) {
        const choice = choices[input];
        if ((readers[input] += step) === turningPoint && choice) this.#pending.push(choice);
      }
    }
    return area;
  }
}
