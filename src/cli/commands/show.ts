import type { Command } from "commander";
import { dotDiagram } from "../../blocks/dot-diagram.js";
import { describeSpec } from "../../catalog/index.js";
import { countGates } from "../../circuit/census.js";
import type { Circuit, OperandShape, Port } from "../../circuit/circuit.js";
import { floatFormatName } from "../../circuit/float-format.js";
import { hardwareOf } from "../../circuit/hardware.js";
import type { Operation } from "../../circuit/operation.js";
import type { Structure } from "../../circuit/structure.js";
import { entryText, labelled } from "../../report/text/catalog.js";
import { addCircuitFlags, loadCircuit, type CircuitFlags } from "../circuits/circuit-argument.js";
import { examples, print, printJson } from "../output/output.js";

interface Flags extends CircuitFlags {
  readonly diagram: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  addCircuitFlags(program.command("show"))
    .description("describe a circuit: its paper, parameters, ports, cells and dot diagram")
    .argument("<circuit...>", "a spec string, or the files of one design")
    .option("--no-diagram", "leave out the dot diagram")
    .option("--json", "print one JSON document")
    .addHelpText("after", examples("show mul/dadda:width=8", "show mul/esposito:width=12,steps=2 --no-diagram"))
    .action(run);
}

async function run(names: string[], flags: Flags): Promise<void> {
  const circuit = await loadCircuit(names, flags, { needsOperation: false });
  const { name, citation, operation, structure } = circuit;
  // Only the catalogue gives a citation: a file's module may have any name.
  const entry = citation === undefined ? undefined : describeSpec(name);
  const diagram = flags.diagram ? dotDiagram(circuit) : undefined;
  if (flags.json) {
    const [inputs, outputs] = [circuit.inputs.map(shapeOf), circuit.outputs.map(shapeOf)];
    const gates = countGates(hardwareOf(circuit).netlist);
    const state = { float: circuit.float, clocking: clockingOf(circuit) };
    return printJson({ circuit: name, ...entry, operation, inputs, outputs, gates, ...state, structure, diagram });
  }

  print(name);
  if (entry) print(entryText(entry, entry.values));
  print(netlistText(circuit));
  if (structure) print(structureText(structure));
  if (diagram)
    print(`\nEach step shows the bits before it. A letter is a bit that enters a cell; a dot passes.\n\n${diagram}`);
}

const shapeOf = ({ name, wires, signed }: Port): OperandShape => ({ name, width: wires.length, signed });

function clockingOf(circuit: Circuit): { registers: number; latency: number; hasMemory: boolean } | undefined {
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

function netlistText(circuit: Circuit): string {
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

function structureText({ cells, unusedInputs, stages, finalAdderBits, trees }: Structure): string {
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
