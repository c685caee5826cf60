// Holds the reader to two simulators. VERILOG_SEED and VERILOG_MODULES make it a longer search, in
// which either side may be wrong: Verilator 5.006 ignores some `continue`s between a `break` and a `return`. Where it is
// known to depart from the standard, the case is in test/formats/verilog-meaning.test.js instead.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { evaluate, readPort } from "../../src/circuit/evaluate.js";
import { hardwareOf } from "../../src/circuit/hardware.js";
import { simulate } from "../../src/circuit/netlist.js";
import { parseDeclared } from "../../src/formats/read.js";
import { range } from "../../src/support/arrays.js";
import { Random } from "../../src/support/random.js";
import { yosys } from "../formats/helpers.js";
import { runTool } from "../support/system.js";
import { CLOCKED, randomModules, SYSTEM_VERILOG } from "./random-verilog.js";

const SEED = Number(process.env.VERILOG_SEED ?? 1);
const COUNT = Number(process.env.VERILOG_MODULES ?? 8);
const INPUTS = range(256).map((word) => [word >> 4, word & 15]);

const cwd = mkdtempSync(join(tmpdir(), "inexact-"));
afterAll(() => rmSync(cwd, { recursive: true }));

/** The output before each clock edge. */
function runCycles(circuit, stimuli) {
  const { netlist, registers, outputs } = hardwareOf(circuit);
  const values = new Int32Array(netlist.gates.length);
  let state = registers.map(({ initial }) => -initial);
  return stimuli.map((operands) => {
    circuit.inputs.forEach(({ wires }, at) =>
      wires.forEach((wire, bit) => (values[wire] = -((operands[at] >> bit) & 1))),
    );
    registers.forEach(({ value }, at) => (values[value] = state[at]));
    simulate(netlist, values);
    state = registers.map(({ next }) => values[next]);
    return Number(readPort(outputs[0], values, 0));
  });
}

const read = ({ name, text }) =>
  parseDeclared([{ name: `${name}.sv`, content: text }], { yosys, top: name, timeLimit: 280 });
const rowsOf = (output) => output.match(/^[\d x]+$/gm).map((line) => line.trim().split(/ +/).map(Number));

describe("generated SystemVerilog gives what Verilator does on every input", () => {
  const modules = randomModules(SYSTEM_VERILOG, COUNT, new Random(SEED));
  let rows;

  beforeAll(() => {
    const instances = modules.map(({ name }, at) => `${name} u${at}(a, b, y[${at}]);`);
    const bench = `module bench(input [3:0] a, b, output [15:0] y [${modules.length}]); ${instances.join("\n")} endmodule`;
    writeFileSync(join(cwd, "bench.sv"), modules.map(({ text }) => text).join("") + bench);
    writeFileSync(
      join(cwd, "main.cpp"),
      `#include "Vbench.h"
      int main() { Vbench bench; for (int word = 0; word < 256; word++) { bench.a = word >> 4; bench.b = word & 15; bench.eval();
        for (int at = 0; at < ${modules.length}; at++) printf("%d ", bench.y[at]);
        puts(""); } }`,
    );
    const flags = "--cc --exe --build --top-module bench -Wno-fatal -Wno-lint -Wno-style --output-split 0".split(" ");
    const unoptimised = ["-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"];
    runTool({ command: "verilator", debianPackage: "verilator" }, [...flags, ...unoptimised, "bench.sv", "main.cpp"], {
      cwd,
    });
    rows = rowsOf(runTool({ command: join(cwd, "obj_dir", "Vbench") }, []));
  }, 600_000);

  test.each(modules.map((module, at) => [module.kind, module.name, module, at]))(
    "%s: %s",
    async (_, __, module, at) => {
      const circuit = await read(module).catch((error) => expect.fail(`${error.message}\n${module.text}`));
      const results = INPUTS.map((operands, row) => ({
        operands,
        ours: Number(evaluate(circuit, operands)),
        theirs: rows[row][at],
      }));
      expect(
        results.find(({ ours, theirs }) => ours !== theirs),
        module.text,
      ).toBeUndefined();
    },
  );
});

describe("generated Verilog with state gives what Icarus does in every cycle", () => {
  const modules = randomModules(CLOCKED, COUNT, new Random(SEED));
  const random = new Random(SEED);
  const stimuli = range(40).map(() => INPUTS[random.below(256)]);
  let rows;

  beforeAll(() => {
    const show = `$display("${"%0d ".repeat(modules.length)}", ${modules.map((_, at) => `y${at}`)});`;
    const bench = `module bench; reg clk = 0; reg [3:0] a, b;
      ${modules.map(({ name }, at) => `wire [15:0] y${at}; ${name} u${at}(clk, a, b, y${at});`).join("\n")}
      initial begin ${stimuli.map(([a, b]) => `a = ${a}; b = ${b}; #1 ${show} clk = 1; #1 clk = 0;`).join("\n")} end endmodule`;
    writeFileSync(join(cwd, "bench.sv"), modules.map(({ text }) => text).join("") + bench);
    runTool({ command: "iverilog", debianPackage: "iverilog" }, ["-g2012", "-s", "bench", "-o", "bench", "bench.sv"], {
      cwd,
    });
    rows = rowsOf(runTool({ command: "vvp", debianPackage: "iverilog" }, ["bench"], { cwd }));
  });

  test.each(modules.map((module, at) => [module.kind, module.name, module, at]))(
    "%s: %s",
    async (_, __, module, at) => {
      const results = runCycles(await read(module), stimuli);
      expect(results, module.text).toEqual(rows.map((row) => row[at]));
    },
  );
});
