// Conflict-driven clause learning, after Eén and Sörensson, "An Extensible SAT-solver". Learnt clauses are kept by their
// glue, after Audemard and Simon, "Predicting Learnt Clauses Quality in Modern SAT Solvers".
import { withRoom } from "../../support/arrays.js";
import { ActivityHeap } from "./activity.js";

/** Twice a variable's number, plus 1 if it is negated. */
export type Literal = number;

/**
 * Where a clause starts in the arena. Its first two literals are the watched ones. Its glue is the number of decision
 * levels among its literals when it was learnt, and 0 if it was given.
 *
 *     … | length | glue | literal | literal | … |
 */
type Clause = number;
const [GLUE, LITERALS] = [1, 2];
const NONE: Clause = -1;

/** The search restarts after this many conflicts, times the next term of Luby's sequence 1 1 2 1 1 2 4 … */
const RESTART_UNIT = 100;
/** Learnt clauses are halved when there are this many, and the limit then grows. */
const [FIRST_LEARNT_LIMIT, LEARNT_LIMIT_GROWTH] = [2000, 200];
const ALWAYS_KEPT_GLUE = 3;
const MAX_MINIMISING_DEPTH = 50;

/** What the analysis of a conflict knows of a variable. */
const [UNSEEN, IMPLIED, NOT_IMPLIED] = [0, 1, 2];

/**
 * An incremental SAT solver: clauses and variables may be added between questions, and what it learns is kept.
 *
 * @example
 * const [x, y] = [solver.newVariable(), solver.newVariable()];
 * solver.add(x, y);
 * if (solver.isSatisfiable(1e6, [x ^ 1])) solver.valueOf(y); // true
 */
export class Solver {
  /** The clauses looked at so far. Unlike time, it is the same on every machine. */
  work = 0;
  #arena = new Int32Array(256);
  #arenaEnd = 0;
  /** By literal: 1 if true, −1 if false, 0 if open. */
  #values = new Int8Array(32);
  /** By literal: pairs of a clause that watches it and a blocker, another literal whose truth spares a look. */
  readonly #watches: number[][] = [];
  #watchEnds = new Int32Array(32);
  /** By variable. The model is the literal that each last made true. */
  readonly #levels: number[] = [];
  readonly #reasons: Clause[] = [];
  readonly #model: Literal[] = [];
  readonly #marks: number[] = [];
  readonly #marked: number[] = [];
  readonly #order = new ActivityHeap();
  readonly #trail: Literal[] = [];
  /** Where each decision stands in the trail. */
  readonly #decisions: number[] = [];
  #propagated = 0;
  #learnt = 0;
  #learntLimit = FIRST_LEARNT_LIMIT;
  #restarts = 0;
  #isContradictory = false;

