import type { Circuit } from "../../circuit/circuit.js";
import { readPort } from "../../circuit/evaluate.js";
import { hardwareOf } from "../../circuit/hardware.js";
import type { Hardware } from "../../circuit/model.js";
import { simulate, type Bus } from "../../circuit/netlist.js";
import type { AdaptiveFilter } from "./adaptive-filter.js";

/** Any clocked circuit that takes x and d and gives y in the same cycle, simulated gate by gate. */
export class NetlistFilter implements AdaptiveFilter {
  readonly #hardware: Hardware;
  readonly #values: Int32Array;

  constructor(readonly circuit: Circuit) {
    this.#hardware = hardwareOf(circuit);
    this.#values = new Int32Array(this.#hardware.netlist.gates.length);
    for (const { value, initial } of this.#hardware.registers) this.#values[value] = -initial;
  }

  output(x: number): number {
    this.#settle(this.circuit.inputs[0].wires, x);
    return Number(readPort({ ...this.#hardware.outputs[0], signed: true }, this.#values, 0));
  }

  adapt(d: number): void {
    const [{ registers }, values] = [this.#hardware, this.#values];
    this.#settle(this.circuit.inputs[1].wires, d);
    registers.map(({ next }) => values[next]).forEach((bit, index) => (values[registers[index].value] = bit));
  }

  #settle(wires: Bus, word: number): void {
    wires.forEach((wire, bit) => (this.#values[wire] = -((word >> bit) & 1)));
    simulate(this.#hardware.netlist, this.#values);
  }
}
