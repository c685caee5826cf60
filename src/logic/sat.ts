/** Twice a variable's number, plus 1 if it is negated. */
export type Literal = number;

type Clause = Literal[];

const ACTIVITY_GROWTH = 1.1;

/** A small clause-learning solver, for proofs about a few hundred gates. It solves once. */
export class Solver {
  /** By literal: 1 if true, −1 if false, 0 if open. */
  readonly #values: Int8Array;
  readonly #levels: Int32Array;
  readonly #activity: Float64Array;
  readonly #reasons: (Clause | undefined)[] = [];
  /** By literal: the clauses that have it among their first two. */
  readonly #watches: Clause[][];
  readonly #trail: Literal[] = [];
  /** Where each decision stands in the trail. */
  readonly #decisions: number[] = [];
  #propagated = 0;
  #bump = 1;
  #isContradictory = false;

  /** Until conflicts teach it better, it decides the variables in their order. */
  constructor(variables: number) {
    this.#values = new Int8Array(2 * variables);
    this.#levels = new Int32Array(variables);
    this.#activity = new Float64Array(variables);
    this.#watches = Array.from({ length: 2 * variables }, () => []);
  }

  /** At least one of the literals, which are all different, holds. */
  add(...clause: Clause): void {
    if (clause.length > 1) this.#watch(clause);
    else if (this.#values[clause[0]] < 0) this.#isContradictory = true;
    else if (this.#values[clause[0]] === 0) this.#assign(clause[0]);
  }

  /** `undefined` if that many conflicts do not settle it. */
  isSatisfiable(maxConflicts: number): boolean | undefined {
    for (let conflicts = 0; conflicts <= maxConflicts;) {
      const conflict = this.#propagate();
      if (this.#isContradictory || (conflict && this.#decisions.length === 0)) return false;
      if (conflict) {
        this.#learn(conflict);
        conflicts++;
      } else if (!this.#decide()) return true;
    }
    return undefined;
  }

  #watch(clause: Clause): void {
    this.#watches[clause[0]].push(clause);
    this.#watches[clause[1]].push(clause);
  }

  #assign(literal: Literal, reason?: Clause): void {
    this.#values[literal] = 1;
    this.#values[literal ^ 1] = -1;
    this.#levels[literal >> 1] = this.#decisions.length;
    this.#reasons[literal >> 1] = reason;
    this.#trail.push(literal);
  }

  #decide(): boolean {
    const activity = this.#activity;
    let best = -1;
    for (let variable = 0; variable < activity.length; variable++) {
      if (this.#values[2 * variable] === 0 && (best < 0 || activity[variable] > activity[best])) best = variable;
    }
    if (best < 0) return false;
    this.#decisions.push(this.#trail.length);
    this.#assign(2 * best + 1);
    return true;
  }

  /** Draws all consequences, and returns a clause that has become false, if any has. */
  #propagate(): Clause | undefined {
    const values = this.#values;
    while (this.#propagated < this.#trail.length) {
      const falsified = this.#trail[this.#propagated++] ^ 1;
      const watching = this.#watches[falsified];
      for (let at = watching.length - 1; at >= 0; at--) {
        const clause = watching[at];
        if (clause[0] === falsified) clause[0] = clause[1];
        clause[1] = falsified;
        if (values[clause[0]] > 0) continue;
        let other = 2;
        while (other < clause.length && values[clause[other]] < 0) other++;
        if (other < clause.length) {
          clause[1] = clause[other];
          clause[other] = falsified;
          this.#watches[clause[1]].push(clause);
          watching[at] = watching[watching.length - 1];
          watching.pop();
        } else if (values[clause[0]] < 0) return clause;
        else this.#assign(clause[0], clause);
      }
    }
    return undefined;
  }

  /** Resolves the conflict back to one literal of the last decision's level, and jumps to where that is forced. */
  #learn(conflict: Clause): void {
    const levels = this.#levels;
    const seen = new Set<number>();
    const earlier: Clause = [];
    let at = this.#trail.length;
    for (let clause = conflict, open = 0; ; clause = this.#reasons[this.#trail[at] >> 1]!) {
      for (const literal of clause) {
        const variable = literal >> 1;
        if (seen.has(variable) || levels[variable] === 0) continue;
        seen.add(variable);
        this.#activity[variable] += this.#bump;
        if (levels[variable] === this.#decisions.length) open++;
        else earlier.push(literal);
      }
      do at--;
      while (!seen.has(this.#trail[at] >> 1));
      if (--open === 0) break;
    }
    this.#bump *= ACTIVITY_GROWTH;

    const learnt = [this.#trail[at] ^ 1, ...earlier.sort((x, y) => levels[y >> 1] - levels[x >> 1])];
    this.#undoTo(earlier.length > 0 ? levels[learnt[1] >> 1] : 0);
    if (learnt.length > 1) this.#watch(learnt);
    this.#assign(learnt[0], learnt);
  }

  #undoTo(level: number): void {
    for (const literal of this.#trail.splice(this.#decisions[level]))
      this.#values[literal] = this.#values[literal ^ 1] = 0;
    this.#decisions.length = level;
    this.#propagated = this.#trail.length;
  }
}
