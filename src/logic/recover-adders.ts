import { Builder } from "../circuit/builder.js";
import type { Circuit, Port } from "../circuit/circuit.js";
import { compact, Gate, gateOutput, ONE, type Wire } from "../circuit/netlist.js";
import { cutsOf, LEAF_TABLES, type Cut } from "./cuts.js";

const [X, Y, Z] = LEAF_TABLES;
const parityTable = ({ leaves }: Cut): number => (leaves.length === 3 ? X ^ Y ^ Z : X ^ Y);
const isParity = (cut: Cut): boolean => cut.table === parityTable(cut) || cut.table === (parityTable(cut) ^ 0xff);

/** By a cut's table, or its inverse: a majority in which no leaf (−1), or only the first, second or third, is inverted. */
const MAJORITIES = new Map(
  [-1, 0, 1, 2].flatMap((inverted) => {
    const [x, y, z] = LEAF_TABLES.map((table, leaf) => (leaf === inverted ? ~table : table));
    const table = gateOutput(Gate.FullCarry, x, y, z) & 0xff;
    return [table, table ^ 0xff].map((key) => [key, { inverted, table }] as const);
  }),
);

/**
 * An equal circuit in which gates that compute the parity and the majority of the same three wires are a full adder,
 * and any other parity is made of XOR gates. Truth tables of cuts prove each step.
 */
export function recoverAdders(circuit: Circuit): Circuit {
  const { gates, fanins } = circuit.netlist;
  const cuts = cutsOf(circuit.netlist).map((all, node) =>
    gates[node] === Gate.Not ? [] : all.filter((cut) => MAJORITIES.has(cut.table) || isParity(cut)),
  );
  const keyOf = ({ leaves }: Cut): string => leaves.join();
  const parities = new Set<string>();
  const majorities = new Map<string, number>();
  for (const cut of cuts.flat()) {
    const majority = MAJORITIES.get(cut.table);
    if (majority) majorities.set(keyOf(cut), majority.inverted);
    else parities.add(keyOf(cut));
  }

  const net = new Builder();
  const wires: Wire[] = [];
  const matching = (wire: Wire, table: number, cut: Cut): Wire => (table === cut.table ? wire : net.not(wire));
  const pins = ({ leaves }: Cut, inverted = -1): [Wire, Wire, Wire] =>
    leaves.map((leaf, pin) => (pin === inverted ? net.not(wires[leaf]) : wires[leaf])) as [Wire, Wire, Wire];

  function recovered(node: Wire): Wire | undefined {
    for (const cut of cuts[node]) {
      const majority = MAJORITIES.get(cut.table);
      if (majority && parities.has(keyOf(cut)))
        return matching(net.majority(...pins(cut, majority.inverted)), majority.table, cut);
      const inverted = majority ? undefined : majorities.get(keyOf(cut));
      if (inverted !== undefined)
        return matching(net.fullAdder(...pins(cut, inverted)).sum, X ^ Y ^ Z ^ (inverted < 0 ? 0 : 0xff), cut);
    }
    const parity = gates[node] === Gate.Xor || gates[node] === Gate.HalfSum ? undefined : cuts[node].find(isParity);
    return parity && matching(net.xor(...pins(parity)), parityTable(parity), parity);
  }

  gates.forEach((gate, node) => {
    const [x, y, z] = [wires[fanins[3 * node]], wires[fanins[3 * node + 1]], wires[fanins[3 * node + 2]]];
    if (gate <= Gate.Input) wires.push(node <= ONE ? node : net.input(1)[0]);
    else wires.push(recovered(node) ?? net.gate(gate, x, y, z));
  });
  const roots = circuit.outputs.flatMap((port) => port.wires.map((wire) => wires[wire]));
  const { netlist, moved } = compact(net.netlist, roots);
  const move = (port: Port): Port => ({ ...port, wires: port.wires.map((wire) => moved[wires[wire]]) });
  const { name, operation } = circuit;
  return { name, operation, netlist, inputs: circuit.inputs.map(move), outputs: circuit.outputs.map(move) };
}
