import { analyzeCell, design, scoreTables } from "../build/dist/index.js";
import { figure, printTable, race } from "./harness.js";

export const title = "Truth tables";

const ONES = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

export async function run() {
  const cell = design("cell/esposito:inputs=20");
  // Each bit of a candidate's number says whether one row is off by one.
  const tables = Array.from({ length: 2 ** 16 }, (_, flips) => ONES.map((ones, row) => ones ^ ((flips >> row) & 1)));
  const jobs = {
    "The 20-input compressor, 2^20 rows": (backend) => analyzeCell(cell, { backend }).wrongRows,
    "65,536 candidate 4:2 tables": (backend) =>
      scoreTables(tables, { backend }).reduce((total, { er }) => total + er, 0),
  };
  const rows = [];
  for (const [name, job] of Object.entries(jobs)) {
    const { simd, js } = await race({ simd: () => job("simd"), js: () => job("js") });
    if (simd.value !== js.value) throw new Error(`${name}: the back ends give ${simd.value} and ${js.value}`);
    rows.push([name, figure(1000 * simd.seconds), figure(1000 * js.seconds)]);
  }
  printTable(["Job", "Kernels, ms", "JavaScript, ms"], rows);
}
