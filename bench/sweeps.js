import { analyze, design } from "../build/dist/index.js";
import { figure, geometricMean, goal, printTable, race } from "./harness.js";
import { bitSlicedC, ownSweep, scalarLoop, verilator, wholeSeconds } from "./rivals.js";

export const title = "All metrics of a 16x16 multiplier over 2^32 inputs, on one thread";

const SPECS = [
  "mul/bam:width=16,vbl=18,hbl=0",
  "mul/sdlc:width=16,depth=2",
  "mul/udm:width=16",
  "mul/drum:width=16,k=6",
  "mul/roba:width=16",
  "mul/acm:width=16,scheme=4",
  "mul/venkatachalam:width=16,variant=2",
  "mul/mitchell:width=16",
  "mul/venkatachalam:width=16,variant=1",
  "mul/esposito:width=16,steps=2,trunc=0",
  "mul/am2:width=16,k=16",
];
/** The slow rivals meet the sweep's best case and one of its worst. */
const AGAINST_ALL = ["mul/sdlc:width=16,depth=2", "mul/esposito:width=16,steps=2,trunc=0"];

async function sweep(circuit) {
  const { ours } = await race(
    { ours: () => analyze(circuit, { method: "exhaustive", threads: 1 }) },
    { warmUp: false },
  );
  return ours.seconds;
}

export async function run() {
  const results = new Map();
  for (const spec of SPECS) {
    const circuit = design(spec);
    results.set(spec, { circuit, ours: await sweep(circuit), native: await wholeSeconds(bitSlicedC, circuit, 2048) });
  }
  const ratios = [...results.values()].map(({ ours, native }) => native / ours);
  printTable(
    ["Circuit", "inexact, s", "Bit-sliced C, s", "Ratio"],
    [
      ...[...results].map(([spec, { ours, native }]) => [`\`${spec}\``, ...[ours, native, native / ours].map(figure)]),
      ["Geometric mean", "", "", figure(geometricMean(ratios))],
      ["Worst", "", "", figure(Math.min(...ratios))],
    ],
  );

  const rivals = {
    Verilator: (circuit) => wholeSeconds(verilator, circuit, 32),
    "Our JS fallback": (circuit) => wholeSeconds((...args) => ownSweep(...args, "js"), circuit, 8),
    "A scalar JS loop": (circuit) => wholeSeconds(scalarLoop, circuit, 4),
  };
  const rows = [];
  const leastRatio = {};
  for (const [name, timeOf] of Object.entries(rivals)) {
    const cells = [];
    for (const { circuit, ours } of AGAINST_ALL.map((spec) => results.get(spec))) {
      const seconds = await timeOf(circuit);
      cells.push(figure(seconds), figure(seconds / ours));
      leastRatio[name] = Math.min(leastRatio[name] ?? Infinity, seconds / ours);
    }
    rows.push([name, ...cells]);
  }
  printTable(["Rival", ...AGAINST_ALL.flatMap((spec) => [`\`${spec.split(":")[0]}\`, s`, "Ratio"])], rows);

  goal("Against bit-sliced C, geometric mean", geometricMean(ratios), { least: 8, unit: " times" });
  goal("Against bit-sliced C, least", Math.min(...ratios), { least: 1, unit: " times" });
  goal("Against Verilator, least", leastRatio.Verilator, { least: 30, unit: " times" });
  goal("Against a scalar JS loop, least", leastRatio["A scalar JS loop"], { least: 100, unit: " times" });
}
