// The figures of a design that instantiates FPGA primitives, from those and from the tables that its other logic takes.
import type { Circuit } from "../../circuit/circuit.js";
import { Gate, type Bus, type Wire } from "../../circuit/netlist.js";
import type { Placement, Resource } from "../../circuit/placement.js";
import type { Network } from "../../logic/network.js";
import type { Table } from "./tables.js";

export function glueCircuit({ glue: { netlist, outputs } }: Placement): Circuit {
  const ports = (name: string, wires: Bus): Circuit["inputs"] => [{ name, signed: false, wires }];
  const inputs = [...netlist.gates.keys()].filter((node) => netlist.gates[node] === Gate.Input);
  return { name: "glue", netlist, inputs: ports("in", inputs), outputs: ports("out", outputs) };
}

export const isTable = ({ kind }: Resource): boolean => kind === "lut" || kind === "dualLut";

/** How many tables have both of their outputs read. */
export function dualOutputTables({ resources, glue }: Placement): number {
  const read = new Set([...glue.outputs, ...glue.netlist.fanins]);
  return resources.filter(({ kind, outputs }) => kind === "dualLut" && outputs.every((wire) => read.has(wire))).length;
}

/** The stages of each carry chain. */
export function chainLengths({ resources }: Placement): number[] {
  const stages = resources.filter(({ kind }) => kind === "carry");
  const followers = new Map(stages.map((stage) => [stage.inputs[0], stage]));
  const following = (stage: Resource): Resource | undefined => followers.get(stage.outputs[0]);
  const continuing = new Set(stages.map(following));
  return stages
    .filter((stage) => !continuing.has(stage))
    .map((first) => {
      let length = 1;
      for (let stage = following(first); stage; stage = following(stage)) length++;
      return length;
    });
}

/** The most tables on any path, where `tables` cover `graph`, the logic of the glue. */
export function placedDepth({ resources, glue }: Placement, graph: Network, tables: readonly Table[]): number {
  const roots = new Map(glue.outputs.map((wire, at) => [wire, graph.outputs[at] >> 1]));
  // A network has one constant before its inputs, and a netlist two.
  const inputNode = (wire: Wire): number => wire - 1;
  const steps = [
    ...tables,
    ...resources
      .filter(({ kind }) => kind !== "flipFlop")
      .map((resource) => {
        const nodes = resource.inputs.map((wire) => roots.get(wire)!);
        return { leaves: isTable(resource) ? nodes : [], inputs: nodes, outputs: resource.outputs.map(inputNode) };
      }),
  ];
  const makers = new Map(steps.flatMap((step) => step.outputs.map((node) => [node, step] as const)));
  const depths = new Map<(typeof steps)[number], number>();
  const at = (node: number): number => depths.get(makers.get(node)!) ?? 0;
  const seen = new Set<(typeof steps)[number]>();
  for (const path = [...steps]; path.length > 0;) {
    const step = path.at(-1)!;
    seen.add(step);
    const earlier = step.inputs.map((node) => makers.get(node)).find((maker) => maker && !seen.has(maker));
    if (earlier) path.push(earlier);
    else if (!depths.has(path.pop()!))
      depths.set(step, Math.max(0, ...step.leaves.map((node) => 1 + at(node)), ...step.inputs.map(at)));
  }
  return [...depths.values()].reduce((x, y) => Math.max(x, y), 0);
}
