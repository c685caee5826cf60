export { accumulationError, type AccumulationOptions } from "./accumulation.js";
export { latency, type LatencyOptions } from "./latency.js";
export type { AccumulationReport, Chance, LatencyReport, PathFigures, SumErrors } from "./report.js";
