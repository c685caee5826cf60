import type { Builder } from "../circuit/builder.js";
import { buildCircuit, type Circuit, type Generator } from "../circuit/circuit.js";
import type { Bus } from "../circuit/netlist.js";
import type { Operator } from "../circuit/operation.js";

function twoOperands(kind: Operator, width: number, signed: boolean, generate: Generator): Circuit {
  const inputs = ["a", "b"].map((name) => ({ name, width, signed }));
  return buildCircuit({ inputs, operation: { kind } }, generate);
}

export const unsignedAdder = (width: number, generate: (net: Builder, a: Bus, b: Bus) => Bus): Circuit =>
  twoOperands("add", width, false, generate);

export const multiplier = (
  { width, signed = false }: { width: number; signed?: boolean },
  generate: Generator,
): Circuit => twoOperands("mul", width, signed, generate);
