// Makes a small multiplier whose worst error stays within a bound, and that keeps a zero operand exact.
// Run: node examples/search.js > small.v
import { design } from "inexact";
import { exportCircuit } from "inexact/formats";
import { approximate } from "inexact/search";

// With `steps` in place of `time`, every machine gets the same circuit.
const { circuit, report } = await approximate(design("mul/dadda:width=6"), {
  where: "wce<=64",
  keepZero: true,
  steps: 20_000,
});

const { costs, exact, error } = report;
console.error(`area ${costs.area.toFixed(1)} in place of ${exact.costs.area.toFixed(1)}`);
console.error(`worst error ${error.metrics.wce}, ${report.isProved ? "proved" : "estimated"}`);
process.stdout.write(exportCircuit(circuit, "verilog", { name: "small" }));
