import { deepStrictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { buildCircuit, andProducts, compressorTree, tableCell } from "../build/dist/blocks.js";
import { analyze, createAnalyzer, design } from "../build/dist/index.js";
import { BIN } from "../test/support/processes.js";
import { figure, goal, printTable, race } from "./harness.js";

export const title = "Threads, width, memory, and many small circuits";

const PRINT_PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
const WIDTHS = [8, 10, 12, 14, 16];
const FAMILIES = ["mul/sdlc", "mul/mitchell"];
const THREADED = ["mul/mitchell:width=16", "mul/am2:width=16,k=16", "mul/esposito:width=17,steps=2,trunc=0"];
const CANDIDATES = 2000;

/** With no environment: a variable such as NODE_EXTRA_CA_CERTS can make a bare Node three times as slow. */
function node(...args) {
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", env: {} });
  if (status !== 0) throw new Error(stderr);
  return stderr;
}

async function byThreads(spec) {
  const circuit = design(spec);
  const on = (threads) => () => analyze(circuit, { threads });
  const { one, two } = await race({ one: on(1), two: on(2) }, { warmUp: false });
  deepStrictEqual(two.value, one.value);
  return [one.seconds, two.seconds, one.seconds / two.seconds];
}

async function byWidth() {
  const rows = [];
  for (const width of WIDTHS) {
    const sweeps = FAMILIES.map((id) => [id, design(`${id}:width=${width}`)]);
    const tasks = Object.fromEntries(sweeps.map(([id, circuit]) => [id, () => analyze(circuit, { threads: 1 })]));
    const times = await race(tasks, width < 16 ? { runs: 5 } : { runs: 1, warmUp: false });
    const peak = Number(
      node("--import", PRINT_PEAK, BIN, "analyze", `mul/mitchell:width=${width}`, "--threads", "2").split("\n").at(-2),
    );
    rows.push({ width, seconds: FAMILIES.map((id) => times[id].seconds), megabytes: peak / 1024 });
  }
  return rows;
}

/** A multiplier on a 4:2 compressor whose table is short by one in the rows that the bits of `faults` name. */
function candidate(faults) {
  const ones = (row) => row.toString(2).replaceAll("0", "").length;
  const values = Array.from({ length: 16 }, (_, row) =>
    Math.max(0, Math.min(3, ones(row)) - ((faults >> (15 - row)) & 1)),
  );
  const inputs = ["a", "b"].map((name) => ({ name, width: 8 }));
  const tree = compressorTree(tableCell(values));
  return buildCircuit({ inputs, operation: { kind: "mul" } }, (net, a, b) => andProducts(net, a, b).reduce(tree).add());
}

async function smallCircuitRate() {
  const circuits = Array.from({ length: CANDIDATES }, (_, faults) => candidate(faults));
  const analyzer = createAnalyzer();
  const { batch } = await race({ batch: () => analyzer.analyzeAll(circuits, { threads: 1 }) });
  return CANDIDATES / batch.seconds;
}

async function startUpRatio() {
  const tasks = { bare: () => node("-e", "0"), ours: () => node(BIN, "analyze", "mul/sdlc:width=8") };
  const { bare, ours } = await race(tasks, { runs: 21 });
  return ours.seconds / bare.seconds;
}

export async function run() {
  const widths = await byWidth();
  printTable(
    ["Operand bits", ...FAMILIES.map((id) => `\`${id}\`, s`), "Peak memory on two threads, MB"],
    widths.map(({ width, seconds, megabytes }) => [width, ...[...seconds, megabytes].map(figure)]),
  );
  goal("Peak memory", Math.max(...widths.map(({ megabytes }) => megabytes)), { most: 150, unit: " MB" });
  const threads = [];
  for (const spec of THREADED) threads.push(await byThreads(spec));
  console.log();
  printTable(
    ["Circuit", "One thread, s", "Two threads, s", "Ratio"],
    THREADED.map((spec, row) => [`\`${spec}\``, ...threads[row].map(figure)]),
  );
  THREADED.forEach((spec, row) =>
    goal(`Two threads against one, ${spec}`, threads[row][2], { least: 1.8, unit: " times" }),
  );
  goal("Distinct 8x8 netlists on one thread", await smallCircuitRate(), { least: 1000, unit: " a second" });
  goal("The command on an 8x8 design, against a bare Node", await startUpRatio(), { most: 3, unit: " times" });
}
