// Shrinks an exact multiplier, a gate at a time, while its worst error stays within a bound.
// Run: node examples/search.js > small.v
import { createAnalyzer, design } from "inexact";
import { mutate } from "inexact/blocks";
import { cost } from "inexact/cost";
import { exportCircuit } from "inexact/formats";

const WORST_ERROR = 64;
const STEPS = 300;

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const analyzer = createAnalyzer({ metrics: ["wce"] });

let best = { ...design("mul/dadda:width=6"), name: "small" };
let { area } = await cost(best);
console.error(`exact: area ${area.toFixed(1)}`);

for (let step = 0; step < STEPS; step++) {
  const candidate = mutate(best, random);
  const { wce } = analyzer.analyze(candidate).metrics;
  if (wce > WORST_ERROR) continue;
  const estimate = await cost(candidate);
  if (estimate.area >= area) continue;
  [best, area] = [candidate, estimate.area];
  console.error(`step ${step}: area ${area.toFixed(1)}, worst error ${wce}`);
}

process.stdout.write(exportCircuit(best, "verilog"));
