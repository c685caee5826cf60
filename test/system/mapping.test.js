import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { cost, mappedVerilog, readLiberty } from "../../src/analysis/cost/index.ts";
import { design } from "../../src/catalog/index.ts";
import { exportCircuit } from "../../src/formats/index.ts";
import { runTool } from "../support/system.js";

/** From Debian's qflow-tech-osu018. */
const PATH = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
const file = { name: "osu018.lib", content: readFileSync(PATH) };
const liberty = readLiberty(file);

const cwd = mkdtempSync(join(tmpdir(), "inexact-mapping-"));
afterAll(() => rmSync(cwd, { recursive: true }));
const yosys = (script) => runTool({ command: "yosys", debianPackage: "yosys" }, ["-p", script], { cwd });
const sta = (script) => runTool({ command: "sta", debianPackage: "opensta" }, ["-no_splash", script], { cwd });

/** Narrow enough for Yosys to prove in a moment. */
const SPECS = [
  "add/rca:width=32",
  "add/clag:width=32",
  "add/dabk:width=16",
  "add/loa:width=16,k=6",
  "add/etaii:width=16",
  "cell/momeni2",
  "mul/array:width=5",
  "mul/wallace:width=5",
  "mul/dadda:width=5,signed=1,adder=kogge-stone",
  "mul/bam:width=6,vbl=5",
  "mul/compressor:width=6,cell=0112_1223_1223_2333,columns=12",
  "mul/drum:width=8,k=3",
  "mul/mitchell:width=6",
  "mul/roba:width=5",
  "mul/sdlc:width=6",
  "mul/r4abm:width=6",
  "div/exdr:width=8",
  "div/mitchell:width=8",
  "sqrt/esrr:width=10",
  "sum/awt:width=4,inputs=4,k=1",
];

async function expectConfirmed(spec, options) {
  const circuit = { ...design(spec), name: "mapped" };
  writeFileSync(join(cwd, "mapped.v"), await mappedVerilog(circuit, options));
  writeFileSync(join(cwd, "drawn.v"), exportCircuit(circuit, "verilog", { name: "drawn" }));
  const log = yosys(
    `read_liberty -lib ${PATH}; read_verilog mapped.v; stat -liberty ${PATH} mapped; design -reset;
     read_liberty -ignore_miss_func ${PATH}; read_verilog mapped.v drawn.v;
     miter -equiv -flatten drawn mapped miter; sat -verify -prove trigger 0 miter`.replace(/\s+/g, " "),
  );
  expect(log).toContain("SAT proof finished - no model found: SUCCESS!");

  const script = [`read_liberty ${PATH}`, "read_verilog mapped.v", "link_design mapped"];
  writeFileSync(join(cwd, "time.tcl"), [...script, "report_checks -unconstrained -digits 5", "exit"].join("\n"));
  const arrival = Number(/([\d.]+) +data arrival time/.exec(sta("time.tcl"))[1]);
  const report = await cost(circuit, { ...options, samples: 64 });
  expect(report.area).toBe(Number(/Chip area.*: ([\d.]+)/.exec(log)[1]));
  expect(Math.abs(report.delay / arrival - 1)).toBeLessThan(0.15);
  return report;
}

test.each(SPECS)("%s in osu018 is proved equal by Yosys, and timed as by OpenSTA", (spec) =>
  expectConfirmed(spec, { liberty }),
);

test("so is a multiplier in a library of NANDs and inverters alone", async () => {
  const dontUse = ["A*", "*BUF*", "?AX1", "MUX*", "NAND3*", "NOR*", "O*", "X*"];
  const { cells } = await expectConfirmed("mul/dadda:width=4", { liberty: readLiberty(file, { dontUse }) });
  expect(Object.keys(cells)).toEqual(["NAND2X1", "INVX1"]);
});
