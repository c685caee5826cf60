import fc from "fast-check";
import { buildCircuit } from "../../src/circuit/circuit.ts";
import { faninsOf, Gate } from "../../src/circuit/netlist.ts";
import { decomposed } from "../../src/logic/decomposition.ts";
import { tabulate, valueAt } from "../../src/logic/rewriting/tabulate.ts";
import { Random } from "../../src/support/random.ts";

const GATE_KINDS = Object.values(Gate).filter((gate) => gate > Gate.Input);

/** Gates of every kind, wired at random. */
export function randomCircuit({ seed, widths, signs, resultBits, resultSigned, gates, operation }) {
  const random = new Random(seed);
  const inputs = widths.map((width, index) => ({ name: "abcd"[index], width, signed: signs[index] }));
  return buildCircuit({ name: `random ${seed}`, inputs, operation }, (net, ...operands) => {
    const wires = [net.zero, net.one, ...operands.flat()];
    const pick = () => wires[random.below(wires.length)];
    for (let made = 0; made < gates; made++)
      wires.push(net.gate(GATE_KINDS[random.below(GATE_KINDS.length)], pick(), pick(), pick()));
    return [{ name: "result", signed: resultSigned, wires: Array.from({ length: resultBits }, pick) }];
  });
}

/** Random netlists that claim any operation, with at most about `inputBits` input bits. */
export function randomCircuits({ inputBits = 12, resultBits = 16, kinds = ["mul", "add", "sub", "div", "sqrt"] } = {}) {
  return fc.constantFrom(...kinds).chain((kind) =>
    fc.integer({ min: kind === "sqrt" ? 1 : 2, max: { sqrt: 1, div: 2 }[kind] ?? 3 }).chain((count) =>
      fc
        .record({
          seed: fc.nat(),
          widths: fc.array(fc.integer({ min: 1, max: Math.floor(inputBits / count) }), lengthOf(count)),
          signs: fc.array(fc.boolean(), lengthOf(count)),
          resultBits: fc.integer({ min: 1, max: resultBits }),
          resultSigned: fc.boolean(),
          gates: fc.integer({ min: 0, max: 120 }),
          operation: fc.constant({ kind }),
        })
        .map(randomCircuit),
    ),
  );
}

const lengthOf = (count) => ({ minLength: count, maxLength: count });

/** A copy with `count` gates changed at random: to another kind, or to a constant. */
export function mutated(circuit, count, seed) {
  const random = new Random(seed);
  const { gates } = circuit.netlist;
  const first = gates.lastIndexOf(Gate.Input) + 1;
  const changed = new Set(Array.from({ length: count }, () => first + random.below(gates.length - first)));
  return rebuilt(circuit, (net, node, x, y, z) => {
    if (!changed.has(node)) return net.gate(gates[node], x, y, z);
    return [net.zero, net.one, x, net.and(x, y), net.or(x, y), net.xor(x, y), net.nand(x, y)][random.below(7)];
  });
}

/** A copy in two-input gates alone, as a file from another tool would have it, in one of several styles. */
export function flattened(circuit, seed) {
  const random = new Random(seed);
  const { gates } = circuit.netlist;
  return rebuilt(circuit, (net, node, x, y, z) => {
    const xor = (p, q) => (seed % 2 ? net.xor(p, q) : net.and(net.or(p, q), net.nand(p, q)));
    const carries = [
      () => net.or(net.and(x, y), net.and(xor(x, y), z)),
      () => net.or(net.and(x, y), net.and(y, z), net.and(x, z)),
      () => net.nand(net.nand(x, y), net.nand(net.or(x, y), z)),
    ];
    if (gates[node] === Gate.FullSum) return xor(xor(x, y), z);
    if (gates[node] === Gate.FullCarry) return carries[random.below(carries.length)]();
    if (gates[node] === Gate.HalfSum) return xor(x, y);
    return gates[node] === Gate.HalfCarry ? net.and(x, y) : net.gate(gates[node], x, y, z);
  });
}

/** A copy as it is read after mapping to look-up tables: each takes in gates at random, while six inputs suffice. */
export function lookUpMapped(circuit, seed) {
  const random = new Random(seed);
  const { netlist } = circuit;
  const copies = [];
  return rebuilt(circuit, (net, node, ...pins) => {
    let leaves = faninsOf(netlist, node);
    leaves.forEach((leaf, pin) => (copies[leaf] = pins[pin]));
    for (let round = 0; round < 12; round++) {
      const gate = leaves[random.below(leaves.length)];
      const wider = new Set([...leaves.filter((leaf) => leaf !== gate), ...faninsOf(netlist, gate)]);
      if (netlist.gates[gate] > Gate.Input && wider.size <= 6) leaves = [...wider];
    }
    const [table] = tabulate(netlist, [node], leaves);
    const rows = Uint8Array.from({ length: 2 ** leaves.length }, (_, row) => valueAt(table, row));
    return decomposed(
      net,
      leaves.map((leaf) => copies[leaf]),
      rows,
    );
  });
}

function rebuilt(circuit, makeGate) {
  const { gates, fanins } = circuit.netlist;
  const inputs = circuit.inputs.map(({ name, signed, wires }) => ({ name, signed, width: wires.length }));
  return buildCircuit({ name: circuit.name, inputs, operation: circuit.operation }, (net, ...operands) => {
    const wires = [net.zero, net.one, ...operands.flat()];
    for (let node = wires.length; node < gates.length; node++)
      wires.push(makeGate(net, node, ...[0, 1, 2].map((pin) => wires[fanins[3 * node + pin]])));
    return circuit.outputs.map((port) => ({ ...port, wires: port.wires.map((wire) => wires[wire]) }));
  });
}
