import fc from "fast-check";
import { expect, test } from "vitest";
import { Gate, simulate } from "../../src/circuit/netlist.ts";
import { DiagramLimitError, Diagrams, FALSE, MAX_VARIABLES, not, TRUE } from "../../src/logic/bdd/bdd.ts";
import { design } from "../../src/index.ts";
import { range } from "../../src/support/arrays.ts";
import { randomCircuits } from "../support/random-circuits.js";

const inputCount = ({ gates }) => gates.filter((gate) => gate === Gate.Input).length;

function diagramsOf(netlist, nodeLimit = 1 << 20) {
  const { gates, fanins } = netlist;
  const diagrams = new Diagrams(inputCount(netlist), nodeLimit);
  const wires = [FALSE, TRUE, ...range(diagrams.variables).map((level) => diagrams.variable(level))];
  for (let node = wires.length; node < gates.length; node++)
    wires.push(diagrams.gate(gates[node], ...[0, 1, 2].map((pin) => wires[fanins[3 * node + pin]])));
  return { diagrams, wires };
}

function truthTables(netlist) {
  const inputs = inputCount(netlist);
  const tables = Array.from(netlist.gates, () => []);
  const values = new Int32Array(netlist.gates.length);
  for (let input = 0; input < 2 ** inputs; input++) {
    for (let bit = 0; bit < inputs; bit++) values[2 + bit] = (input >> bit) & 1;
    simulate(netlist, values);
    values.forEach((value, node) => tables[node].push(value & 1));
  }
  return tables;
}

test("diagrams are canonical, and count and satisfy as truth tables do", () => {
  const property = fc.property(randomCircuits({ inputBits: 8 }), ({ netlist }) => {
    const { diagrams, wires } = diagramsOf(netlist);
    const tables = truthTables(netlist);
    const texts = tables.map((table) => table.join(""));
    expect(wires.map((wire) => wires.indexOf(wire))).toEqual(texts.map((text) => texts.indexOf(text)));
    tables.forEach((table, node) => {
      expect(diagrams.count(wires[node])).toBe(BigInt(table.filter(Boolean).length));
      const input = diagrams.satisfy(wires[node])?.reduce((sum, value, level) => sum + (value << level), 0);
      expect(table[input]).toBe(table.includes(1) ? 1 : undefined);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("a multiplier stops at the node limit", () => {
  expect(() => diagramsOf(design("mul/sdlc:width=16,depth=2").netlist, 10_000)).toThrow(DiagramLimitError);
});

test("the most variables allowed fit the stack, and one more is refused", () => {
  const diagrams = new Diagrams(MAX_VARIABLES, 1 << 20);
  const variables = range(MAX_VARIABLES).map((level) => diagrams.variable(level));
  const parity = variables.reduceRight((f, g) => diagrams.xor(f, g));
  const all = variables.reduceRight((f, g) => diagrams.and(f, g));
  expect(diagrams.count(diagrams.and(not(parity), not(all)))).toBe(2n ** BigInt(MAX_VARIABLES - 1) - 1n);
  expect(() => new Diagrams(MAX_VARIABLES + 1, 10)).toThrow(DiagramLimitError);
});
