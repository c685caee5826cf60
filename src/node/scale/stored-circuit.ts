// A circuit as JSON. Nodes 0 and 1 are the constants, then come the input bits, then the gates.
import * as v from "valibot";
import { operandShapes, type Circuit, type Port } from "../../circuit/circuit.js";
import { faninsOf, Gate, type Netlist } from "../../circuit/netlist.js";
import { OPERATORS } from "../../circuit/operation.js";
import { LIMITS } from "../../formats/limits.js";
import { range, sum } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { between, damaged } from "./documents.js";

/** These names are stored, so they outlive any change to `Gate`. */
const GATES = new Map<string, Gate>([
  ["not", Gate.Not],
  ["and", Gate.And],
  ["or", Gate.Or],
  ["xor", Gate.Xor],
  ["mux", Gate.Mux],
  ["hs", Gate.HalfSum],
  ["hc", Gate.HalfCarry],
  ["fs", Gate.FullSum],
  ["fc", Gate.FullCarry],
  ["keep", Gate.Keep],
]);
const GATE_NAMES = new Map<number, string>([...GATES].map(([name, gate]) => [gate, name]));
const CONSTANTS = 2;

const wire = between(0, LIMITS.nodes);
const bits = between(0, LIMITS.portBits);
const weight = v.pipe(v.number(), v.integer());
const port = v.object({
  name: v.string(),
  signed: v.boolean(),
  wires: v.pipe(v.array(wire), v.nonEmpty(), v.maxLength(LIMITS.portBits)),
  probe: v.optional(v.boolean()),
});
const ports = v.pipe(v.array(port), v.nonEmpty());
const resultFormat = { fractionBits: v.optional(bits), exactBits: v.optional(bits) };

export const operandSchema = v.object({ name: v.string(), width: between(1, LIMITS.portBits), signed: v.boolean() });

export const operationSchema = v.variant("kind", [
  v.object({ kind: v.picklist(OPERATORS), ...resultFormat }),
  v.object({
    kind: v.literal("weighted"),
    weights: v.array(weight),
    constant: v.optional(weight),
    outputWeights: v.optional(v.array(weight)),
    ...resultFormat,
  }),
]);

export const circuitSchema = v.object({
  name: v.string(),
  inputs: v.array(operandSchema),
  gates: v.string(),
  outputs: ports,
  operation: v.optional(operationSchema),
  isTable: v.optional(v.literal(true)),
  isSwapped: v.optional(v.literal(true)),
  hardware: v.optional(
    v.object({
      gates: v.string(),
      outputs: ports,
      registers: v.array(v.object({ value: wire, next: wire, initial: v.picklist([0, 1]) })),
      latency: between(0, LIMITS.nodes),
      hasMemory: v.boolean(),
    }),
  ),
});

export type StoredCircuit = v.InferOutput<typeof circuitSchema>;

export function storeCircuit(circuit: Circuit): StoredCircuit {
  const { name, netlist, outputs, operation, hardware, isTable, isSwapped } = circuit;
  // Parsing drops the fields that the format does not have.
  return v.parse(circuitSchema, {
    name,
    inputs: operandShapes(circuit),
    gates: textOf(netlist),
    outputs,
    operation,
    ...(isTable && { isTable }),
    ...(isSwapped && { isSwapped }),
    hardware: hardware && { ...hardware, gates: textOf(hardware.netlist) },
  });
}

/** What a circuit computes, without its names. */
export function logicOf({ inputs, gates, outputs, operation }: StoredCircuit): object {
  return {
    inputs: inputs.map(({ width, signed }) => ({ width, signed })),
    gates,
    outputs: outputs.map(({ wires, signed }) => ({ wires, signed })),
    operation,
  };
}

/** `source` is what messages call the data. */
export function restoreCircuit(source: string, stored: StoredCircuit): Circuit {
  const { name, outputs, operation, hardware, isTable, isSwapped } = stored;
  const inputBits = sum(stored.inputs.map(({ width }) => width));
  const netlist = netlistOf(source, inputBits, stored.gates, wiresOf(outputs));
  if (netlist.gates.includes(Gate.Keep)) throw damaged(source, "only hardware can have a kept wire");
  if (operation?.kind === "weighted" && (operation.outputWeights ?? outputs).length !== outputs.length)
    throw damaged(source, "its outputs and their weights differ in number");
  let end = CONSTANTS;
  const inputs = stored.inputs.map(({ name, width, signed }) => ({ name, signed, wires: range(end, (end += width)) }));
  const circuit = {
    name,
    netlist,
    inputs,
    outputs,
    ...(operation && { operation }),
    ...(isTable && { isTable }),
    ...(isSwapped && { isSwapped }),
  };
  if (!hardware) return circuit;

  const { gates, ...rest } = hardware;
  const { registers } = rest;
  if (registers.some(({ value }, index) => value !== end + index)) throw damaged(source, "a register is out of place");
  const roots = [...wiresOf(rest.outputs), ...registers.map(({ next }) => next)];
  return { ...circuit, hardware: { ...rest, netlist: netlistOf(source, inputBits + registers.length, gates, roots) } };
}

const wiresOf = (outputs: readonly Port[]): number[] => outputs.flatMap(({ wires }) => wires);

function textOf(netlist: Netlist): string {
  return range(netlist.gates.length)
    .filter((node) => netlist.gates[node] > Gate.Input)
    .map((node) => [GATE_NAMES.get(netlist.gates[node]), ...faninsOf(netlist, node)].join(" "))
    .join(",");
}

function netlistOf(source: string, inputBits: number, text: string, roots: readonly number[]): Netlist {
  const entries = text === "" ? [] : text.split(",");
  const first = CONSTANTS + inputBits;
  const size = first + entries.length;
  if (size > LIMITS.nodes) throw new InexactError("limit", `${source} holds a netlist that is too large`);
  const netlist = { gates: new Uint8Array(size).fill(Gate.Input, CONSTANTS, first), fanins: new Int32Array(3 * size) };
  entries.forEach((entry, index) => {
    const [node, [kind, ...pins]] = [first + index, entry.split(" ")];
    netlist.gates[node] = GATES.get(kind) ?? Gate.Constant;
    const isGate = GATES.has(kind) && pins.length === faninsOf(netlist, node).length;
    if (!isGate || !pins.every((pin) => /^\d+$/.test(pin) && Number(pin) < node))
      throw damaged(source, `node ${node} is not a gate of earlier nodes`);
    netlist.fanins.set(pins.map(Number), 3 * node);
  });
  if (roots.some((root) => root >= size)) throw damaged(source, "an output is on no node");
  return netlist;
}
