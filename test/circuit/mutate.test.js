import { expect, test } from "vitest";
import { buildCircuit, mutate } from "../../src/blocks/index.js";
import { createAnalyzer, design, evaluate } from "../../src/index.js";

const seeded = (state) => () => (state = (state * 48271) % 2147483647) / 2147483647;
const inputs = ["a", "b"].map((name) => ({ name, width: 1 }));
const tableOf = (circuit) => [0n, 1n, 2n, 3n].map((row) => evaluate(circuit, [row & 1n, row >> 1n])).join("");

test("the mutants of an AND gate are the constants, its inputs and the other gates", () => {
  const gate = buildCircuit({ inputs }, (net, [a], [b]) => [net.and(a, b)]);
  const random = seeded(1);
  const tables = new Set(Array.from({ length: 200 }, () => tableOf(mutate(gate, random))));
  expect([...tables].sort()).toEqual(["0000", "0001", "0011", "0101", "0110", "0111", "1111"]);
  expect(tableOf(gate)).toBe("0001");
});

test("a long line of mutants keeps the ports and the operation, and the same seed gives the same line", () => {
  const lineFrom = (random) => {
    const line = [design("mul/dadda:width=4,signed=1")];
    while (line.length < 60) line.push(mutate(line.at(-1), random));
    return line;
  };
  const [line, analyzer] = [lineFrom(seeded(7)), createAnalyzer()];
  expect(lineFrom(seeded(7))).toEqual(line);
  for (const circuit of line) {
    let absolute = 0n;
    for (let a = -8n; a < 8n; a++)
      for (let b = -8n; b < 8n; b++) absolute += BigInt(Math.abs(Number(evaluate(circuit, [a, b]) - a * b)));
    expect(analyzer.analyze(circuit).sums.absolute).toBe(absolute);
  }
});

test("it refuses a circuit with registers and a broken source of numbers", () => {
  const clocked = buildCircuit({ inputs }, (net, [a], [b]) => net.delay([net.and(a, b)]));
  expect(mutate(mutate(design("add/rca:width=4"))).name).toBe("mutant of add/rca:width=4");
  expect(() => mutate(clocked)).toThrow("has registers");
  expect(() => mutate(design("add/rca"), () => 1)).toThrow("random must give numbers from 0 up to 1; got 1");
});
