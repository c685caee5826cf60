import { checkCircuit, checkInteger, checkList, checkObject, wrongType } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { Builder, UNLOADED } from "./builder.js";
import type { FloatFormat } from "./float-format.js";
import { finishHardware, hardwareOf, isClocked, moveInstance, movePort } from "./hardware.js";
import type { Circuit, Hardware, Port } from "./model.js";
import { compact, Gate, type Bus, type Netlist } from "./netlist.js";
import { checkOperandCount, type Operation } from "./operation.js";
import { structureOf } from "./structure.js";

export type { Circuit, Port };

const MAX_PORT_WIDTH = 65536;
const MAX_LATENCY = 1024;
const MAX_UNROLLED_GATES = 4_000_000;

/** An operand's name and bits, in two's complement if `signed`. */
export interface OperandShape {
  readonly name: string;
  readonly width: number;
  readonly signed?: boolean;
}

/** A circuit's operands and meaning, for `buildCircuit`. */
export interface CircuitShape {
  readonly name?: string;
  readonly inputs: readonly OperandShape[];
  readonly operation?: Operation;
  readonly float?: FloatFormat;
  /** With registers: the clock edges from an input to its result. By default, the fewest on any path between them. */
  readonly latency?: number;
}

/** Makes a circuit's outputs from its operands. A lone bus is the port `result`, signed if any operand is. */
export type CircuitGenerator = (net: Builder, ...operands: Bus[]) => Bus | readonly Port[];

/** Runs a generator, and keeps the gates that its outputs need. */
export function buildCircuit(shape: CircuitShape, generate: CircuitGenerator): Circuit {
  checkObject("the shape", "{ inputs }", shape);
  checkList("inputs", shape.inputs);
  if (typeof generate !== "function") throw wrongType("the generator", "a function", generate);
  const { name = "circuit", inputs, operation, float, latency } = shape;
  if (operation) checkOperandCount(operation, inputs.length);
  if (latency !== undefined) checkInteger("the latency", latency, 0, MAX_LATENCY);
  const net = new Builder();
  const operands = inputs.map(({ name, width, signed = false }): Port => {
    checkInteger(`the width of ${name}`, width, 1, MAX_PORT_WIDTH, "circuit");
    return { name, signed, wires: net.input(width) };
  });
  const made = generate(net, ...operands.map(({ wires }) => wires));
  checkList("the generator's result", made);
  const outputs = isBus(made) ? [{ name: "result", signed: operands.some(({ signed }) => signed), wires: made }] : made;
  for (const port of outputs) checkDriven(port, net.netlist);

  const hardware = hardwareIn(net, outputs, latency);
  const logic = hardware ? unroll(net, outputs, hardware.latency) : { netlist: net.netlist, outputs };
  const { netlist, moved } = compact(
    logic.netlist,
    logic.outputs.flatMap(({ wires }) => wires),
  );
  return {
    name,
    netlist,
    inputs: operands,
    outputs: logic.outputs.map((port) => movePort(port, moved)),
    ...(hardware && { hardware }),
    ...(operation && { operation }),
    ...(float && { float }),
    ...(net.trees.length + net.chainCells.length > 0 && { structure: structureOf(net.trees, net.chainCells) }),
  };
}

function hardwareIn(net: Builder, outputs: readonly Port[], latency?: number): Hardware | undefined {
  const built = outputs.filter(({ probe }) => !probe);
  if (!net.hasHardware && built.length === outputs.length) return undefined;
  if (outputs[0].probe) throw new InexactError("circuit", "the main result cannot be a probe");
  if (net.registers.some(({ next }) => next === UNLOADED))
    throw new InexactError("circuit", "a register is never loaded: call its load() with its next value");
  const { netlist, registers, core, instances } = net;
  return finishHardware({ netlist, outputs: built, registers, core, instances }, latency);
}

/** The outputs `latency` edges after a reset, with the operands held, as plain logic. */
function unroll(source: Builder, outputs: readonly Port[], latency: number): Pick<Circuit, "netlist" | "outputs"> {
  const { netlist, registers } = source;
  const net = new Builder();
  const operands = net.input(netlist.gates.filter((gate) => gate === Gate.Input).length - registers.length);
  let wires = net.copy(netlist, [...operands, ...registers.map(({ initial }) => initial)]);
  for (let cycle = 0; cycle < latency; cycle++) {
    if (net.netlist.gates.length > MAX_UNROLLED_GATES)
      throw new InexactError("limit", `${latency} cycles of this circuit are over ${MAX_UNROLLED_GATES} gates`);
    wires = net.copy(netlist, [...operands, ...registers.map(({ next }) => wires[next])]);
  }
  return { netlist: net.netlist, outputs: outputs.map((port) => movePort(port, wires)) };
}

/** Places a copy of a combinational `circuit` on `operands` inside another, and returns its output ports there. */
export function instantiate(net: Builder, circuit: Circuit, operands: readonly Bus[]): Port[] {
  checkCircuit(circuit);
  if (isClocked(circuit))
    throw new InexactError(
      "circuit",
      `${circuit.name} has registers, and a combinational circuit is needed here (in a generator, use instantiateClocked or withoutRegisters)`,
    );
  return instantiateClocked(net, circuit, operands);
}

/** As `instantiate`, for a circuit that may have registers: its results come as late as its latency says. */
export function instantiateClocked(net: Builder, circuit: Circuit, operands: readonly Bus[]): Port[] {
  checkCircuit(circuit);
  const widths = (buses: readonly Bus[]): string => buses.map(({ length }) => length).join(", ");
  const [wanted, given] = [widths(circuit.inputs.map(({ wires }) => wires)), widths(operands)];
  if (wanted !== given)
    throw new InexactError("circuit", `${circuit.name} takes operands of ${wanted} bits; got ${given}`);
  net.trees.push(...(circuit.structure?.trees ?? []));
  net.chainCells.push(...(circuit.structure?.chainCells ?? []));
  const hardware = hardwareOf(circuit);
  const wires = copyHardware(net, hardware, operands.flat());
  return hardware.outputs.map((port) => movePort(port, wires));
}

/** Copies gates, kept wires and registers, and returns the new wire of each node. */
export function copyHardware(
  net: Builder,
  { netlist, registers, instances = [] }: Hardware,
  operandBits: Bus,
): Int32Array {
  const state = registers.map(({ initial }) => net.register(1, initial));
  const wires = net.copy(netlist, [...operandBits, ...state.map(({ value }) => value[0])], true);
  registers.forEach(({ next }, index) => state[index].load([wires[next]]));
  for (const instance of instances) net.instances.push(moveInstance(instance, wires));
  return wires;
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
