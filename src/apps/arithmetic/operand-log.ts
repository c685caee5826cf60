import type { OperandShape } from "../../circuit/circuit.js";
import { wrap } from "../../support/integers.js";
import { Random } from "../../support/random.js";
import { uniform } from "../random.js";

/** The value of one operand in one of a run of operations. */
export type OperandAt = (operand: number, index: number) => number;

/**
 * The operands that a circuit was given: all of them in order while they fit, and after that a seeded uniform sample
 * (Li's algorithm L, which skips ahead and so never looks at most of them).
 */
export class OperandLog {
  /** Operations seen, kept or not. */
  seen = 0;
  readonly #values: number[][];
  readonly #random = new Random(1);
  #threshold = 1;
  #next: number;

  constructor(
    readonly operands: readonly Required<OperandShape>[],
    readonly capacity: number,
    /** For a circuit with memory, where only an unbroken run means anything: it keeps the first operations. */
    readonly isOrdered = false,
  ) {
    this.#values = operands.map(() => []);
    this.#next = isOrdered ? Infinity : capacity - 1;
    this.#skip();
  }

  get kept(): number {
    return this.#values[0].length;
  }

  add(count: number, operandAt: OperandAt): void {
    const free = Math.min(count, this.capacity - this.kept);
    this.#values.forEach((values, operand) => {
      for (let index = 0; index < free; index++) values.push(operandAt(operand, index));
    });
    for (; this.#next < this.seen + count; this.#skip()) {
      const slot = this.#random.below(this.capacity);
      for (let operand = 0; operand < this.#values.length; operand++)
        this.#values[operand][slot] = operandAt(operand, this.#next - this.seen);
    }
    this.seen += count;
  }

  /** Each value is as its port reads the bits: a negative term reaches an unsigned adder in two's complement. */
  *rows(): Generator<(number | bigint)[]> {
    const limits = this.operands.map(({ width, signed }) => 2 ** (width - Number(signed)));
    for (let row = 0; row < this.kept; row++) {
      yield this.operands.map(({ width, signed }, operand) => {
        const value = this.#values[operand][row];
        const fits = value < limits[operand] && value >= (signed ? -limits[operand] : 0);
        return fits ? value : wrap(BigInt(value), width, signed);
      });
    }
  }

  #skip(): void {
    this.#threshold *= uniform(this.#random) ** (1 / this.capacity);
    this.#next += 1 + Math.floor(Math.log(uniform(this.#random)) / Math.log1p(-this.#threshold));
  }
}
