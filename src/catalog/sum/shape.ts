import type { Builder } from "../../circuit/builder.js";
import { buildCircuit, type Circuit } from "../../circuit/circuit.js";
import type { Bus } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { bitLength } from "../../support/integers.js";
import { choice, integer } from "../parameters.js";

export const operands = {
  width: integer("bits of each operand", { min: 1, max: 64, default: 16 }),
  inputs: integer("operands", { min: 2, max: 256, default: 64 }),
};

export const out = choice("the sum modulo 2^width, to be analysed with the overflow rule wrap, or all of its bits", [
  "wrap",
  "full",
]);

/** A sum of many unsigned words. The generator is told how many bits the result has. */
export function manyOperandAdder(
  { width, inputs, out }: { width: number; inputs: number; out: "wrap" | "full" },
  generate: (net: Builder, words: readonly Bus[], size: number) => Bus,
): Circuit {
  const size = out === "wrap" ? width : bitLength(BigInt(inputs) * ((1n << BigInt(width)) - 1n));
  const ports = range(inputs).map((index) => ({ name: `x${index}`, width }));
  return buildCircuit({ inputs: ports, operation: { kind: "add" } }, (net, ...words) => generate(net, words, size));
}
