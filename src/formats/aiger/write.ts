import type { Circuit } from "../../circuit/circuit.js";
import { Gate } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { bitNames, headerLines, Namer } from "../naming.js";
import { joinBytes } from "../source.js";
import { twoInputGates } from "../../circuit/two-input.js";

/** An and-inverter graph with the names of its ports, in the binary form or the ASCII one. */
export function writeAiger(circuit: Circuit, ascii = false): string | Uint8Array {
  const { netlist, inputs, outputs } = twoInputGates(circuit, { andInverter: true });
  const namer = new Namer();
  const [inputNames, outputNames] = [inputs, outputs].map((ports) => bitNames(namer.ports(ports)));
  const inputLiterals = range(inputNames.length).map((index) => 2 * (index + 1));

  const literals = [0, 1, ...inputLiterals];
  const ands: number[][] = [];
  for (let node = literals.length; node < netlist.gates.length; node++) {
    const [x, y] = [literals[netlist.fanins[3 * node]], literals[netlist.fanins[3 * node + 1]]];
    const literal = netlist.gates[node] === Gate.Not ? x ^ 1 : 2 * (inputNames.length + ands.length + 1);
    if (netlist.gates[node] !== Gate.Not) ands.push([literal, Math.max(x, y), Math.min(x, y)]);
    literals.push(literal);
  }

  const text = (lines: readonly (string | number)[]): string => lines.map((line) => `${line}\n`).join("");
  const counts = [inputNames.length + ands.length, inputNames.length, 0, outputNames.length, ands.length].join(" ");
  const results = outputs.flatMap(({ wires }) => wires.map((wire) => literals[wire]));
  const tail = text([
    ...inputNames.map((name, index) => `i${index} ${name}`),
    ...outputNames.map((name, index) => `o${index} ${name}`),
    "c",
    ...headerLines(circuit),
  ]);
  if (ascii) return text([`aag ${counts}`, ...inputLiterals, ...results, ...ands.map((and) => and.join(" "))]) + tail;
  const packed = ands.flatMap(([literal, left, right]) => [...sevenBits(literal - left), ...sevenBits(left - right)]);
  return joinBytes(text([`aig ${counts}`, ...results]), Uint8Array.from(packed), tail);
}

const sevenBits = (value: number): number[] =>
  value < 128 ? [value] : [128 | (value & 127), ...sevenBits(value >>> 7)];
