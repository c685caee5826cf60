import { operandShapes, type Circuit, type OperandShape } from "../../circuit/circuit.js";
import { OperandLog } from "./operand-log.js";
import { checkFit, usualOperands, type Need } from "./roles.js";
import { computeWith, EXACT, Unit, Usage, type Operator, type Pair } from "./unit.js";

/** The parts that a circuit can play: an operation, or a whole inner product or adaptive filter. */
export const ROLES = ["mul", "add", "div", "sqrt", "mac", "filter"] as const;

export type Role = (typeof ROLES)[number];

export type Circuits = Readonly<Partial<Record<Role, Circuit>>>;

const MOST_LOGGED_VALUES = 2 ** 25;

/** Hands an application its arithmetic, and keeps track of what it was used for. */
export class Workbench {
  readonly notes: string[] = [];
  /** Of the approximate run. */
  readonly usage = new Map<Role, Usage>();

  constructor(
    readonly application: string,
    readonly circuits: Circuits,
    readonly kernels: WebAssembly.Module | undefined,
    /** How many operations each log of a unit keeps. */
    readonly logSizes: readonly number[],
  ) {}

  unit(operator: Operator, need: Need): Pair<Unit> {
    return this.#pair(operator, need, (circuit) => circuit);
  }

  /** Sums wrap at the adder's width, so its carry out is dropped, and an adder of either sign serves. */
  accumulator(need: Need, signed: boolean): Pair<Unit> {
    return this.#pair("add", need, (circuit) => {
      const wires = circuit.outputs[0].wires.slice(0, this.adderWidth);
      return { ...circuit, outputs: [{ name: "sum", signed, wires }] };
    });
  }

  /** For a circuit that the application runs in its own way. */
  whole(role: "mac" | "filter"): Usage {
    if (!this.usage.has(role)) this.usage.set(role, new Usage(this.#logs(operandShapes(this.circuits[role]!))));
    return this.usage.get(role)!;
  }

  /** The bits of a sum that the adder holds. */
  get adderWidth(): number {
    const { add } = this.circuits;
    return add ? Math.min(...[...add.inputs.slice(0, 2), add.outputs[0]].map(({ wires }) => wires.length)) : Infinity;
  }

  #pair(operator: Operator, need: Need, adapt: (circuit: Circuit) => Circuit): Pair<Unit> {
    const circuit = this.circuits[operator];
    if (circuit) checkFit(this.application, operator, need, circuit);
    const operands = circuit ? operandShapes(circuit) : usualOperands(operator, need);
    const compute = circuit ? computeWith(adapt(circuit), this.kernels) : EXACT[operator];
    // With no circuit at all, the operands of the first operation are what a user would want recorded.
    const isLogged = circuit !== undefined || this.usage.size + Object.keys(this.circuits).length === 0;
    const approximate = new Unit(operands, compute, circuit !== undefined, isLogged ? this.#logs(operands) : []);
    this.usage.set(operator, approximate);
    return { approximate, exact: new Unit(operands, EXACT[operator]) };
  }

  /** Rows of many operands are fewer, so that a log's memory does not grow with them. */
  #logs(operands: readonly Required<OperandShape>[]): OperandLog[] {
    const most = Math.floor(MOST_LOGGED_VALUES / operands.length);
    return this.logSizes.map(
      (size) => new OperandLog(operands, Math.min(size, most), this.circuits.filter !== undefined),
    );
  }
}
