import { countGates } from "../../circuit/census.js";
import type { Circuit, Port } from "../../circuit/circuit.js";
import { floatFormatName } from "../../circuit/float-format.js";
import { hardwareOf } from "../../circuit/hardware.js";
import type { Operation } from "../../circuit/operation.js";
import type { Structure } from "../../circuit/structure.js";
import { labelled } from "./catalog.js";

export function clockingOf(circuit: Circuit): { registers: number; latency: number; hasMemory: boolean } | undefined {
  const { registers, latency, hasMemory } = hardwareOf(circuit);
  return registers.length > 0 ? { registers: registers.length, latency, hasMemory } : undefined;
}

const portText = ({ name, wires, signed, probe }: Port): string =>
  wires.length === 1 && !signed && !probe
    ? name
    : `${name} (${wires.length} bits${signed ? ", signed" : ""}${probe ? ", a probe" : ""})`;

const countsText = (counts: Readonly<Record<string, number>>): string =>
  Object.entries(counts)
    .map(([name, count]) => `${count} ${name}`)
    .join(", ") || "none";

function operationText(operation: Operation, inputs: readonly Port[]): string {
  const scale = operation.fractionBits ? `, with ${operation.fractionBits} fraction bits` : "";
  if (operation.kind !== "weighted") return operation.kind + scale;
  const terms = operation.weights.map((weight, index) => (weight === 1 ? "" : `${weight}·`) + inputs[index].name);
  return (
    [...terms, ...(operation.constant ? [operation.constant] : [])].join(" + ").replace(/\+ -(1·)?/g, "- ") + scale
  );
}

export function netlistText(circuit: Circuit): string {
  const { operation, float, inputs, outputs } = circuit;
  const clocking = clockingOf(circuit);
  const kind = clocking?.hasMemory ? "the result depends on earlier inputs" : "a pipeline";
  return [
    labelled(
      "operation",
      operation ? operationText(operation, inputs) : float ? `mul, in ${floatFormatName(float)}` : "not stated",
    ),
    labelled("inputs", inputs.map(portText).join(", ")),
    labelled("outputs", outputs.map(portText).join(", ")),
    labelled("whole netlist", countsText(countGates(hardwareOf(circuit).netlist))),
    ...(clocking ? [labelled("registers", `${clocking.registers} bits; latency ${clocking.latency}; ${kind}`)] : []),
  ].join("\n");
}

export function structureText({ cells, unusedInputs, stages, finalAdderBits, trees }: Structure): string {
  if (trees.length === 0) return labelled("cells", countsText(cells));
  const [deepest, together] =
    trees.length > 1 ? [` in the deepest of ${trees.length} trees`, " over all trees"] : ["", ""];
  return [
    labelled("tree cells", countsText(cells)),
    labelled("unused inputs", String(unusedInputs)),
    labelled("stages", `${stages}${deepest}`),
    labelled("final adder", `${finalAdderBits} bits${together}`),
  ].join("\n");
}
