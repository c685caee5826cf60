import type { Command } from "commander";
import { dotDiagram } from "../../blocks/dot-diagram.js";
import { describeSpec } from "../../catalog/index.js";
import { countGates } from "../../circuit/census.js";
import type { OperandShape, Port } from "../../circuit/circuit.js";
import { hardwareOf } from "../../circuit/hardware.js";
import { entryText } from "../../report/text/catalog.js";
import { clockingOf, netlistText, structureText } from "../../report/text/circuit.js";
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
