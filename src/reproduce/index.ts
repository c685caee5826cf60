export { reproduce, reproductionTopics, type ReproduceOptions } from "./reproduce.js";
export type { ReproducedFigure } from "./rows.js";
