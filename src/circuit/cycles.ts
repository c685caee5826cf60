import { checkCircuit, wrongType } from "../support/checks.js";
import type { Circuit } from "./circuit.js";
import { readPort, writeOperands } from "./evaluate.js";
import { hardwareOf } from "./hardware.js";
import { simulate } from "./netlist.js";

/**
 * Runs a circuit from reset, with a row of operands for each clock cycle. It yields what the output ports, probes aside,
 * show in that cycle, before its closing edge: so the result of row `t` comes in row `t` + latency.
 */
export function* runCycles(circuit: Circuit, rows: Iterable<readonly (bigint | number)[]>): Generator<bigint[]> {
  checkCircuit(circuit);
  if (typeof rows?.[Symbol.iterator] !== "function") throw wrongType("the rows", "an iterable", rows);
  const { netlist, outputs, registers } = hardwareOf(circuit);
  const values = new Int32Array(netlist.gates.length);
  let state: number[] = registers.map(({ initial }) => initial);
  for (const operands of rows) {
    writeOperands(circuit, operands, values);
    registers.forEach(({ value }, index) => (values[value] = state[index]));
    simulate(netlist, values);
    state = registers.map(({ next }) => values[next]);
    yield outputs.map((port) => readPort(port, values, 0));
  }
}
