import type { Circuit, OperandShape } from "../../circuit/circuit.js";
import { Evaluator, type Column } from "../../engine/batch/evaluator.js";
import type { OperandAt, OperandLog } from "./operand-log.js";

/** The operations that an application can hand to a circuit. */
export type Operator = "mul" | "add" | "div" | "sqrt";

/** The two runs of every application. */
export type Side = "approximate" | "exact";
export type Pair<T> = Readonly<Record<Side, T>>;

export const bothSides = <T>(make: (side: Side) => T): Pair<T> => ({
  approximate: make("approximate"),
  exact: make("exact"),
});

export type Compute = (out: Float64Array, operands: readonly Column[]) => void;

const at = (column: Column, index: number): number => (typeof column === "number" ? column : column[index]);

export const EXACT: Record<Operator, Compute> = {
  mul(out, [a, b]) {
    for (let i = 0; i < out.length; i++) out[i] = at(a, i) * at(b, i);
  },
  add(out, [a, b]) {
    for (let i = 0; i < out.length; i++) out[i] = at(a, i) + at(b, i);
  },
  div(out, [a, b]) {
    for (let i = 0; i < out.length; i++) out[i] = Math.floor(at(a, i) / at(b, i));
  },
  sqrt(out, [a]) {
    for (let i = 0; i < out.length; i++) out[i] = Math.floor(Math.sqrt(at(a, i)));
  },
};

/** A circuit's arithmetic. Operands that are not given, such as a carry-in, are 0, and fraction bits are dropped. */
export function computeWith(circuit: Circuit, kernels: WebAssembly.Module | undefined): Compute {
  const evaluator = new Evaluator(circuit, kernels);
  const unit = 2 ** (circuit.operation?.fractionBits ?? 0);
  return (out, operands) => {
    evaluator.numbers(
      out,
      circuit.inputs.map((_, index) => operands[index] ?? 0),
    );
    if (unit !== 1) for (let i = 0; i < out.length; i++) out[i] = Math.floor(out[i] / unit);
  };
}

/** How much a part was used, and on what. */
export class Usage {
  operations = 0;

  constructor(readonly logs: readonly OperandLog[]) {}

  use(count: number, operandAt: OperandAt): void {
    this.operations += count;
    for (const log of this.logs) log.add(count, operandAt);
  }
}

/** One operation of an application, on arrays: a circuit, or exact arithmetic on words of the same shape. */
export class Unit extends Usage {
  constructor(
    readonly operands: readonly Required<OperandShape>[],
    /** Works results out without counting them as used, as for a table. `out` may be one of the operands. */
    readonly compute: Compute,
    readonly isCircuit = false,
    logs: readonly OperandLog[] = [],
  ) {
    super(logs);
  }

  apply(out: Float64Array, ...operands: Column[]): void {
    this.use(out.length, (operand, index) => at(operands[operand] ?? 0, index));
    this.compute(out, operands);
  }
}
