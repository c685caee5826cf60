import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { analyze, design } from "../build/dist/index.js";
import { BIN } from "../test/support/processes.js";
import { figure, goal, printTable, race } from "./harness.js";

export const title = "Sampling and traces";

const SPEC = "mul/sdlc:width=32,depth=2";
const SAMPLES = { kernels: 10_000_000, loop: 5000 };
const TRACE_ROWS = 1_000_000;
/** Prints the most bytes held after a collection, and the peak of the process, which also counts garbage. */
const WATCH_MEMORY = `data:text/javascript,
  let held = 0;
  setInterval(() => {
    gc();
    const { heapUsed, external } = process.memoryUsage();
    held = Math.max(held, heapUsed + external);
  }, 250).unref();
  process.on("exit", () => console.error(held, 1024 * process.resourceUsage().maxRSS));`;

const randomBits = (width) => Math.floor(Math.random() * 2 ** width);

/** The kinds of gate are those of src/circuit/netlist.ts. */
function gateValue(gate, x, y, z) {
  if (gate === 2) return x ^ 1n;
  if (gate === 3 || gate === 8) return x & y;
  if (gate === 4) return x | y;
  if (gate === 5 || gate === 7) return x ^ y;
  if (gate === 6) return x ? y : z;
  return gate === 9 ? x ^ y ^ z : (x & y) | (z & (x ^ y));
}

/** The mean error distance as a script would find it: one input at a time, gate by gate. */
function scalarLoop({ netlist: { gates, fanins }, inputs, outputs }, samples) {
  const values = Array.from(gates, (_, wire) => BigInt(wire === 1));
  let total = 0n;
  for (let sample = 0; sample < samples; sample++) {
    const [a, b] = inputs.map(({ wires }) => {
      const operand = BigInt(randomBits(wires.length));
      wires.forEach((wire, bit) => (values[wire] = (operand >> BigInt(bit)) & 1n));
      return operand;
    });
    for (let node = 2, at = 6; node < gates.length; node++, at += 3) {
      if (gates[node] > 1)
        values[node] = gateValue(gates[node], values[fanins[at]], values[fanins[at + 1]], values[fanins[at + 2]]);
    }
    const error = outputs[0].wires.reduceRight((word, wire) => (word << 1n) | values[wire], 0n) - a * b;
    total += error < 0n ? -error : error;
  }
  return Number(total) / samples;
}

async function compareSampling() {
  const circuit = design(SPEC);
  const results = await race({
    kernels: async () =>
      (await analyze(circuit, { method: "sample", samples: SAMPLES.kernels, threads: 1 })).metrics.med,
    loop: () => scalarLoop(circuit, SAMPLES.loop),
  });
  const rate = (name) => SAMPLES[name] / results[name].seconds;
  const row = (name, label) => [label, figure(rate(name)), results[name].value.toExponential(2)];
  printTable(
    [`${SPEC}, one thread`, "Samples a second", "med"],
    [row("kernels", "analyze, all metrics"), row("loop", "scalar bigint loop, med alone")],
  );
  goal("Sampling against the loop", rate("kernels") / rate("loop"), { least: 100, unit: " times" });
}

function scoreTrace(path) {
  const start = performance.now();
  const command = [
    "--expose-gc",
    "--import",
    WATCH_MEMORY,
    BIN,
    "analyze",
    "mul/sdlc:width=16",
    "--inputs",
    path,
    "--json",
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const [held, peak] = stderr.split(" ").map((bytes) => Number(bytes) / 2 ** 20);
  return { rows: Number(JSON.parse(stdout).inputs), seconds: (performance.now() - start) / 1000, held, peak };
}

function compareTraces() {
  const folder = mkdtempSync(join(tmpdir(), "inexact-"));
  try {
    const path = join(folder, "trace.csv");
    const rows = Array.from({ length: TRACE_ROWS }, () => `${randomBits(16)},${randomBits(16)}\n`).join("");
    const [short, long] = [1, 9].map((copies) => {
      for (let copy = 0; copy < copies; copy++) appendFileSync(path, rows);
      return scoreTrace(path);
    });
    console.log();
    printTable(
      ["Rows of a CSV trace", "Seconds", "Most memory held, MB", "Peak of the process, MB"],
      [short, long].map(({ rows, seconds, held, peak }) => [rows, seconds, held, peak].map(figure)),
    );
    // How much of a batch is in flight at a collection varies a little.
    goal("Memory held for a trace ten times as long", long.held / short.held, { most: 1.1, unit: " times" });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function run() {
  await compareSampling();
  compareTraces();
}
