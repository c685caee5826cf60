// The exact error of a multiplier at three settings, beside its estimated area. Run: node examples/analyze.js
import { analyze, design } from "inexact";
import { cost } from "inexact/cost";

for (const depth of [2, 3, 4]) {
  const circuit = design(`mul/sdlc:width=8,depth=${depth}`);
  const { metrics } = await analyze(circuit);
  const { area, units } = await cost(circuit);
  console.log(`depth ${depth}: MRED ${(100 * metrics.mred).toFixed(2)}%, ${area.toFixed(0)} ${units.area}`);
}
