// From the error form, which holds modulo a power of two, to small terms whose sum is the error itself.
import { Builder } from "../../circuit/builder.js";
import type { Circuit } from "../../circuit/circuit.js";
import { coneOf, ONE, simulate, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import type { Operation } from "../../circuit/operation.js";
import { takeOutCells, type LocalSum } from "../../logic/rewriting/cells.js";
import { LinearForm } from "../../logic/rewriting/linear-form.js";
import { expanded } from "../../logic/rewriting/polynomial.js";
import { Rewriter } from "../../logic/rewriting/rewrite.js";
import { recoverAdders } from "../../logic/recover-adders.js";
import type { Pause } from "../../runtime/pause.js";
import { maxOf, minOf, sumOf, wordBounds, type Bounds } from "../../support/integers.js";
import { exactBounds, inputBits, isOperation, type NetlistComparison } from "../comparison/comparison.js";
import { circuitWord, operandWords } from "../comparison/miter.js";
import { shifted, termsOf, type Term as Summand, type Word } from "../comparison/words.js";
import { boothTermsOf } from "./booth-rows.js";
import { operationTerms } from "./error-form.js";
import { ExtremeSearch } from "./extremes.js";
import { boundsOf, isZero, loneWires, negated, termSumOf, type TermSum } from "./terms.js";

/** A modulus this much wider than the result changes no weight. */
const SPARE_BITS = 64;
const WRAP_WORK = 20_000_000;
/** Past these, the terms would take longer than a sample. */
const MAX_INPUT_BITS = 272;
const MAX_GATES = 400_000;

/** Design minus reference, on every input that counts. */
export interface ErrorTerms extends TermSum {
  /** The reference is the product of two operands, or a circuit that is proved to be. */
  readonly isProduct: boolean;
}

/** `undefined` unless it is proved that the result never wraps around. */
export async function errorTermsOf(comparison: NetlistComparison, pause: Pause): Promise<ErrorTerms | undefined> {
  const { design, reference, overflow, designShift, referenceShift } = comparison;
  if (inputBits(comparison) > MAX_INPUT_BITS || design.netlist.gates.length > MAX_GATES) return undefined;
  const net = new Builder();
  const inputs = net.input(inputBits(comparison));
  const resultOf = (circuit: Circuit, shift: number): Result =>
    new Result(net, inputs, comparison, shifted(circuitWord(net, recoverAdders(circuit), inputs), shift));
  const isProduct = ({ kind }: Operation): boolean => kind === "mul" && comparison.operands.length === 2;
  const actual = resultOf(design, designShift);
  await pause();

  if (isOperation(reference)) {
    if (!overflow || overflow.rule === "count") {
      const error = await actual.errorAgainst(reference, pause);
      return error && { ...error, isProduct: isProduct(reference) };
    }
    // Both sides fit one word wherever they count, so they are equal if they are congruent.
    const isWhole = overflow.rule === "skip" || overflow.fits.width + referenceShift === actual.form.bits;
    const error = isWhole ? actual.congruentError(reference)?.error : undefined;
    return error && isZero(error) ? { ...error, isProduct: false } : undefined;
  }

  const exact = resultOf(reference, referenceShift);
  if (actual.isSameAs(exact)) return { net, inputs, constant: 0n, terms: [], isProduct: false };
  const operation = design.operation ?? reference.operation ?? exact.likelyOperation();
  const ours = await actual.errorAgainst(operation, pause);
  const theirs = ours && (await exact.errorAgainst(operation, pause));
  if (!ours || !theirs) return undefined;
  const error = termSumOf(net, inputs, ours.constant - theirs.constant, [...ours.terms, ...theirs.terms.map(negated)]);
  return { ...error, isProduct: isProduct(operation) && isZero(theirs) };
}

/** A sum that differs from an error by a multiple of the result's modulus. */
interface Congruent {
  readonly error: TermSum;
  /** The operation as a sum of wires. */
  readonly exact: LinearForm;
  /** Bounds on the two together, if they are the very sum that the result was rewritten to. */
  readonly together?: Bounds;
}

/** The result of one circuit. */
class Result {
  readonly form: LinearForm;
  readonly #net: Builder;
  readonly #inputs: Bus;
  readonly #comparison: NetlistComparison;
  readonly #word: Word;
  readonly #room: Bounds;
  readonly #rewriter: Rewriter;
  #hasBoothRows = false;

  constructor(net: Builder, inputs: Bus, comparison: NetlistComparison, word: Word) {
    this.#net = net;
    this.#inputs = inputs;
    this.#comparison = comparison;
    this.#word = word;
    this.#room = wordBounds(word.wires.length, word.bounds.min < 0n);
    this.#rewriter = new Rewriter(net, word.wires);
    this.form = this.#rewriter.formOfWord();
  }

  isSameAs(other: Result): boolean {
    const difference = this.form.withBits(this.form.bits);
    difference.addForm(other.form, -1n);
    const hasSameRoom = this.#room.min === other.#room.min && this.#room.max === other.#room.max;
    return hasSameRoom && difference.weights.size === 0 && difference.constant === 0n;
  }

  /** For a file that names none. A wrong guess only leaves large terms. */
  likelyOperation(): Operation {
    const { operands } = this.#comparison;
    return {
      kind:
        operands.length === 2 && this.form.bits > Math.max(operands[0].width, operands[1].width) + 1 ? "mul" : "add",
    };
  }

  async errorAgainst(operation: Operation, pause: Pause): Promise<TermSum | undefined> {
    const congruent = this.congruentError(operation);
    await pause();
    return congruent && (await this.#neverWraps(congruent, operation, pause)) ? congruent.error : undefined;
  }

  /** By cells or by monomials, whichever leaves the narrower bounds. */
  congruentError(operation: Operation): Congruent | undefined {
    const [net, inputs, rewriter] = [this.#net, this.#inputs, this.#rewriter];
    const exact = this.#exactForm(operation);
    if (!exact) return undefined;
    const design = this.#lifted();
    const difference = design.withBits(design.bits);
    difference.addForm(exact, -1n);
    const errorAtZero = atZero(net, termsOf(this.#word)) - atZero(net, summandsOf(exact));
    const congruent = (parts: LocalSum[], isSameSum: boolean): Congruent => {
      const summands = parts.flatMap(({ weights }) => [...weights].map(([wire, weight]) => ({ wire, weight })));
      const error = termSumOf(net, inputs, errorAtZero - atZero(net, summands), parts);
      return { error, exact, together: isSameSum ? plainBounds(design) : undefined };
    };

    const isSmall = (form: LinearForm): boolean =>
      [...form.weights.values()].every((weight) => this.#isNearest(weight));
    const reduced = isSmall(difference) ? difference : difference.withBits(this.form.bits).withBits(design.bits);
    const isSameSum = reduced === difference;
    // Only Booth rows need the modulus here: they carry past the top of the result.
    const isPlain = isSameSum && !this.#hasBoothRows;
    const split = this.#comparison.operands[0].width;
    const polynomial = expanded(isPlain ? reduced : reduced.withBits(this.form.bits), inputs, split, rewriter);
    const isSamePolynomial = isPlain && isSmall(polynomial);
    const monomials = loneWires((isSamePolynomial ? polynomial : polynomial.withBits(this.form.bits)).weights);
    if (monomials.length === 0) return congruent([], isSamePolynomial);

    const cells = takeOutCells(reduced, rewriter, exact.weights);
    const byCells = congruent([...cells, ...loneWires(reduced.weights)], isSameSum);
    const spread = ({ error }: Congruent): bigint => sumOf(error.terms.map(({ min, max }) => max - min));
    if (monomials.length > 4 * this.form.weights.size + exact.weights.size) return byCells;
    const byMonomials = congruent(monomials, isSamePolynomial);
    return spread(byMonomials) < spread(byCells) ? byMonomials : byCells;
  }

  #isNearest(weight: bigint): boolean {
    return this.form.reduce(weight) === weight || this.form.reduce(-weight) === -weight;
  }

  #exactForm(operation: Operation): LinearForm | undefined {
    const net = this.#net;
    const { operands: shapes, fractionBits } = this.#comparison;
    const isBuilt = coneOf(net.netlist, this.form.weights.keys());
    let summands = operationTerms(net, operation, shapes, this.#inputs);
    if (summands && operation.kind === "mul") {
      const found = summands.filter(({ wire }) => isBuilt[wire]).length;
      const [x, y] = operandWords(shapes, this.#inputs);
      // A Booth design builds next to none of the plain partial products.
      const rows = found < this.#inputs.length ? boothTermsOf(net, x, y, isBuilt, found) : undefined;
      this.#hasBoothRows = rows !== undefined;
      summands = rows ?? summands;
    }
    const form = new LinearForm(net, Math.max(this.form.bits, this.#inputs.length + fractionBits) + SPARE_BITS);
    for (const { wire, weight } of summands ?? []) form.add(wire, weight << BigInt(fractionBits));
    return summands && form;
  }

  /** The form without its modulus. Half of the modulus has either sign, and takes that of the word's own top bit. */
  #lifted(): LinearForm {
    const net = this.#net;
    const { bits, weights } = this.form;
    const lifted = new LinearForm(
      net,
      Math.max(bits, this.#inputs.length + this.#comparison.fractionBits) + SPARE_BITS,
    );
    for (const [wire, weight] of weights) {
      const isHalf = weight === 1n << BigInt(bits - 1);
      const turns = isHalf && this.#room.min < 0n !== (atZero(net, [{ wire, weight }]) !== 0n);
      lifted.add(wire, turns ? -weight : weight);
    }
    lifted.add(ONE, atZero(net, termsOf(this.#word)) - atZero(net, summandsOf(lifted)));
    return lifted;
  }

  /** Whether the exact result plus the sum always fits the word. The two are then equal, being congruent. */
  async #neverWraps({ error, exact, together }: Congruent, operation: Operation, pause: Pause): Promise<boolean> {
    const { operands, fractionBits } = this.#comparison;
    const [whole, off] = [exactBounds(operation, operands), boundsOf(error)];
    const [least, most] = [
      (whole.min << BigInt(fractionBits)) + off.min,
      (whole.max << BigInt(fractionBits)) + off.max,
    ];
    // Low bits that are always 0 leave nothing between the word's end and the next multiple of their weight.
    const step =
      1n <<
      BigInt(
        Math.max(
          this.#word.wires.findIndex((wire) => wire !== ZERO),
          0,
        ),
      );
    const limits = [
      { sign: 1n, goal: this.#room.max, known: minOf(most, together?.max ?? most) },
      { sign: -1n, goal: step - 1n - this.#room.min, known: -maxOf(least, together?.min ?? least) },
    ].filter(({ goal, known }) => known > goal);
    if (limits.length === 0) return true;

    const parts = [...error.terms, ...loneWires(exact.weights)];
    const search = new ExtremeSearch(termSumOf(this.#net, this.#inputs, error.constant + exact.constant, parts));
    for (const { sign, goal } of limits) {
      const { atMost } = await search.maximise({ signs: [sign], goal, work: WRAP_WORK }, pause);
      if (atMost > goal) return false;
    }
    return true;
  }
}

function summandsOf({ weights, constant }: LinearForm): Summand[] {
  return [{ wire: ONE, weight: constant }, ...[...weights].map(([wire, weight]) => ({ wire, weight }))];
}

/** The value of a sum where all inputs are 0. */
function atZero({ netlist }: Builder, summands: readonly { wire: Wire; weight: bigint }[]): bigint {
  const values = new Int32Array(netlist.gates.length);
  simulate(netlist, values);
  return sumOf(summands.map(({ wire, weight }) => (values[wire] ? weight : 0n)));
}

/** As if its wires were independent. */
function plainBounds({ weights, constant }: LinearForm): Bounds {
  const all = [...weights.values()];
  return {
    min: constant + sumOf(all.filter((weight) => weight < 0n)),
    max: constant + sumOf(all.filter((weight) => weight > 0n)),
  };
}
