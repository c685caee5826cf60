// The sum of a word and of its square over a set of inputs, in one pass down the diagrams, which makes no node.
//
// Read a diagram f as the sign 1 − 2f, so that its complement is its negative and its square is 1. A word is then
// linear in the signs of its bits, and its square quadratic. Summing over the top variable turns each form into one over
// the nodes below. A bit joins only at its own level, so an adder's forms stay about as small at 128 bits as at 16.
import { DiagramLimitError, FALSE, TRUE, type Diagram, type Diagrams } from "./diagrams.js";
import type { Pause } from "./pause.js";

export interface WeightedBit {
  readonly bit: Diagram;
  readonly weight: bigint;
}

/** Sums over the assignments of all the variables. */
export interface Moments {
  readonly sum: bigint;
  /** 0 unless it was asked for. */
  readonly squares: bigint;
}

/** Coefficients of products of two signs. A lone sign is its product with the sign of `FALSE`, which is 1. */
type Form = Map<number, bigint>;

/** Sums over the assignments of the variables passed so far that leave one and the same condition to meet. */
interface Sums {
  count: bigint;
  readonly linear: Form;
  readonly quadratic: Form;
}

const PAIR_BASE = 2 ** 26;
const MAX_PRODUCTS = 1 << 19;
/** A product is an entry in a map and a `bigint`, and costs as much as several steps on typed arrays. */
const STEPS_PER_PRODUCT = 4;

/** The moments of Σ weight · bit over the assignments that meet `condition`. */
export async function momentsOf(
  diagrams: Diagrams,
  bits: readonly WeightedBit[],
  condition: Diagram,
  { squares, pause }: { squares: boolean; pause: Pause },
): Promise<Moments> {
  // weight · bit = (weight − weight · sign) / 2, and the halving is left to the end.
  const doubled: Form = new Map();
  for (const { bit, weight } of bits) {
    add(doubled, FALSE, FALSE, weight);
    add(doubled, FALSE, bit, -weight);
  }
  const waiting = [...doubled].sort(([f], [g]) => diagrams.level(g) - diagrams.level(f));

  let layer = new Map([[condition, { ...emptySums(), count: 1n }]]);
  for (let level = 0; level <= diagrams.variables; level++) {
    while (waiting.length > 0 && diagrams.level(waiting.at(-1)![0]) === level) {
      const [sign, coefficient] = waiting.pop()!;
      for (const sums of layer.values()) join(sums, sign, coefficient, squares);
    }
    if (level < diagrams.variables) layer = descend(diagrams, layer, level);
    await pause();
  }
  const { linear, quadratic } = layer.get(TRUE) ?? emptySums();
  return { sum: (linear.get(FALSE) ?? 0n) / 2n, squares: (quadratic.get(FALSE) ?? 0n) / 4n };
}

function emptySums(): Sums {
  return { count: 0n, linear: new Map(), quadratic: new Map() };
}

function add(form: Form, f: Diagram, g: Diagram, coefficient: bigint): void {
  const [first, second] = [f & ~1, g & ~1];
  const pair = first === second ? FALSE : Math.min(first, second) * PAIR_BASE + Math.max(first, second);
  const before = form.get(pair) ?? 0n;
  const after = (f ^ g) & 1 ? before - coefficient : before + coefficient;
  if (after === 0n) form.delete(pair);
  else form.set(pair, after);
}

/** Adds c · sign to the word x: (x + c · sign)² = x² + 2c · sign · x + c². */
function join({ count, linear, quadratic }: Sums, sign: Diagram, coefficient: bigint, squares: boolean): void {
  if (squares) {
    for (const [other, weight] of linear) add(quadratic, sign, other, 2n * coefficient * weight);
    add(quadratic, FALSE, FALSE, coefficient * coefficient * count);
  }
  add(linear, FALSE, sign, coefficient * count);
}

/** Sums over the variable at `level`. */
function descend(diagrams: Diagrams, layer: Map<Diagram, Sums>, level: number): Map<Diagram, Sums> {
  const next = new Map<Diagram, Sums>();
  let products = 0;
  for (const [condition, sums] of layer) {
    products += 1 + sums.linear.size + sums.quadratic.size;
    if (products > MAX_PRODUCTS) throw new DiagramLimitError(`over ${MAX_PRODUCTS} products`);
    for (const value of [0, 1]) {
      const rest = diagrams.cofactor(condition, level, value);
      if (rest === FALSE) continue;
      const target = next.get(rest) ?? emptySums();
      next.set(rest, target);
      target.count += sums.count;
      for (const part of ["linear", "quadratic"] as const) {
        sums[part].forEach((coefficient, pair) => {
          const first = Math.floor(pair / PAIR_BASE);
          const second = pair - first * PAIR_BASE;
          add(
            target[part],
            diagrams.cofactor(first, level, value),
            diagrams.cofactor(second, level, value),
            coefficient,
          );
        });
      }
    }
  }
  diagrams.spend(STEPS_PER_PRODUCT * products);
  return next;
}
