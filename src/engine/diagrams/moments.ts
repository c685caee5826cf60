// The sum of a word and of its square over a set of inputs, in one pass down the diagrams, which makes no node.
//
// Read a diagram f as the sign 1 − 2f, so that its complement is its negative and its square is 1. A word is then
// linear in the signs of its bits, and its square quadratic. Averaging over the top variable turns each form into one over
// the nodes below. A bit joins only at its own level, so an adder's forms stay about as small at 128 bits as at 16.
import { bitLength } from "../../support/integers.js";
import { DiagramLimitError, FALSE, TRUE, type Chance, type Diagram, type Diagrams } from "../../logic/bdd/bdd.js";
import type { Pause } from "../../runtime/pause.js";

export interface WeightedBit {
  readonly bit: Diagram;
  readonly weight: bigint;
}

/** Sums over the assignments of all the variables, each weighted as `Diagrams.count` weighs it. */
export interface Moments {
  readonly sum: bigint;
  /** 0 unless it was asked for. */
  readonly squares: bigint;
}

const MAX_TERMS = 1 << 19;
/** A term is an entry in a map and a `bigint`, and costs as much as several steps on typed arrays. */
const STEPS_PER_TERM = 4;
/** A term counts once more toward both limits for each this many bits of its coefficient. */
const BITS_PER_TERM = 2048;

/** The moments of Σ weight · bit over the assignments that meet `condition`. */
export async function momentsOf(
  diagrams: Diagrams,
  bits: readonly WeightedBit[],
  condition: Diagram,
  { squares, chances, pause }: { squares: boolean; chances: readonly Chance[]; pause: Pause },
): Promise<Moments> {
  // weight · bit = (weight − weight · sign) / 2, and the halving is left to the end.
  const doubled = bits.flatMap(({ bit, weight }) => [
    { sign: FALSE, factor: weight },
    { sign: bit, factor: -weight },
  ]);
  const waiting = doubled.sort((x, y) => diagrams.level(y.sign) - diagrams.level(x.sign));

  // The powers 0, 1 and 2 of the part of the word that has joined.
  const all = diagrams.count(TRUE, chances);
  const termCost = 1 + Math.floor(bitLength(all) / BITS_PER_TERM);
  const [count, linear, quadratic] = [0, 1, 2].map(() => new Form(diagrams, termCost));
  count.add(condition, FALSE, FALSE, all);
  for (let level = 0; level <= diagrams.variables; level++) {
    while (waiting.length > 0 && diagrams.level(waiting.at(-1)!.sign) === level) {
      const { sign, factor } = waiting.pop()!;
      // (x + factor · sign)² = x² + 2 · factor · sign · x + factor²
      if (squares) quadratic.addMultiple(linear, sign, 2n * factor);
      if (squares) quadratic.addMultiple(count, FALSE, factor * factor);
      linear.addMultiple(count, sign, factor);
    }
    if (level < diagrams.variables)
      for (const form of [count, linear, quadratic]) form.averageOver(level, chances[level]);
    await pause();
  }
  return { sum: linear.constant / 2n, squares: quadratic.constant / 4n };
}

/** By condition, then by the lesser node, then by the greater. */
type Terms = Map<Diagram, Map<Diagram, Map<Diagram, bigint>>>;
type Visitor = (condition: Diagram, f: Diagram, g: Diagram, coefficient: bigint) => void;

/** A sum of terms coefficient · condition · sign(f) · sign(g). The sign of `FALSE` is 1, and fills an unused place. */
class Form {
  readonly #diagrams: Diagrams;
  readonly #termCost: number;
  /** A term waits at the first level that it depends on. */
  readonly #levels = new Map<number, Terms>();
  #size = 0;

  constructor(diagrams: Diagrams, termCost: number) {
    this.#diagrams = diagrams;
    this.#termCost = termCost;
  }

  /** The form's value, once no variable is left. */
  get constant(): bigint {
    let value = 0n;
    this.#visit(this.#diagrams.variables, (_condition, _f, _g, coefficient) => (value += coefficient));
    return value;
  }

  add(condition: Diagram, f: Diagram, g: Diagram, coefficient: bigint): void {
    if (condition === FALSE) return;
    const signed = (f ^ g) & 1 ? -coefficient : coefficient;
    const isSquare = f >> 1 === g >> 1;
    const first = isSquare ? FALSE : Math.min(f, g) & ~1;
    const second = isSquare ? FALSE : Math.max(f, g) & ~1;
    const diagrams = this.#diagrams;
    const level = Math.min(diagrams.level(condition), diagrams.level(first), diagrams.level(second));
    const row = mapAt(mapAt(mapAt(this.#levels, level), condition), first);
    const before = row.get(second);
    row.set(second, before === undefined ? signed : before + signed);
    if (before === undefined && ++this.#size * this.#termCost > MAX_TERMS)
      throw new DiagramLimitError("too many terms");
  }

  /** Adds factor · sign · `other`, whose terms must have one sign at most. */
  addMultiple(other: Form, sign: Diagram, factor: bigint): void {
    for (const level of other.#levels.keys())
      other.#visit(level, (condition, _, g, coefficient) => this.add(condition, sign, g, factor * coefficient));
  }

  /** The shift is exact, since every coefficient holds a factor 2^`bits` for each variable still to come. */
  averageOver(level: number, { ones, bits }: Chance): void {
    const at = (f: Diagram, value: number): Diagram => this.#diagrams.cofactor(f, level, value);
    this.#visit(level, (condition, f, g, coefficient) => {
      this.#size--;
      if (coefficient === 0n) return;
      const ifOne = (coefficient >> bits) * ones;
      this.add(at(condition, 0), at(f, 0), at(g, 0), coefficient - ifOne);
      this.add(at(condition, 1), at(f, 1), at(g, 1), ifOne);
    });
    this.#levels.delete(level);
  }

  #visit(level: number, visitor: Visitor): void {
    this.#levels.get(level)?.forEach((rows, condition) => {
      for (const [f, row] of rows) {
        this.#diagrams.spend(STEPS_PER_TERM * this.#termCost * row.size);
        row.forEach((coefficient, g) => visitor(condition, f, g, coefficient));
      }
    });
  }
}

function mapAt<Value>(maps: Map<number, Map<number, Value>>, key: number): Map<number, Value> {
  let map = maps.get(key);
  if (!map) maps.set(key, (map = new Map<number, Value>()));
  return map;
}
