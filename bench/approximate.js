// `approximate` beside circuits of another library, each at that circuit's own error. RIVALS lists their files, each with
// the metric to match, as in RIVALS="mul8u_GTR.v:med mul8u_0AB.v:wce". STEPS replaces the 30 s of each search.
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { analyze, design } from "inexact";
import { cost } from "inexact/cost";
import { readCircuit } from "inexact/node";
import { approximate } from "inexact/search";
import { figure, goal, printTable } from "./harness.js";

export const title = "Producing circuits";

const OSU018 = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
const { RIVALS = "", STEPS } = process.env;
const EFFORT = { threads: 1, restarts: 1, ...(STEPS ? { steps: Number(STEPS) } : { time: 30 }) };

const change = (ours, theirs) => `${ours < theirs ? "−" : "+"}${Math.abs(100 * (ours / theirs - 1)).toFixed(0)}%`;

function exactLike({ operation, inputs: [{ wires, signed }] }) {
  if (operation.kind === "mul") return design(`mul/dadda:width=${wires.length},signed=${Number(signed)}`);
  if (operation.kind === "add" && !signed) return design(`add/rca:width=${wires.length}`);
  throw new Error("a rival must be a multiplier or an unsigned adder");
}

async function race(entry, liberty) {
  const [file, metric = "med"] = entry.split(":");
  const rival = await readCircuit(file, { needsOperation: true });
  const { metrics } = await analyze(rival, { metrics: [metric, "wce"] });
  const [published, optimised] = [await cost(rival, { liberty, asDrawn: true }), await cost(rival, { liberty })];
  const { report } = await approximate(exactLike(rival), {
    where: `${metric}<=${metrics[metric]}`,
    liberty,
    ...EFFORT,
  });
  const { area, delay } = report.costs;
  return [
    `${basename(file).replace(/(_pdk45)?\.\w+$/, "")}, ${metric.toUpperCase()} ${figure(metrics[metric])}`,
    ...[published.area, optimised.area, area].map(figure),
    change(area, published.area),
    change(area, optimised.area),
    `${figure(optimised.delay)} → ${figure(delay)}`,
    `${figure(metrics.wce)} → ${figure(report.error.metrics.wce)}`,
  ];
}

/** The same weighted MED, from a search that knows the distribution and from one that does not. */
async function knowingTheInputs() {
  const start = design("mul/dadda:width=8,signed=1");
  const distribution = { "*": { mean: 0, sd: 30 } };
  const blind = await approximate(start, { where: "med<=40", ...EFFORT });
  const { med } = (await analyze(blind.circuit, { distribution })).metrics;
  const aware = await approximate(start, { where: `med<=${med}`, distribution, ...EFFORT });
  const saving = 100 * (1 - aware.report.costs.area / blind.report.costs.area);
  goal(`Area saved by searching under normal operands, at a weighted MED of ${figure(med)}`, saving, {
    least: 20,
    unit: "%",
  });
}

export async function run() {
  const rivals = RIVALS.split(/\s+/).filter(Boolean);
  if (rivals.length === 0) console.log("RIVALS names no files, so there is no comparison.\n");
  else if (!existsSync(OSU018)) throw new Error("install the package qflow-tech-osu018");
  for (const liberty of rivals.length > 0
    ? [undefined, { name: "osu018", content: readFileSync(OSU018, "utf8") }]
    : []) {
    const rows = [];
    for (const rival of rivals) rows.push(await race(rival, liberty));
    const areas = ["As published", "Optimised", "Ours", "Against published", "Against optimised"];
    printTable([`Rival and bound (${liberty?.name ?? "built-in"} cells)`, ...areas, "Delay (ns)", "WCE"], rows);
  }
  await knowingTheInputs();
}
