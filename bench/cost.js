import { cost, fpgaCost } from "../build/dist/cost.js";
import { design } from "../build/dist/index.js";
import { figure, printTable, race } from "./harness.js";

export const title = "Cost";

export async function run() {
  const rows = [];
  for (const width of [8, 16, 32]) {
    const circuit = design(`mul/dadda:width=${width}`);
    const quick = await race({ simd: () => cost(circuit) }, { runs: 3200 / width });
    const slow = await race({
      js: () => cost(circuit, { backend: "js" }),
      glitches: () => cost(circuit, { glitches: true }),
      fpga: () => fpgaCost(circuit),
    });
    if (quick.simd.value.power !== slow.js.value.power) throw new Error(`${circuit.name}: the back ends differ`);
    const times = [quick.simd, slow.js, slow.glitches, slow.fpga].map(({ seconds }) => figure(1000 * seconds));
    rows.push([`Dadda ${width}x${width}`, ...times]);
  }
  printTable(["Multiplier", "Kernels, ms", "JavaScript, ms", "With glitches, ms", "FPGA, ms"], rows);
}
