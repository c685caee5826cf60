// The folder of `approximate --front`: a file for each circuit, a table and a chart.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { checkWritable, fileError, writeWhole } from "../../node/files.js";
import { paretoChart } from "../../report/charts/index.js";
import { reportText } from "../../report/report-text.js";
import type { Front } from "../../search/index.js";
import { writeResult, type Target } from "../runs/search-run.js";

const EXTENSIONS: Readonly<Record<string, string | undefined>> = {
  ...{ verilog: "v", testbench: "v", aiger: "aig", adapt: "h" },
  ...{ tfapprox: "bin", torchapprox: "npy" },
};

/** A folder that cannot be written is refused before the search, and not after it. */
export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (cause) {
    throw fileError("write", folder, cause);
  }
  checkWritable(join(folder, "front.csv"));
}

/** Returns the path of each circuit. */
export async function writeFront({ circuits, comparison }: Front, { path: folder, format }: Target): Promise<string[]> {
  const paths = circuits.map(({ circuit }) => join(folder, `${circuit.name}.${EXTENSIONS[format] ?? format}`));
  for (const [index, made] of circuits.entries()) await writeResult(made, { path: paths[index], format });
  await writeWhole(join(folder, "front.csv"), reportText(comparison, "csv"));
  await writeWhole(join(folder, "front.md"), `${reportText(comparison, "markdown")}\n`);
  const [x, y] = [comparison.measures[0].name, circuits[0].report.goal];
  await writeWhole(join(folder, "front.svg"), paretoChart(comparison, { x, y }));
  return paths;
}
