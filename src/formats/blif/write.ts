import type { Circuit } from "../../circuit/circuit.js";
import { faninsOf, Gate, ONE, ZERO } from "../../circuit/netlist.js";
import { chunks } from "../../support/arrays.js";
import { bitNames, headerLines, Namer, shortName } from "../naming.js";

const COVERS: Record<number, readonly string[]> = {
  [Gate.Not]: ["0"],
  [Gate.And]: ["11"],
  [Gate.Or]: ["1-", "-1"],
  [Gate.Xor]: ["01", "10"],
  [Gate.Mux]: ["11-", "0-1"],
  [Gate.HalfSum]: ["01", "10"],
  [Gate.HalfCarry]: ["11"],
  [Gate.FullSum]: ["001", "010", "100", "111"],
  [Gate.FullCarry]: ["11-", "1-1", "-11"],
};

/** One flat model, with a cover for each gate. */
export function writeBlif(circuit: Circuit, name = shortName(circuit)): string {
  const { netlist } = circuit;
  const namer = new Namer();
  const inputs = bitNames(namer.ports(circuit.inputs));
  const outputs = bitNames(namer.ports(circuit.outputs));
  const prefix = namer.prefix("n");
  const nameOf = (node: number): string => inputs[node - 2] ?? `${prefix}${node}`;
  const wrapped = (names: string[]): string =>
    chunks(names, 8)
      .map((line) => line.join(" "))
      .join(" \\\n  ");

  const lines = headerLines(circuit).map((line) => `# ${line}`);
  lines.push(`.model ${new Namer().claim(name)}`, `.inputs ${wrapped(inputs)}`, `.outputs ${wrapped(outputs)}`);
  netlist.gates.forEach((gate, node) => {
    if (gate <= Gate.Input) return;
    lines.push(
      `.names ${[...faninsOf(netlist, node), node].map(nameOf).join(" ")}`,
      ...COVERS[gate].map((cube) => `${cube} 1`),
    );
  });
  circuit.outputs
    .flatMap(({ wires }) => wires)
    .forEach((wire, index) => {
      if (wire === ZERO) lines.push(`.names ${outputs[index]}`);
      else if (wire === ONE) lines.push(`.names ${outputs[index]}`, "1");
      else lines.push(`.names ${nameOf(wire)} ${outputs[index]}`, "1 1");
    });
  return `${lines.join("\n")}\n.end\n`;
}
