export { approximate } from "./approximate.js";
export type { BoundVerdict } from "./certify.js";
export { approximateFront, type Front, type FrontOptions } from "./front.js";
export type { Costs, Goal } from "./limits.js";
export type { ApproximateOptions, SearchProgress } from "./options.js";
export type { Approximation, ApproximationReport, Rival } from "./report.js";
