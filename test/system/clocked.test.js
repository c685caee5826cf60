import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { protect } from "../../src/analysis/faults/index.js";
import { exportCircuit } from "../../src/formats/index.js";
import { design } from "../../src/index.js";
import { runTool } from "../support/system.js";

const cwd = mkdtempSync(join(tmpdir(), "inexact-"));
afterAll(() => rmSync(cwd, { recursive: true }));

function underIcarus(module, testbench) {
  writeFileSync(join(cwd, "design.v"), module);
  writeFileSync(join(cwd, "bench.v"), testbench);
  runTool({ command: "iverilog", debianPackage: "iverilog" }, ["-o", "bench", "design.v", "bench.v"], { cwd });
  return runTool({ command: "vvp", debianPackage: "iverilog" }, ["bench"], { cwd });
}

const testbenchOf = (circuit) => exportCircuit(circuit, "testbench", { vectors: 200 });

test.each([
  "mul/awtm:width=16,mode=2,pipeline=1",
  "mul/vlsbm:width=8,z=2,pipeline=1",
  "mac/vls:type=1b",
  "mac/merged42:comp=ha-lee",
  "mul/iolb:width=4,protect=all",
  "cell/iolb:gate=not",
  "fpmul/mpm",
])("%s matches cycle by cycle under Icarus", (spec) => {
  const circuit = design(spec);
  expect(underIcarus(exportCircuit(circuit, "verilog"), testbenchOf(circuit))).toContain("PASS: 200 vectors");
});

test("the testbench catches one wrong initial value", () => {
  const circuit = design("mac/merged:width=4");
  const module = exportCircuit(circuit, "verilog").replace("rst ? 1'b0", "rst ? 1'b1");
  expect(() => underIcarus(module, testbenchOf(circuit))).toThrow("FAIL");
});

/** The type of each cell that is left after synthesis, with the module as written and without its attributes. */
function cellsAfterSynthesis(circuit) {
  const module = exportCircuit(circuit, "verilog");
  return [module, module.replace(/\(\*.*?\*\)/g, "")].map((text) => {
    writeFileSync(join(cwd, "design.v"), text);
    const script = "read_verilog design.v; synth -flatten -auto-top; write_json";
    const { modules } = JSON.parse(
      runTool({ command: "yosys", debianPackage: "yosys" }, ["-q", "-p", script], { cwd }),
    );
    return Object.values(modules).flatMap(({ cells }) => Object.values(cells).map(({ type }) => type));
  });
}

const isKept = (type) => type.endsWith("_keep");

test("synthesis merges three copies unless their wires are kept", () => {
  const [kept, merged] = cellsAfterSynthesis(protect(design("mul/array:width=4"), "tmr"));
  expect(kept.filter((type) => !isKept(type)).length).toBeGreaterThan(2.5 * merged.length);
});

test("synthesis must still compute each checked gate's output and its error signal", () => {
  const circuit = protect(design("mul/array:width=3"), "iolb");
  const counts = cellsAfterSynthesis(circuit).map((types) => types.filter(isKept).length);
  expect(counts).toEqual([2 * circuit.hardware.core.length, 0]);
});
