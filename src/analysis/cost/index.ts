export { cost, type CostFigure, type CostOptions, type CostReport } from "./cost.js";
export type { CriticalPath } from "./timing.js";
