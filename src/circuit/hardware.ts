// A circuit's `netlist` is its function of one input. Where what is built differs from that, as it does with registers
// or redundancy, the circuit also has `hardware`, and the netlist is derived from it.
import { checkCircuit } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import type { Circuit, Hardware, Instance, Port } from "./model.js";
import { compact, coneOf, Gate, type Register, type Wire } from "./netlist.js";

export function moveInstance({ module, pins, outputs }: Instance, moved: ArrayLike<Wire>): Instance {
  return { module, pins: pins.map((wire) => moved[wire]), outputs: outputs.map((wire) => moved[wire]) };
}

export function hardwareOf(circuit: Circuit): Hardware {
  const { hardware, netlist, outputs } = circuit;
  return hardware ?? { netlist, outputs, registers: [], latency: 0, hasMemory: false };
}

export const isClocked = (circuit: Circuit): boolean => (circuit.hardware?.registers.length ?? 0) > 0;

/** A pipeline as the combinational circuit that it computes. A circuit whose result has a history is refused. */
export function withoutRegisters(circuit: Circuit): Circuit {
  checkCircuit(circuit);
  if (circuit.hardware?.hasMemory)
    throw new InexactError(
      "circuit",
      `${circuit.name} keeps state from one input to the next, so no combinational circuit or table can stand for it`,
    );
  return isClocked(circuit) ? { ...circuit, hardware: undefined } : circuit;
}

/** What a report on single inputs must say of a circuit with registers. */
export function clockNotes(circuit: Circuit): string[] {
  if (!isClocked(circuit)) return [];
  const { latency, hasMemory } = hardwareOf(circuit);
  const edges = `${latency} clock edge${latency === 1 ? "" : "s"}`;
  const when = latency === 0 ? "in the first cycle after reset" : `${edges} after reset, with the operands held`;
  return [
    hasMemory
      ? `${circuit.name} keeps state: this is its result ${when}`
      : `${circuit.name} is a pipeline: this is its result after ${edges}`,
  ];
}

type Draft = Pick<Hardware, "netlist" | "outputs" | "registers" | "core" | "instances">;

/** Keeps the gates and registers that the outputs need. By default the latency is that of the result's shortest path. */
export function finishHardware(draft: Draft, latency?: number): Hardware {
  const { instances = [] } = draft;
  const roots = [
    ...draft.outputs.flatMap(({ wires }) => wires),
    ...instances.flatMap(({ pins, outputs }) => [...pins, ...outputs]),
  ];
  const live = new Set([...stagesBehind(draft, roots)].flatMap(({ registers }) => registers));
  const gates = draft.netlist.gates.slice();
  // Compaction keeps every input, so a register that nothing reads must stop being one.
  for (const register of draft.registers) if (!live.has(register)) gates[register.value] = Gate.Constant;
  const kept = draft.registers.filter((register) => live.has(register));
  const { netlist, moved } = compact({ ...draft.netlist, gates }, [...roots, ...kept.map(({ next }) => next)]);

  const logic = {
    netlist,
    outputs: draft.outputs.map((port) => movePort(port, moved)),
    registers: kept.map(({ value, next, initial }) => ({ value: moved[value], next: moved[next], initial })),
    ...(draft.core?.length && { core: draft.core.map((wire) => moved[wire]).filter((wire) => wire >= 0) }),
    ...(instances.length > 0 && { instances: instances.map((instance) => moveInstance(instance, moved)) }),
  };
  const depth = depthOf(logic, logic.outputs[0].wires);
  if (latency !== undefined && latency < depth)
    throw new InexactError("option", `the latency must be at least ${depth}: no operand reaches the result sooner`);
  return { ...logic, latency: latency ?? depth, hasMemory: !isPipeline(logic, depth) };
}

/** The fewest registers between an operand and any of some wires. */
export function depthOf(logic: Draft, wires: readonly Wire[]): number {
  return Math.max(
    [...stagesBehind(logic, wires)].findIndex(({ readsOperands }) => readsOperands),
    0,
  );
}

export function movePort(port: Port, moved: ArrayLike<Wire>): Port {
  return { ...port, wires: port.wires.map((wire) => moved[wire]) };
}

interface Stage {
  readonly registers: readonly Register[];
  readonly readsOperands: boolean;
}

/** What some wires read within one cycle. */
function stageOf({ netlist, registers }: Draft, roots: readonly Wire[]): Stage {
  const cone = coneOf(netlist, roots);
  const read = registers.filter(({ value }) => cone[value]);
  const leaves = netlist.gates.reduce((count, gate, node) => count + (gate === Gate.Input ? cone[node] : 0), 0);
  return { registers: read, readsOperands: leaves > read.length };
}

/** Goes back from some wires a cycle at a time, and gives each register once. */
function* stagesBehind(logic: Draft, wires: readonly Wire[]): Generator<Stage> {
  const seen = new Set<Register>();
  for (let roots = wires; roots.length > 0;) {
    const { registers, readsOperands } = stageOf(logic, roots);
    const fresh = registers.filter((register) => !seen.has(register));
    for (const register of fresh) seen.add(register);
    yield { registers: fresh, readsOperands };
    roots = fresh.map(({ next }) => next);
  }
}

/** Whether no path into the result crosses more registers than the `depth` of the shortest from an operand. */
function isPipeline(logic: Draft, depth: number): boolean {
  let stage = stageOf(logic, logic.outputs[0].wires);
  for (let cycle = 0; cycle < depth; cycle++)
    stage = stageOf(
      logic,
      stage.registers.map(({ next }) => next),
    );
  return stage.registers.length === 0;
}
