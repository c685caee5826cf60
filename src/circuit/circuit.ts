import { checkInteger } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { Builder } from "./builder.js";
import { compact, type Bus, type Netlist } from "./netlist.js";
import { checkOperandCount, type Operation } from "./operation.js";
import { structureOf, type Structure } from "./structure.js";

const MAX_PORT_WIDTH = 65536;

/** A named word of a circuit, in two's complement if `signed`. */
export interface Port {
  readonly name: string;
  readonly signed: boolean;
  readonly wires: Bus;
}

/** A netlist with its ports and its meaning. It is plain data, and is never changed once built. */
export interface Circuit {
  /** The full spec string of a catalogue design, or the name that a file or a generator gave. */
  readonly name: string;
  readonly netlist: Netlist;
  /** The operands, in order. */
  readonly inputs: readonly Port[];
  /** The main result, then any others, such as a remainder. */
  readonly outputs: readonly Port[];
  /** Absent when a file does not say what it computes. */
  readonly operation?: Operation;
  /** The paper that the design comes from. */
  readonly citation?: string;
  /** The cells and stages of a circuit that was built from a matrix of bits or from chains of cells. */
  readonly structure?: Structure;
}

export interface OperandShape {
  readonly name: string;
  readonly width: number;
  readonly signed?: boolean;
}

export interface CircuitShape {
  readonly name?: string;
  readonly inputs: readonly OperandShape[];
  readonly operation?: Operation;
}

/** Makes a circuit's outputs from its operands. A lone bus is the port `result`, signed if any operand is. */
export type Generator = (net: Builder, ...operands: Bus[]) => Bus | readonly Port[];

/** Runs a generator, and keeps the gates that its outputs need. */
export function buildCircuit({ name = "circuit", inputs, operation }: CircuitShape, generate: Generator): Circuit {
  if (operation) checkOperandCount(operation, inputs.length);
  const net = new Builder();
  const operands = inputs.map(({ name, width, signed = false }): Port => {
    checkInteger(`the width of ${name}`, width, 1, MAX_PORT_WIDTH, "circuit");
    return { name, signed, wires: net.input(width) };
  });
  const made = generate(net, ...operands.map(({ wires }) => wires));
  const outputs = isBus(made) ? [{ name: "result", signed: operands.some(({ signed }) => signed), wires: made }] : made;
  for (const port of outputs) checkDriven(port, net.netlist);

  const { netlist, moved } = compact(
    net.netlist,
    outputs.flatMap(({ wires }) => wires),
  );
  const move = (port: Port): Port => ({ ...port, wires: port.wires.map((wire) => moved[wire]) });
  return {
    name,
    netlist,
    inputs: operands.map(move),
    outputs: outputs.map(move),
    ...(operation && { operation }),
    ...(net.trees.length + net.chainCells.length > 0 && { structure: structureOf(net.trees, net.chainCells) }),
  };
}

/** Places a copy of `circuit` on `operands` inside another, and returns its output ports there. */
export function instantiate(net: Builder, circuit: Circuit, operands: readonly Bus[]): Port[] {
  const widths = (buses: readonly Bus[]): string => buses.map(({ length }) => length).join(", ");
  const [wanted, given] = [widths(circuit.inputs.map(({ wires }) => wires)), widths(operands)];
  if (wanted !== given)
    throw new InexactError("circuit", `${circuit.name} takes operands of ${wanted} bits; got ${given}`);
  net.trees.push(...(circuit.structure?.trees ?? []));
  net.chainCells.push(...(circuit.structure?.chainCells ?? []));
  const wires = net.copy(circuit.netlist, operands.flat());
  return circuit.outputs.map((port) => ({ ...port, wires: port.wires.map((wire) => wires[wire]) }));
}

export function operandShapes({ inputs }: Pick<Circuit, "inputs">): Required<OperandShape>[] {
  return inputs.map(({ name, signed, wires }) => ({ name, width: wires.length, signed }));
}

function isBus(made: Bus | readonly Port[]): made is Bus {
  return typeof made[0] !== "object";
}

function checkDriven({ name, wires }: Port, { gates }: Netlist): void {
  if (wires.length === 0) throw new InexactError("circuit", `the output ${name} has no bits`);
  const bit = wires.findIndex((wire) => !Number.isInteger(wire) || wire < 0 || wire >= gates.length);
  if (bit >= 0)
    throw new InexactError("circuit", `bit ${bit} of the output ${name} must be a wire; got ${String(wires[bit])}`);
}
