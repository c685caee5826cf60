// Orthogonal matching pursuit, whose least-squares step is a QR decomposition by modified Gram-Schmidt.
import type { Unit } from "../arithmetic/unit.js";
import { clamp, fill } from "../grid.js";

function dot(first: Float64Array, second: Float64Array): number {
  let total = 0;
  for (let i = 0; i < first.length; i++) total += first[i] * second[i];
  return total;
}

/** Takes from `vector` its part along `direction`, and returns the size of that part. */
function removePart(vector: Float64Array, direction: Float64Array): number {
  const part = dot(direction, vector);
  for (let i = 0; i < vector.length; i++) vector[i] -= part * direction[i];
  return part;
}

export const project = (rows: readonly Float64Array[], vector: Float64Array): Float64Array =>
  fill(rows.length, (row) => dot(rows[row], vector));

/** The search for the few atoms that explain one vector of measurements. */
class Pursuit {
  readonly #residual: Float64Array;
  readonly #chosen: number[] = [];
  readonly #q: Float64Array[] = [];
  /** The columns of R, down to the diagonal. */
  readonly #r: number[][] = [];
  readonly #projections: number[] = [];

  constructor(
    readonly atoms: readonly Float64Array[],
    measurements: Float64Array,
  ) {
    this.#residual = measurements.slice();
  }

  /** Picks the atom most like the residual, and returns its part that is orthogonal to the earlier ones. */
  pick(): Float64Array {
    const likeness = project(this.atoms, this.#residual).map(Math.abs);
    for (const atom of this.#chosen) likeness[atom] = -1;
    const best = likeness.reduce((most, value, atom) => (value > likeness[most] ? atom : most), 0);
    const part = this.atoms[best].slice();
    this.#chosen.push(best);
    this.#r.push(this.#q.map((direction) => removePart(part, direction)));
    return part;
  }

  accept(length: number, direction: Float64Array): void {
    this.#r.at(-1)!.push(length);
    this.#q.push(direction);
    this.#projections.push(removePart(this.#residual, direction));
  }

  /** The weight of every atom, by back substitution. */
  solve(): Float64Array {
    const weights = new Float64Array(this.atoms.length);
    const rest = [...this.#projections];
    for (let step = rest.length - 1; step >= 0; step--) {
      const weight = (weights[this.#chosen[step]] = rest[step] / this.#r[step][step]);
      for (let earlier = 0; earlier < step; earlier++) rest[earlier] -= weight * this.#r[step][earlier];
    }
    return weights;
  }
}

/**
 * The sparse weights of `atoms`, which have unit length, behind each vector of measurements. The vectors advance side
 * by side, so that each step's roots and quotients are one batch. Those work on words of `bits` bits.
 */
export function pursue(
  atoms: readonly Float64Array[],
  measured: readonly Float64Array[],
  { sparsity, bits, sqrt, div }: { sparsity: number; bits: number; sqrt: Unit; div: Unit },
): Float64Array[] {
  const pursuits = measured.map((measurements) => new Pursuit(atoms, measurements));
  const size = atoms[0].length;
  const [one, quotientOne, words] = [2 ** (bits - 1), 2 ** (bits - 2), 2 ** bits];
  for (let step = 0; step < sparsity; step++) {
    // A poor divider leaves Q far from orthogonal, and these may then grow: they saturate, as words would.
    const parts = pursuits.map((pursuit) =>
      pursuit.pick().map((value) => clamp(Math.round(value * one), 1 - words, words - 1)),
    );
    const lengths = fill(parts.length, (index) => Math.min(dot(parts[index], parts[index]), words ** 2 - 1));
    sqrt.apply(lengths, lengths);
    const divisors = fill(parts.length * size, (at) => clamp(lengths[Math.floor(at / size)], 1, words - 1));
    const quotients = fill(divisors.length, (at) =>
      Math.min(Math.abs(parts[Math.floor(at / size)][at % size]) * quotientOne, words * divisors[at] - 1),
    );
    div.apply(quotients, quotients, divisors);
    pursuits.forEach((pursuit, index) => {
      const direction = fill(size, (at) => (Math.sign(parts[index][at]) * quotients[index * size + at]) / quotientOne);
      pursuit.accept(divisors[index * size] / one, direction);
    });
  }
  return pursuits.map((pursuit) => pursuit.solve());
}
