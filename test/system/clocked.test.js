import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { protect } from "../../src/blocks/index.js";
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

/** The logic cells that are left after synthesis. */
function gatesAfterSynthesis(module) {
  writeFileSync(join(cwd, "design.v"), module);
  const script = "read_verilog design.v; synth -flatten -auto-top; write_json";
  const { modules } = JSON.parse(runTool({ command: "yosys", debianPackage: "yosys" }, ["-q", "-p", script], { cwd }));
  const cells = Object.values(modules).flatMap((one) => Object.values(one.cells));
  return cells.filter(({ type }) => type.startsWith("$_") && !type.includes("DFF")).length;
}

test.each(["tmr", "iolb"])("synthesis keeps the redundancy of %s only because of the kept wires", (scheme) => {
  const circuit = design("mul/array:width=4");
  const [bare, guarded] = ["none", scheme].map((one) => exportCircuit(protect(circuit, one), "verilog"));
  const [kept, unmarked] = [guarded, guarded.replace(/\(\*.*?\*\)/g, "")].map(gatesAfterSynthesis);
  expect(kept).toBeGreaterThan(3 * gatesAfterSynthesis(bare));
  expect(kept - unmarked).toBeGreaterThan(gatesAfterSynthesis(bare) / 2);
});
