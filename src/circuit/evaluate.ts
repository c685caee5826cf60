import { checkCircuit, checkList, describeValue } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { sumOf, wordBounds, wrap } from "../support/integers.js";
import type { Circuit, Port } from "./circuit.js";
import { simulate } from "./netlist.js";

/** The main result for one input: the raw word, negative only if the result port is signed. */
export function evaluate(circuit: Circuit, operands: readonly (bigint | number)[]): bigint {
  checkCircuit(circuit);
  return mainResult(circuit, evaluateOutputs(circuit, operands));
}

/** The value of every output port for one input. */
export function evaluateOutputs(circuit: Circuit, operands: readonly (bigint | number)[]): bigint[] {
  const values = new Int32Array(circuit.netlist.gates.length);
  writeOperands(circuit, operands, values);
  simulate(circuit.netlist, values);
  return circuit.outputs.map((port) => readPort(port, values, 0));
}

/** Checks one input, and makes it the first pattern of a simulation. */
export function writeOperands(circuit: Circuit, operands: readonly (bigint | number)[], values: Int32Array): void {
  if (!ArrayBuffer.isView(operands)) checkList("the operands", operands);
  const { inputs } = circuit;
  if (operands.length !== inputs.length) {
    const names = inputs.map(({ name }) => name).join(", ");
    throw new InexactError(
      "option",
      `${circuit.name} takes ${inputs.length} operand${inputs.length === 1 ? "" : "s"} (${names}); got ${operands.length}`,
    );
  }
  inputs.forEach((port, index) => {
    const operand = checkOperand(port, operands[index]);
    port.wires.forEach((wire, bit) => (values[wire] = Number((operand >> BigInt(bit)) & 1n)));
  });
}

/** The number that the output ports stand for: the first, or a cell's weighted sum of them all. */
export function mainResult({ operation }: Circuit, outputs: readonly bigint[]): bigint {
  const weights = operation?.kind === "weighted" ? operation.outputWeights : undefined;
  return weights ? sumOf(outputs.map((value, index) => BigInt(weights[index]) * value)) : outputs[0];
}

/** A port's value in one of the 32 patterns of a simulation. */
export function readPort({ wires, signed }: Port, values: Int32Array, pattern: number): bigint {
  let word = 0n;
  for (let low = 0; low < wires.length; low += 30) {
    let piece = 0;
    for (let bit = Math.min(low + 30, wires.length) - 1; bit >= low; bit--)
      piece = (piece << 1) | ((values[wires[bit]] >>> pattern) & 1);
    word |= BigInt(piece) << BigInt(low);
  }
  return signed ? wrap(word, wires.length, true) : word;
}

function checkOperand({ name, wires, signed }: Port, operand: bigint | number): bigint {
  const { min, max } = wordBounds(wires.length, signed);
  const isInteger = typeof operand === "bigint" || Number.isSafeInteger(operand);
  if (isInteger && operand >= min && operand <= max) return BigInt(operand);
  throw new InexactError(
    "option",
    `operand ${name} must be an integer from ${min} to ${max}; got ${describeValue(operand)}`,
  );
}
