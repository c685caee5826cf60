import { analyze, catalog, design } from "../build/dist/index.js";
import { figure, goal, printTable, race } from "./harness.js";

export const title = "The symbolic method";

const metrics = ["er", "med", "bias", "mse", "wce"];
const HEADLINES = ["add/aca:width=128,k=8", "add/etaii:width=128,k=8"];
const PROOFS = [
  ["add/clag:width=128", "add/dabk:width=128"],
  ["mul/dadda:width=32,adder=rca,fa=xnor-mux", "mul/dadda:width=32,adder=kogge-stone"],
];

/** The time includes building the circuits. */
const task = (spec, other) => () =>
  analyze(design(spec), { method: "symbolic", metrics, against: other && design(other) });
const timeEach = async (specs, options) =>
  Object.entries(await race(Object.fromEntries(specs.map((spec) => [spec, task(spec)])), options));

export async function run() {
  const headlines = await timeEach(HEADLINES);
  printTable(
    ["Circuit", "Seconds", ...metrics],
    headlines.map(([spec, { seconds, value }]) => [
      spec,
      figure(seconds),
      ...metrics.map((name) => value.metrics[name].toPrecision(6)),
    ]),
  );

  const adders = catalog().filter(({ id }) => id.startsWith("add/"));
  const rows = [];
  for (const width of [32, 64, 128]) {
    const specs = adders.map(({ id }) => `${id}:width=${width}`);
    const times = (await timeEach(specs, { runs: 1, warmUp: false })).sort(([, x], [, y]) => x.seconds - y.seconds);
    const [[, median], [slowest, { seconds }]] = [times[times.length >> 1], times.at(-1)];
    rows.push([`${times.length} adders of ${width} bits`, figure(median.seconds), figure(seconds), slowest]);
  }
  printTable(["Catalogue", "Median seconds", "Most seconds", "Slowest"], rows);

  const proofs = await race(Object.fromEntries(PROOFS.map((pair) => [pair.join(" against "), task(...pair)])));
  printTable(
    ["Proof", "Seconds", "Inputs that differ"],
    Object.entries(proofs).map(([pair, { seconds, value }]) => [pair, figure(seconds), value.sums.wrong]),
  );

  for (const [spec, { seconds }] of headlines) goal(`five exact metrics of ${spec}`, seconds, { most: 1, unit: " s" });
}
