import { checkCircuit, wrongType } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { buildCircuit, operandShapes, type Circuit } from "./circuit.js";
import { movePort } from "./hardware.js";
import { faninsOf, Gate, ONE, ZERO } from "./netlist.js";

const TWO_INPUT_GATES = [Gate.And, Gate.Or, Gate.Xor];
const MUTANT = "mutant of ";

/**
 * A copy of a combinational circuit with one gate changed at random: replaced by a constant or by one of its inputs,
 * given another input, or made another kind of gate. Gates that are then of no use are dropped. Its name is
 * "mutant of" the original's, since it no longer is that design.
 *
 * @param random Gives numbers from 0 up to 1. Pass a seeded one for a search that can be repeated.
 */
export function mutate(circuit: Circuit, random: () => number = Math.random): Circuit {
  checkCircuit(circuit);
  if (typeof random !== "function") throw wrongType("random", "a function", random);
  const { name, netlist, outputs, operation, float, hardware } = circuit;
  if (hardware)
    throw new InexactError("circuit", `${name} has registers, redundancy or probes, which a mutation would not keep`);
  const below = (count: number): number => {
    const draw = random();
    if (draw >= 0 && draw < 1) return Math.floor(draw * count);
    throw new InexactError("option", `random must give numbers from 0 up to 1; got ${draw}`);
  };
  const pick = <T>(items: readonly T[]): T => items[below(items.length)];

  const first = netlist.gates.findIndex((gate) => gate > Gate.Input);
  if (first < 0) return circuit;
  const node = first + below(netlist.gates.length - first);
  const fanins = faninsOf(netlist, node);
  // A copy sees through a kept wire, so that is how a gate becomes a plain wire.
  const [gate, ...pins] = pick([
    [Gate.Keep, pick([ZERO, ONE])],
    [Gate.Keep, pick(fanins)],
    [netlist.gates[node], ...fanins.with(below(fanins.length), below(node))],
    [pick(TWO_INPUT_GATES), fanins[0], fanins.at(-1)!],
  ]);
  const changed = { gates: netlist.gates.with(node, gate), fanins: netlist.fanins.slice() };
  changed.fanins.set(pins, 3 * node);

  const mutantName = name.startsWith(MUTANT) ? name : MUTANT + name;
  return buildCircuit({ name: mutantName, inputs: operandShapes(circuit), operation, float }, (net, ...operands) => {
    const wires = net.copy(changed, operands.flat());
    return outputs.map((port) => movePort(port, wires));
  });
}
