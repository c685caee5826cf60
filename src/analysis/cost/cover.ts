import type { Literal } from "./logic-graph.js";
import type { Candidate } from "./matching.js";

/** A literal, and the cell that is to make it. */
export type Change = readonly [Literal, Candidate];

/** A choice of cell for every literal. It counts readers, so it knows exactly what a change does to the area in use. */
export class Cover {
  /** Absent for the constants and the inputs. */
  readonly choices: (Candidate | undefined)[];
  readonly readers: Int32Array;
  readonly #pending: Candidate[] = [];

  constructor(choices: (Candidate | undefined)[], outputs: readonly Literal[]) {
    this.choices = choices;
    this.readers = new Int32Array(choices.length);
    for (const output of outputs) {
      const choice = choices[output];
      if (this.readers[output]++ === 0 && choice) this.#count(choice, 1);
    }
  }

  isUsed(node: number): boolean {
    return this.readers[2 * node] + this.readers[2 * node + 1] > 0;
  }

  /** The tracks that a cell would add, with all that it needs and that is not there yet. */
  price(candidate: Candidate): number {
    const added = this.#count(candidate, 1);
    this.#count(candidate, -1);
    return added;
  }

  /** Makes the changes in order if together they save area, and says whether they did. */
  improve(changes: readonly Change[]): boolean {
    const before: Candidate[] = [];
    let added = 0;
    for (const [literal, candidate] of changes) {
      before.push(this.choices[literal]!);
      added += this.#choose(literal, candidate);
    }
    if (added < 0) return true;
    for (let at = changes.length - 1; at >= 0; at--) this.#choose(changes[at][0], before[at]);
    return false;
  }

  /** The new cell comes before the old one goes, so that the counting stops at the logic that they share. */
  #choose(literal: Literal, candidate: Candidate): number {
    const old = this.choices[literal]!;
    this.choices[literal] = candidate;
    return this.readers[literal] === 0 ? 0 : this.#count(candidate, 1) - this.#count(old, -1);
  }

  /** Adds or removes one use of a cell, and returns the tracks that come or go with it. */
  #count(root: Candidate, step: 1 | -1): number {
    const { readers, choices } = this;
    const turningPoint = step > 0 ? 1 : 0;
    let tracks = 0;
    for (let next: Candidate | undefined = root; next; next = this.#pending.pop()) {
      if ((next.uses += step) !== turningPoint) continue;
      tracks += next.cell.tracks;
      for (const input of next.inputs) {
        const choice = choices[input];
        if ((readers[input] += step) === turningPoint && choice) this.#pending.push(choice);
      }
    }
    return tracks;
  }
}
