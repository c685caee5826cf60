import type { Builder } from "../circuit/builder.js";
import { buildCircuit, type Circuit, type CircuitGenerator } from "../circuit/circuit.js";
import type { Bus } from "../circuit/netlist.js";
import type { Operator } from "../circuit/operation.js";

function twoOperands(kind: Operator, width: number, signed: boolean, generate: CircuitGenerator): Circuit {
  const inputs = ["a", "b"].map((name) => ({ name, width, signed }));
  return buildCircuit({ inputs, operation: { kind } }, generate);
}

export const unsignedAdder = (width: number, generate: (net: Builder, a: Bus, b: Bus) => Bus): Circuit =>
  twoOperands("add", width, false, generate);

export const multiplier = (
  { width, signed = false }: { width: number; signed?: boolean },
  generate: CircuitGenerator,
): Circuit => twoOperands("mul", width, signed, generate);

/** A dividend of `width` bits over a divisor of half as many. A quotient that needs more than those overflows. */
export function divider(width: number, generate: CircuitGenerator, fractionBits = 0): Circuit {
  const inputs = [
    { name: "a", width },
    { name: "b", width: width / 2 },
  ];
  const operation = { kind: "div", exactBits: width / 2, ...(fractionBits > 0 && { fractionBits }) } as const;
  return buildCircuit({ inputs, operation }, generate);
}

export const squareRooter = (width: number, generate: CircuitGenerator): Circuit =>
  buildCircuit({ inputs: [{ name: "a", width }], operation: { kind: "sqrt" } }, generate);
