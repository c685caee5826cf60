import type { Builder } from "../circuit/builder.js";
import { buildCircuit, operandShapes, type Circuit } from "../circuit/circuit.js";
import { coneOf, Gate, ONE, ZERO, type Bus, type Wire } from "../circuit/netlist.js";
import type { Placement } from "../circuit/placement.js";
import { closeRegisters, type FlipFlop } from "./flip-flops.js";
import type { ReadOptions } from "./options.js";
import { listOf, malformed } from "./source.js";

/** Why a wire has no value: an `x`, a missing driver, the memory of a latch. */
export interface Unknown {
  readonly place: string;
  readonly problem: string;
}

/** A circuit just read, whose netlist has one more input for each unknown value. */
export interface Draft extends Circuit {
  readonly unknowns: ReadonlyMap<Wire, Unknown>;
  /** Those that its last ports stand for. */
  readonly flipFlops: readonly FlipFlop[];
  readonly placed?: Omit<Placement, "of">;
}

/** The unknown values that some output is wired to. */
export function wiredUnknowns({ netlist, outputs, unknowns }: Draft): Unknown[] {
  if (unknowns.size === 0) return [];
  const inCone = coneOf(
    netlist,
    outputs.flatMap(({ wires }) => wires),
  );
  return [...unknowns].filter(([wire]) => inCone[wire]).map(([, unknown]) => unknown);
}

/** With the `result` named, another output that may lack a value, such as one left from debugging, is dropped. */
export function withoutBrokenExtras(draft: Draft, { result, onNote }: ReadOptions): Draft {
  if (!result || draft.flipFlops.length > 0) return draft;
  const stem = (name: string): string => name.replace(/[\W\d_]+$/, "");
  const broken = draft.outputs.filter(
    (port) =>
      !result.some((name) => stem(name) === stem(port.name)) && wiredUnknowns({ ...draft, outputs: [port] }).length > 0,
  );
  if (broken.length === 0 || broken.length === draft.outputs.length) return draft;
  onNote?.(`left out ${listOf(broken.map(({ name }) => name))}, which may have no value and is no part of the result`);
  return { ...draft, outputs: draft.outputs.filter((port) => !broken.includes(port)) };
}

/** The circuit of a format in which an unknown value is always a fault. */
export function strictCircuit(draft: Draft, options?: ReadOptions): Circuit {
  const [unknown] = wiredUnknowns(draft);
  if (unknown) throw malformed(unknown.place, unknown.problem);
  return withoutUnknowns(draft, options);
}

/** The circuit of a draft whose outputs never show an unknown value. */
export function withoutUnknowns(draft: Draft, options: ReadOptions = {}): Circuit {
  return withPlacement(closeRegisters(openCircuit(draft), draft.flipFlops, options), draft.placed);
}

/** A circuit that comes from a design with these FPGA primitives. */
export function withPlacement(circuit: Circuit, placed: Draft["placed"]): Circuit {
  return placed ? { ...circuit, placement: { ...placed, of: circuit.netlist } } : circuit;
}

/** The same, still cut open at its flip-flops. */
export function openCircuit(draft: Draft): Circuit {
  return buildCircuit({ name: draft.name, inputs: operandShapes(draft) }, (net, ...operands) => {
    const wires = copyKnown(net, draft, operands.flat());
    return draft.outputs.map((port) => ({ ...port, wires: port.wires.map((wire) => wires[wire]) }));
  });
}

/** Copies a draft with the cheapest value for each unknown: the other arm of a multiplexer, or else 0. */
export function copyKnown(net: Builder, { netlist: { gates, fanins }, unknowns }: Draft, inputs: Bus): Int32Array {
  const wires = new Int32Array(gates.length);
  wires.set([ZERO, ONE, ...inputs]);
  for (let node = 2 + inputs.length; node < gates.length; node++) {
    if (gates[node] === Gate.Input) continue;
    const [x, y, z] = [fanins[3 * node], fanins[3 * node + 1], fanins[3 * node + 2]];
    if (gates[node] === Gate.Mux && (unknowns.has(y) || unknowns.has(z))) wires[node] = wires[unknowns.has(y) ? z : y];
    else wires[node] = net.gate(gates[node], wires[x], wires[y], wires[z]);
  }
  return wires;
}
