import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { exportCircuit } from "../build/dist/formats.js";
import { design } from "../build/dist/index.js";
import { figure, goal, printTable } from "./harness.js";

export const title = "Closed forms and proofs";

const BIN = fileURLToPath(new URL("../build/dist/cli.cjs", import.meta.url));
const REPORT_USAGE =
  'data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))';
const FIGURES = ["analyze", "--metrics", "med,bias,mse,wce,mred"];
const checkOf = (bound) => ["check", "--where", `wce<=${bound}`];
const CASES = [
  ["mul/sdlc:width=32,depth=2", FIGURES],
  ["mul/bam:width=32,vbl=32,hbl=0", FIGURES],
  ["mul/trum:width=32,k=8", FIGURES],
  ["mul/udm:width=32", FIGURES],
  ["mul/dadda:width=32,adder=kogge-stone", checkOf(0)],
  ["mul/booth8:width=32", checkOf(0)],
  ["mul/bam:width=32,vbl=32,hbl=0", checkOf(133143986177)],
  ["mul/bam:width=32,vbl=32,hbl=0", checkOf(133143986176)],
  ["mul/truncated:width=32,drop=32,guard=4,round=1,constant=1", checkOf(3 * 2 ** 32)],
  ["mul/esposito:width=32,steps=1", checkOf(1000)],
  ["mul/ppam:width=64,j=1,k=3", FIGURES],
  ["mul/sdlc:width=64,depth=2", FIGURES],
  ["mul/wallace:width=64", checkOf(0)],
];
const MOST_SECONDS = { 32: 5, 64: 60 };

/** A whole cold command, on the circuit as a flat AIGER file. */
function measure(folder, spec, [command, ...flags]) {
  const circuit = design(spec);
  const file = join(folder, "flat.aig");
  writeFileSync(file, exportCircuit(circuit, "aiger"));
  const [{ signed, wires }] = circuit.inputs;
  const words = [command, file, "--op", "mul", ...(signed ? ["--signed"] : []), ...flags, "--json"];
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, ["--import", REPORT_USAGE, BIN, ...words], {
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split("\n").at(-1));
  const { verdict, sampling } = JSON.parse(stdout);
  const outcome = verdict ? `\`${flags[1]}\` ${verdict}` : sampling ? "sampled" : "five exact metrics";
  return {
    spec,
    width: wires.length,
    outcome,
    seconds,
    cpu: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
  };
}

export function run() {
  const folder = mkdtempSync(join(tmpdir(), "inexact-"));
  try {
    const rows = CASES.map(([spec, words]) => measure(folder, spec, words));
    printTable(
      ["Circuit", "Outcome", "Seconds", "CPU seconds", "MB"],
      rows.map(({ spec, outcome, seconds, cpu, megabytes }) => [
        spec,
        outcome,
        ...[seconds, cpu, megabytes].map(figure),
      ]),
    );
    for (const [width, most] of Object.entries(MOST_SECONDS)) {
      const times = rows.filter((row) => row.width === Number(width)).map(({ seconds }) => seconds);
      goal(`the slowest case of ${width} bits`, Math.max(...times), { most, unit: " s" });
    }
    goal("the most memory", Math.max(...rows.map(({ megabytes }) => megabytes)), { most: 1000, unit: " MB" });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
