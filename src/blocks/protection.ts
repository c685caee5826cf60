// Two ways to mask faults in a combinational circuit. Both work on two-input gates, and mark those as the core.
import type { Builder } from "../circuit/builder.js";
import { buildCircuit, operandShapes, type Circuit } from "../circuit/circuit.js";
import { isClocked, movePort } from "../circuit/hardware.js";
import { Gate, simulate, type Bus, type Netlist, type Wire } from "../circuit/netlist.js";
import { twoInputGates } from "../circuit/two-input.js";
import { range } from "../support/arrays.js";
import { checkChoice, checkCircuit } from "../support/checks.js";
import { InexactError } from "../support/errors.js";

/** Copies a netlist under protection, and returns the wire that now stands for each of its nodes. */
type Scheme = (net: Builder, netlist: Netlist, inputs: Bus, outputs: Bus) => ArrayLike<Wire>;

/** Whether a gate's output must change, from its inputs and their changes. */
function dueChange(net: Builder, gate: number, [x, y]: Bus, [dx, dy]: Bus): Wire {
  if (gate === Gate.Not) return dx;
  if (gate === Gate.Xor) return net.xor(dx, dy);
  const ofAnd = net.xor(net.and(x, dy), net.and(y, dx), net.and(dx, dy));
  return gate === Gate.And ? ofAnd : net.xor(net.xor(ofAnd, dx), dy);
}

/** Samreen's checker on some kinds of gate: it inverts an output that changed when it should not, or the reverse. */
function checkers(kinds: readonly number[]): Scheme {
  return (net, netlist, inputs) => {
    const { gates, fanins } = netlist;
    // A reset leaves the registers as if the operands had been 0.
    const atRest = new Int32Array(gates.length);
    simulate(netlist, atRest);
    const wires = [net.zero, net.one, ...inputs];
    const before = (wire: Wire, initial: number): Wire => net.delay([wire], initial)[0];
    const changeOf = (node: Wire): Wire => net.xor(wires[node], before(wires[node], atRest[node]));

    for (let node = wires.length; node < gates.length; node++) {
      const sources = [...fanins.subarray(3 * node, 3 * node + 2)];
      const pins = sources.map((source) => wires[source]);
      const raw = net.gate(gates[node], pins[0], pins[1], net.zero);
      net.core.push(raw);
      if (!kinds.includes(gates[node])) {
        wires.push(raw);
        continue;
      }
      // The gate cancels out of the corrected output, so without the kept wires synthesis would remove it.
      const output = net.keep(raw);
      const wasWrong = net.register(1);
      const seen = net.xor(output, net.xor(before(output, atRest[node]), wasWrong.value[0]));
      const isWrong = net.keep(net.xor(dueChange(net, gates[node], pins, sources.map(changeOf)), seen));
      wasWrong.load([isWrong]);
      wires.push(net.xor(output, isWrong));
    }
    return wires;
  };
}

const tripled: Scheme = (net, netlist, inputs, outputs) => {
  const copies = range(3).map(() => {
    const wires = net.copy(
      netlist,
      inputs.map((wire) => net.keep(wire)),
    );
    for (const wire of wires.subarray(2 + inputs.length)) net.core.push(wire);
    return wires;
  });
  const voted = [net.zero, net.one, ...inputs];
  for (const node of outputs) {
    if (node in voted) continue;
    const [x, y, z] = copies.map((wires) => net.keep(wires[node]));
    voted[node] = net.or(net.and(x, y), net.and(net.or(x, y), z));
  }
  return voted;
};

const SCHEMES = {
  none: checkers([]),
  iolb: checkers([Gate.Not, Gate.Xor, Gate.And, Gate.Or]),
  "iolb-xor-not": checkers([Gate.Not, Gate.Xor]),
  tmr: tripled,
};

/** A kind of redundancy that `protect` can add. */
export type Protection = keyof typeof SCHEMES;

export const PROTECTIONS = Object.keys(SCHEMES) as Protection[];

/**
 * A combinational circuit in two-input gates, with input-output logic based checkers on all of them (`iolb`) or on the
 * XORs and NOTs, in triple modular redundancy with a voter on each output (`tmr`), or bare (`none`).
 */
export function protect(circuit: Circuit, protection: Protection): Circuit {
  checkCircuit(circuit);
  const scheme = SCHEMES[checkChoice("the protection", protection, PROTECTIONS)];
  if (isClocked(circuit))
    throw new InexactError(
      "circuit",
      `${circuit.name} has registers, and only a combinational circuit can be protected`,
    );
  const { name, operation, float } = circuit;
  const { netlist, outputs } = twoInputGates({ ...circuit, outputs: circuit.outputs.filter(({ probe }) => !probe) });
  const shape = { name: `${name} (${protection})`, inputs: operandShapes(circuit), operation, float };
  return buildCircuit(shape, (net, ...operands) => {
    const results = outputs.flatMap(({ wires }) => wires);
    const wires = scheme(net, netlist, operands.flat(), results);
    return outputs.map((port) => movePort(port, wires));
  });
}
