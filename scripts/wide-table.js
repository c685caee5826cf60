// Rewrites the table in docs/proofs.md of what is exact for each catalogue multiplier: node scripts/wide-table.js
import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { analyze, catalog, design, InexactError } from "../build/dist/index.js";

const PAGE = new URL("../docs/proofs.md", import.meta.url);
const TABLE = /(?<=<!-- table -->\n)[^]*(?=<!-- end of table -->)/;
const WIDTH = 32;
const metrics = ["er", "med", "mred", "bias", "mse", "wce"];

function circuitOf(id) {
  try {
    return design(`${id}:width=${WIDTH}`);
  } catch (error) {
    if (error instanceof InexactError) return undefined;
    throw error;
  }
}

async function rowOf(id, circuit) {
  const { sampling, wceRange, worst } = await analyze(circuit, { metrics, samples: 2 ** 16, threads: 1 });
  const exact = metrics.filter((name) => !sampling?.estimated.includes(name));
  const isBounded = !exact.includes("wce") && wceRange?.atMost !== undefined;
  const ratio = isBounded && Number(wceRange.atMost) / Number(wceRange.atLeast);
  const bound = worst
    ? `bounded within ${ratio < 100 ? (Math.ceil(100 * ratio) / 100).toFixed(2) : Math.ceil(ratio)}×`
    : "bounded";
  const means = exact.filter((name) => name !== "wce");
  const meansText =
    means.length === metrics.length - 1 ? "all" : means.map((name) => `\`${name}\``).join(", ") || "none";
  return [
    `\`${id}\``,
    sampling || worst ? meansText : "proved exact",
    exact.includes("wce") ? "exact" : isBounded ? bound : "sampled",
  ];
}

const rows = [];
for (const { id } of catalog().filter(({ id }) => id.startsWith("mul/"))) {
  const circuit = circuitOf(id);
  if (circuit) rows.push(await rowOf(id, circuit));
}
// Designs with the same outcome share a row.
const outcomes = new Map();
for (const [name, ...outcome] of rows)
  outcomes.set(outcome.join(" | "), [...(outcomes.get(outcome.join(" | ")) ?? []), name]);
const lines = [...outcomes].map(([outcome, names]) => `| ${names.join(", ")} | ${outcome} |`);
const table = ["| Design | Exact means | `wce` |", "| --- | --- | --- |", ...lines].join("\n");
const page = readFileSync(PAGE, "utf8").replace(TABLE, () => `\n${table}\n\n`);
writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), parser: "markdown" }));
