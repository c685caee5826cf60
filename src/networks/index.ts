export type { Accuracy } from "./accuracy.js";
export { applyNetwork, type NetworkOptions } from "./apply.js";
export type { DataSet } from "./data/data-set.js";
export type { Model } from "./onnx/graph.js";
export { parseModel } from "./onnx/parse.js";
export { networkMeasures } from "./ranking.js";
export type { LayerReport, NetworkReport } from "./report.js";
