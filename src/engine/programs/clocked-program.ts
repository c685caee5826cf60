import type { Netlist, Register, Wire } from "../../circuit/netlist.js";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { compile, PLANE_BYTES, Program } from "./program.js";

/**
 * A program with registers, whose 2048 lanes are independent streams. A cycle is: write the operands' planes at
 * `inputs`, `run`, read the roots, `clock`.
 */
export class ClockedProgram extends Program {
  readonly #machine: Machine;
  readonly #registers: readonly Register[];
  readonly #state: Pointer;
  readonly #nextList: Pointer;
  readonly #scratch: Pointer;

  /** The registers' values are neighbouring inputs at the front of the netlist, as they are in `Hardware`. */
  constructor(
    machine: Machine,
    { netlist, registers }: { readonly netlist: Netlist; readonly registers: readonly Register[] },
    roots: readonly Wire[],
  ) {
    const next = registers.map((register) => register.next);
    super(machine, compile(netlist, [...roots, ...next]));
    this.#machine = machine;
    this.#registers = registers;
    this.#state = this.inputs + ((registers[0]?.value ?? 2) - 2) * PLANE_BYTES;
    this.#nextList = this.planeList(next);
    this.#scratch = machine.allocate(next.length * PLANE_BYTES);
    this.reset();
  }

  reset(): void {
    const state = this.#machine.bytes(this.#state, this.#registers.length * PLANE_BYTES);
    this.#registers.forEach(({ initial }, index) =>
      state.fill(-initial, index * PLANE_BYTES, (index + 1) * PLANE_BYTES),
    );
  }

  /** Loads every register with what the last `run` gave it. */
  clock(): void {
    this.#machine.kernels.clockRegisters(this.#state, this.#nextList, this.#registers.length, this.#scratch);
  }
}
