export { cost, type CostOptions, type CostReport } from "./cost.js";
export type { CostFigure } from "./figures.js";
export { fpgaCost, type FpgaOptions, type FpgaReport } from "./fpga.js";
export { synthesize, type SynthesisOptions, type SynthesisReport } from "./synthesize.js";
export { logicalEffort, type LogicalEffortReport } from "./logical-effort.js";
export { overclock, type OverclockOptions, type OverclockReport } from "./overclock.js";
export type { CriticalPath } from "../../mapping/timing.js";
