import { cost, fpgaCost } from "../build/dist/cost.js";
import { design } from "../build/dist/index.js";
import { figure, goal, printTable, race } from "./harness.js";

export const title = "Cost";

export async function run() {
  const rows = [];
  const times = new Map();
  for (const width of [8, 16, 32]) {
    const circuit = design(`mul/dadda:width=${width}`);
    const quick = await race(
      { simd: () => cost(circuit), drawn: () => cost(circuit, { asDrawn: true }) },
      { runs: 480 / width },
    );
    const slow = await race({
      js: () => cost(circuit, { backend: "js" }),
      glitches: () => cost(circuit, { glitches: true }),
      fpga: () => fpgaCost(circuit),
    });
    if (quick.simd.value.power !== slow.js.value.power) throw new Error(`${circuit.name}: the back ends differ`);
    times.set(width, 1000 * quick.simd.seconds);
    const all = [quick.simd, quick.drawn, slow.js, slow.glitches, slow.fpga].map(({ seconds }) =>
      figure(1000 * seconds),
    );
    rows.push([`Dadda ${width}x${width}`, ...all]);
  }
  printTable(["Multiplier", "Kernels, ms", "As drawn, ms", "JavaScript, ms", "With glitches, ms", "FPGA, ms"], rows);
  goal("pricing an 8x8", times.get(8), { most: 30, unit: " ms" });
  goal("pricing a 32x32", times.get(32), { most: 2000, unit: " ms" });
}
