// The error as a circuit of its own. It has none of the design's exact part, so BDDs and SAT reach further on it, and
// where it reads few input bits a sweep of those stands for all inputs.
import type { Builder } from "../../circuit/builder.js";
import { buildCircuit } from "../../circuit/circuit.js";
import { coneOf, ZERO, type Bus } from "../../circuit/netlist.js";
import { Diagrams, FALSE, TRUE, type Diagram } from "../../logic/bdd/bdd.js";
import { range, zip } from "../../support/arrays.js";
import { ratio, sumOf } from "../../support/integers.js";
import type { Comparison, NetlistComparison, WordShape } from "../comparison/comparison.js";
import { operandWords } from "../comparison/miter.js";
import { sumWord, widthOf, type Word } from "../comparison/words.js";
import type { Marginal } from "../inputs/distribution.js";
import { Measure } from "./measure.js";
import { reciprocalSums } from "./reciprocals.js";
import { boundsOf, linearFormOfTerms, type TermSum } from "./terms.js";

const MAX_NODES = 1 << 22;

/** The sum of the terms, built anew on other inputs. */
export function errorWord(net: Builder, error: TermSum, inputs: Bus): Word {
  const copied = net.copy(error.net.netlist, inputs);
  const { weights, constant } = linearFormOfTerms(error);
  const summands = [...weights].map(([wire, weight]) => ({ wire: copied[wire], weight }));
  return sumWord(net, summands, constant, boundsOf(error));
}

/** For each operand, the bits that the terms read. */
export function bitsRead({ net, inputs, terms }: TermSum, operands: readonly WordShape[]): number[][] {
  const isRead = coneOf(
    net.netlist,
    terms.flatMap(({ leaves }) => leaves),
  );
  return operandWords(operands, inputs).map(({ wires }) => range(wires.length).filter((bit) => isRead[wires[bit]]));
}

/** The error against a constant 0. With `kept`, the operands are unsigned words of those bits alone. */
export function residualComparison(error: TermSum, whole: Comparison, kept?: readonly number[][]): NetlistComparison {
  const operands = whole.operands.map((shape, at) =>
    kept ? { ...shape, width: kept[at].length, signed: false } : shape,
  );
  const design = buildCircuit({ name: "error", inputs: operands }, (net, ...words) => {
    const spread = words.flatMap((word, at) =>
      kept ? range(whole.operands[at].width).map((bit) => word[kept[at].indexOf(bit)] ?? ZERO) : word,
    );
    const { wires, bounds } = errorWord(net, error, spread);
    return [{ name: "error", signed: bounds.min < 0n, wires: wires.length > 0 ? wires : [ZERO] }];
  });
  const reference = buildCircuit({ name: "0", inputs: operands }, () => [
    { name: "error", signed: false, wires: [ZERO] },
  ]);
  const resultBits = Math.max(widthOf(boundsOf(error)), 1);
  return {
    operands,
    design,
    reference,
    designShift: 0,
    referenceShift: 0,
    fractionBits: whole.fractionBits,
    resultBits,
  };
}

/** An operand as some of its bits show it. Methods may throw a `DiagramLimitError`. */
export class Projection {
  readonly #diagrams: Diagrams;
  #patterns?: Diagram[];

  constructor(
    readonly shape: WordShape,
    readonly marginal: Marginal,
    readonly bits: readonly number[],
  ) {
    this.#diagrams = new Diagrams(shape.width, MAX_NODES);
  }

  /** The probability of each pattern of the bits. */
  shares(): number[] {
    const measure = new Measure(this.shape, this.marginal);
    const weigh = measure.weigher(this.#diagrams);
    return this.#allPatterns().map((pattern) => ratio(weigh(pattern), measure.total));
  }

  /** For each pattern, Σ probability / |value| over its values but 0. */
  reciprocals(): number[] | undefined {
    const halves = [false, true].map((isNegative) => new Measure(this.shape, this.marginal, isNegative));
    const sums = halves
      .filter(({ total }) => total > 0n)
      .map((half) => reciprocalSums(half, this.#diagrams, this.#allPatterns()));
    if (!sums.every((some) => some !== undefined)) return undefined;
    return sums.reduce((one, other) => zip(one, other).map(([x, y]) => x + y));
  }

  /** The bits of a value that can occur and has a pattern. */
  valueWith(pattern: bigint): bigint {
    const { cubes, ones } = new Measure(this.shape, this.marginal);
    const mask = sumOf(this.bits.map((bit) => 1n << BigInt(bit)));
    const wanted = sumOf(this.bits.map((bit, at) => ((pattern >> BigInt(at)) & 1n) << BigInt(bit)));
    const { first, freeBits } = cubes.find(
      ({ first, freeBits }) => ((first ^ wanted) & mask) >> BigInt(freeBits) === 0n,
    )!;
    const certain = sumOf(range(freeBits).map((bit) => (ones[bit] === 1 ? 1n << BigInt(bit) : 0n)));
    return BigInt.asUintN(this.shape.width, first | wanted | certain);
  }

  #allPatterns(): Diagram[] {
    const diagrams = this.#diagrams;
    return (this.#patterns ??= this.bits.reduce(
      (lower, bit) => {
        const variable = diagrams.variable(this.shape.width - 1 - bit);
        return [
          ...lower.map((f) => diagrams.ite(variable, FALSE, f)),
          ...lower.map((f) => diagrams.ite(variable, f, FALSE)),
        ];
      },
      [TRUE],
    ));
  }
}