  /** Until conflicts teach it better, it decides the variables in their order. */
  constructor(variables = 0) {
    while (this.#levels.length < variables) this.newVariable();
  }

  /** The positive literal of a new variable. */
  newVariable(): Literal {
    const literal = 2 * this.#levels.length;
    this.#values = withRoom(this.#values, literal + 2);
    this.#watchEnds = withRoom(this.#watchEnds, literal + 2);
    this.#watches.push([], []);
    this.#levels.push(0);
    this.#reasons.push(NONE);
    this.#model.push(literal ^ 1);
    this.#marks.push(UNSEEN);
    this.#order.addVariable();
    return literal;
  }

  /** At least one of the literals holds. */
  add(...clause: Literal[]): void {
    if (clause.some((literal) => this.#values[literal] > 0 || clause.includes(literal ^ 1))) return;
    const open = clause.filter((literal, at) => this.#values[literal] === 0 && clause.indexOf(literal) === at);
    if (open.length > 1) this.#store(open, 0);
    else if (open.length === 1) this.#assign(open[0], NONE);
    else this.#isContradictory = true;
  }

  /** Whether the clauses can hold together with the assumptions; `undefined` if `budget` more `work` does not tell. */
  isSatisfiable(budget: number, assumptions: readonly Literal[] = []): boolean | undefined {
    const end = this.work + budget;
    let verdict = this.#isContradictory ? false : undefined;
    while (verdict === undefined && this.work <= end) {
      if (this.#learnt >= this.#learntLimit) this.#forget();
      verdict = this.#search(assumptions, end);
      this.#undoTo(0);
    }
    return verdict;
  }

  /** A literal's value in the model, where the last answer was `true`. */
  valueOf(literal: Literal): boolean {
    return this.#model[literal >> 1] === literal;
  }

  /** Runs up to the next restart. */
  #search(assumptions: readonly Literal[], end: number): boolean | undefined {
    for (let conflicts = RESTART_UNIT * luby(this.#restarts + 1); conflicts > 0;) {
      const conflict = this.#propagate();
      const level = this.#decisions.length;
      if (conflict !== NONE) {
        this.#isContradictory = level === 0;
        if (this.#isContradictory) return false;
        this.#learn(conflict);
        conflicts--;
        if (this.work > end) return undefined;
        continue;
      }
      // Each assumption has a level of its own, even if it holds already.
      const next = level < assumptions.length ? assumptions[level] : this.#choose();
      if (next === undefined || this.#values[next] < 0) return next === undefined;
      this.#decisions.push(this.#trail.length);
      if (this.#values[next] === 0) this.#assign(next, NONE);
    }
    this.#restarts++;
    return undefined;
  }

  /** Always false first: on circuits, going back to a variable's last value made proofs longer. */
  #choose(): Literal | undefined {
    let variable = this.#order.pop();
    while (variable !== undefined && this.#values[2 * variable] !== 0) variable = this.#order.pop();
    return variable === undefined ? undefined : 2 * variable + 1;
  }

  #store(literals: ArrayLike<Literal>, glue: number): Clause {
    const clause = this.#arenaEnd;
    this.#arenaEnd += LITERALS + literals.length;
    const arena = (this.#arena = withRoom(this.#arena, this.#arenaEnd));
    arena[clause] = literals.length;
    arena[clause + GLUE] = glue;
    for (let at = 0; at < literals.length; at++) arena[clause + LITERALS + at] = literals[at];
    this.#watch(literals[0], clause, literals[1]);
    this.#watch(literals[1], clause, literals[0]);
    if (glue > ALWAYS_KEPT_GLUE) this.#learnt++;
    return clause;
  }

  #watch(literal: Literal, clause: Clause, blocker: Literal): void {
    const watches = this.#watches[literal];
    const at = this.#watchEnds[literal];
    watches[at] = clause;
    watches[at + 1] = blocker;
    this.#watchEnds[literal] = at + 2;
  }

  #assign(literal: Literal, reason: Clause): void {
    this.#values[literal] = 1;
    this.#values[literal ^ 1] = -1;
    this.#levels[literal >> 1] = this.#decisions.length;
    this.#reasons[literal >> 1] = reason;
    this.#model[literal >> 1] = literal;
    this.#trail.push(literal);
  }

  /** Draws all consequences, and returns a clause that has become false, if any has. */
  #propagate(): Clause {
    const values = this.#values;
    const arena = this.#arena;
    let conflict = NONE;
    while (conflict === NONE && this.#propagated < this.#trail.length) {
      const falsified = this.#trail[this.#propagated++] ^ 1;
      const watches = this.#watches[falsified];
      const end = this.#watchEnds[falsified];
      let kept = 0;
      for (let at = 0; at < end; at += 2) {
        const clause = watches[at];
        let blocker = watches[at + 1];
        if (values[blocker] <= 0 && conflict === NONE) {
          const first = clause + LITERALS;
          blocker = arena[first] ^ arena[first + 1] ^ falsified;
          if (values[blocker] <= 0) {
            const last = first + arena[clause];
            let other = first + 2;
            while (other < last && values[arena[other]] < 0) other++;
            if (other < last) {
              this.#watch(arena[other], clause, blocker);
              arena[first] = blocker;
              arena[first + 1] = arena[other];
              arena[other] = falsified;
              continue;
            }
            if (values[blocker] < 0) conflict = clause;
            else this.#assign(blocker, clause);
          }
        }
        watches[kept++] = clause;
        watches[kept++] = blocker;
      }
      this.#watchEnds[falsified] = kept;
      this.work += 1 + (end >> 1);
    }
    return conflict;
  }

  /** Resolves the conflict back to one literal of the last decision's level, and jumps to where that is forced. */
  #learn(conflict: Clause): void {
    const arena = this.#arena;
    const levels = this.#levels;
    const marks = this.#marks;
    const earlier: Literal[] = [];
    let place = this.#trail.length;
    for (let clause = conflict, open = 0; ; clause = this.#reasons[this.#trail[place] >> 1]) {
      for (let at = clause + LITERALS, last = at + arena[clause]; at < last; at++) {
        const variable = arena[at] >> 1;
        if (marks[variable] !== UNSEEN || levels[variable] === 0) continue;
        this.#mark(variable, IMPLIED);
        this.#order.bump(variable);
        if (levels[variable] === this.#decisions.length) open++;
        else earlier.push(arena[at]);
      }
      do place--;
      while (marks[this.#trail[place] >> 1] === UNSEEN);
      if (--open === 0) break;
    }
    const learnt = [this.#trail[place] ^ 1];
    const spanned = new Set<number>();
    for (const literal of earlier) {
      if (this.#isImplied(literal >> 1, 0)) continue;
      spanned.add(levels[literal >> 1]);
      const at = learnt.push(literal) - 1;
      if (levels[literal >> 1] > levels[learnt[1] >> 1]) [learnt[1], learnt[at]] = [literal, learnt[1]];
    }
    while (this.#marked.length > 0) marks[this.#marked.pop()!] = UNSEEN;
    this.#order.decay();
    this.#undoTo(learnt.length > 1 ? levels[learnt[1] >> 1] : 0);
    this.#assign(learnt[0], learnt.length > 1 ? this.#store(learnt, spanned.size + 1) : NONE);
  }

  /** Whether a variable's value follows from the rest of the clause being learnt, which then has no need of it. */
  #isImplied(variable: number, depth: number): boolean {
    const reason = this.#reasons[variable];
    if (reason === NONE || depth > MAX_MINIMISING_DEPTH) return false;
    for (let at = reason + LITERALS, last = at + this.#arena[reason]; at < last; at++) {
      const cause = this.#arena[at] >> 1;
      if (cause === variable || this.#levels[cause] === 0) continue;
      if (this.#marks[cause] === UNSEEN) this.#mark(cause, this.#isImplied(cause, depth + 1) ? IMPLIED : NOT_IMPLIED);
      if (this.#marks[cause] === NOT_IMPLIED) return false;
    }
    return true;
  }

  #mark(variable: number, mark: number): void {
    this.#marks[variable] = mark;
    this.#marked.push(variable);
  }

  #undoTo(level: number): void {
    if (level >= this.#decisions.length) return;
    while (this.#trail.length > this.#decisions[level]) {
      const literal = this.#trail.pop()!;
      this.#values[literal] = this.#values[literal ^ 1] = 0;
      this.#order.insert(literal >> 1);
    }
    this.#decisions.length = level;
    this.#propagated = this.#trail.length;
  }

  /** Drops the worse half of the learnt clauses, and any clause that holds for good. No decision may be open. */
  #forget(): void {
    const arena = this.#arena.slice(0, this.#arenaEnd);
    const clauses: Clause[] = [];
    for (let clause = 0; clause < arena.length; clause += LITERALS + arena[clause]) clauses.push(clause);
    const learnt = clauses.filter((clause) => arena[clause + GLUE] > ALWAYS_KEPT_GLUE);
    const dropped = new Set(learnt.sort((x, y) => arena[x + GLUE] - arena[y + GLUE] || y - x).slice(learnt.length / 2));
    this.#watchEnds.fill(0);
    this.#arenaEnd = this.#learnt = 0;
    this.#learntLimit += LEARNT_LIMIT_GROWTH;
    for (const clause of clauses) {
      const literals = arena.subarray(clause + LITERALS, clause + LITERALS + arena[clause]);
      if (!dropped.has(clause) && !literals.some((literal) => this.#values[literal] > 0))
        this.#store(literals, arena[clause + GLUE]);
    }
  }
}

function luby(term: number): number {
  const power = 1 << (31 - Math.clz32(term));
  return term === 2 * power - 1 ? power : luby(term - power + 1);
}
